"""The addresses of the pages and routes for starting and managing budgets."""

from django.urls import include, path
from rest_framework.routers import SimpleRouter

from budgets.drafts import api, example_api, example_views, views

of_a_budget = [
    path("settings/", views.settings, name="budget-settings"),
    path("delete/", views.delete, name="budget-delete"),
    path("document/", views.document, name="budget-document"),
    path("report/", views.make_report, name="budget-report"),
]
pages = [
    path("budgets/", views.index, name="budgets"),
    path("budgets/new/", views.new, name="budget-new"),
    path("budgets/new/sources/", views.from_sources, name="budget-from-sources"),
    path("budgets/import/", views.upload, name="budget-import"),
    path("reports/<int:pk>/", views.download_report, name="report"),
    path("examples/", example_views.index, name="examples"),
    path("examples/<slug:slug>/", example_views.detail, name="example"),
    path("examples/<slug:slug>/start/", example_views.start, name="example-start"),
    path("budgets/<int:pk>/", include(of_a_budget)),
]

router = SimpleRouter(use_regex_path=False)
router.register("budgets", api.Budgets, "api-budget")
router.register("draft-reports", api.Reports, "api-report")
router.register("examples", example_api.Examples, "api-example")
routes = [
    path("budgets/import/", api.Import.as_view(), name="api-budget-import"),
    path("budgets/<int:pk>/document/", api.Document.as_view(), name="api-budget-document"),
    path("budgets/<int:pk>/result/", api.Result.as_view(), name="api-budget-result"),
    *router.urls,
]
