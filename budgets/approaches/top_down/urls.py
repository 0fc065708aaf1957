"""The addresses of the pages and routes for top-down budgets."""

from django.urls import include, path
from rest_framework.routers import SimpleRouter

from budgets.approaches.top_down import api, views
from budgets.approaches.top_down.guides import api as guide_api
from budgets.approaches.top_down.guides import views as guide_views
from budgets.approaches.top_down.remedies import AsRelativeForm, CountCensoredForm, PoolForm

of_a_budget = [
    path("start/", views.guide, name="budget-guide"),
    path("ranges/new/", views.range_, name="budget-range"),
    path("ranges/<int:range_pk>/", views.range_, name="budget-range"),
    path("ranges/<int:range_pk>/components/new/", views.new_component, name="budget-new-component"),
    path("components/<int:component_pk>/", views.component, name="budget-component"),
    path("components/<int:component_pk>/data/", views.add_results, name="budget-add-results"),
    path("components/<int:component_pk>/from/", views.results_from, name="budget-results-from"),
    path("components/<int:component_pk>/pool/", views.remedy, {"form": PoolForm}, name="budget-pool"),
    path(
        "components/<int:component_pk>/censored/",
        views.remedy,
        {"form": CountCensoredForm},
        name="budget-count-censored",
    ),
    path(
        "components/<int:component_pk>/relative/",
        views.remedy,
        {"form": AsRelativeForm},
        name="budget-as-relative",
    ),
    path("k-from-t/", views.k_from_t, name="budget-k-from-t"),
    path("ranges/<int:range_pk>/counted-twice/", views.counted_twice, name="budget-counted-twice"),
    path("sources/", views.sources, name="budget-sources"),
    path("decisions/", views.decisions, name="budget-decisions"),
    path("start/colony-counts/", guide_views.count_guide, name="budget-count-guide"),
    path("start/toxicity/", guide_views.toxicity_guide, name="budget-toxicity-guide"),
    path("start/medical/", guide_views.medical_guide, name="budget-medical-guide"),
    path("sample/", views.sample, name="budget-sample"),
]
pages = [
    path("budgets/<int:pk>/", include(of_a_budget)),
]

router = SimpleRouter(use_regex_path=False)
router.register("ranges", api.Ranges, "api-range")
router.register("range-components", api.RangeComponents, "api-range-component")
router.register("uncertainty-sources", api.Sources, "api-source")
routes = [
    path("budgets/<int:pk>/start/", guide_api.StartFromQC.as_view(), name="api-budget-guide"),
    path(
        "budgets/<int:pk>/start/colony-counts/",
        guide_api.StartFromCounts.as_view(),
        name="api-budget-count-guide",
    ),
    path(
        "budgets/<int:pk>/start/toxicity/",
        guide_api.StartFromToxicityTests.as_view(),
        name="api-budget-toxicity-guide",
    ),
    path(
        "budgets/<int:pk>/start/medical/", guide_api.StartMedical.as_view(), name="api-budget-medical-guide"
    ),
    path("budgets/<int:pk>/sample/", api.Sample.as_view(), name="api-budget-sample"),
    path(
        "ranges/<int:pk>/copy-components/",
        api.CopyComponents.as_view(),
        name="api-range-copy-components",
    ),
    *router.urls,
]
