"""The addresses of the pages and routes for revisions."""

from django.urls import include, path
from rest_framework.routers import SimpleRouter

from budgets.revisions import api, evidence_api, review_views, views, workbook

of_a_revision = [
    path("", views.detail, name="revision"),
    path("compare/", views.compare, name="revision-compare"),
    path("report/", views.report, name="revision-report"),
    path("preview/", views.preview, name="revision-preview"),
    path("test-reports/", views.citing, name="revision-test-reports"),
    path("document/", views.document, name="revision-document"),
    path("approve/", review_views.approve, name="revision-approve"),
    path("return/", review_views.send_back, name="revision-return"),
    path("withdraw/", review_views.withdraw, name="revision-withdraw"),
    path("justify/", review_views.justify, name="revision-justify"),
    path("resume/", review_views.resume, name="revision-resume"),
    path("workbook/", workbook.of_revision, name="revision-workbook"),
]
pages = [
    path("budgets/<int:pk>/submit/", review_views.submit, name="budget-submit"),
    path("revisions/<int:pk>/", include(of_a_revision)),
    path("budgets/<int:pk>/workbook/", workbook.of_draft, name="budget-workbook"),
]

router = SimpleRouter(use_regex_path=False)
router.register("revisions", api.Revisions, "api-revision")
routes = [
    path("budgets/<int:pk>/submit/", api.Submit.as_view(), name="api-budget-submit"),
    path(
        "revisions/<int:pk>/compare/<int:other>/", evidence_api.Compare.as_view(), name="api-revision-compare"
    ),
    path("revisions/<int:pk>/workbook/", workbook.RevisionWorkbook.as_view(), name="api-revision-workbook"),
    path("revisions/<int:pk>/evidence/", evidence_api.Evidence.as_view(), name="api-revision-evidence"),
    path("budgets/<int:pk>/workbook/", workbook.DraftWorkbook.as_view(), name="api-budget-workbook"),
    *router.urls,
]
