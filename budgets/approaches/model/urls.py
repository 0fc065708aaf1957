"""The addresses of the pages and routes for model budgets."""

from django.urls import include, path
from rest_framework.routers import SimpleRouter

from budgets.approaches.model import api, views
from budgets.approaches.model.studies import api as study_api
from budgets.approaches.model.studies import views as study_views

of_a_budget = [
    path("equations/", views.equations, name="budget-equations"),
    path("outputs/", views.outputs, name="budget-outputs"),
    path("inputs/<int:input_pk>/", views.input, name="budget-input"),
    path("inputs/<int:input_pk>/unused/", views.unused_input, name="budget-unused-input"),
    path("correlations/new/", views.correlation, name="budget-correlation"),
    path("correlations/<int:correlation_pk>/", views.correlation, name="budget-correlation"),
    path("monte-carlo/", views.monte_carlo, name="budget-monte-carlo"),
    path("scenarios/", study_views.scenario_list, name="budget-scenarios"),
    *(
        path(f"scenarios/{kind}/", study_views.new_scenarios, {"kind": kind}, f"budget-scenario-{kind}")
        for kind in study_views.SET_FORMS
    ),
    *(
        path(f"targets/{kind}/", study_views.new_target, {"kind": kind}, f"budget-target-{kind}")
        for kind in study_views.TARGET_FORMS
    ),
    path("targets/<int:target_pk>/", study_views.target, name="budget-target"),
]
pages = [
    path("budgets/preview-equations/", views.preview, name="equations-preview"),
    path("budgets/<int:pk>/", include(of_a_budget)),
]

router = SimpleRouter(use_regex_path=False)
router.register("inputs", api.Inputs, "api-input")
router.register("input-components", api.Components, "api-component")
router.register("correlations", api.Correlations, "api-correlation")
router.register("scenarios", study_api.Scenarios, "api-scenario")
router.register("targets", study_api.Targets, "api-target")
routes = [
    path("budgets/<int:pk>/scenario-set/", study_api.ScenarioSet.as_view(), name="api-budget-scenario-set"),
    path("inputs/<int:pk>/hand-over/", api.HandOver.as_view(), name="api-input-hand-over"),
    *router.urls,
]
