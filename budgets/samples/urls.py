"""The addresses of the pages and routes for samples' results, specifications and test reports."""

from django.urls import include, path
from rest_framework.routers import SimpleRouter

from budgets.samples import api, specifications, views
from budgets.samples.customer_reports import api as report_api
from budgets.samples.customer_reports import views as report_views

of_a_test_report = [
    path("", report_views.detail, name="test-report"),
    path("edit/", report_views.edit, name="test-report-edit"),
    path("delete/", report_views.delete, name="test-report-delete"),
    path("submit/", report_views.submit, name="test-report-submit"),
    path("issue/", report_views.issue, name="test-report-issue"),
    path("return/", report_views.send_back, name="test-report-return"),
    path("withdraw/", report_views.withdraw, name="test-report-withdraw"),
    path("amend/", report_views.amend, name="test-report-amend"),
    path("report/", report_views.issued, name="test-report-report"),
    path("preview/", report_views.preview, name="test-report-preview"),
]
pages = [
    path("samples/", views.uncertainty, name="uncertainty"),
    path("samples/ranges/", views.ranges, name="uncertainty-ranges"),
    path("specifications/", specifications.index, name="specifications"),
    path("specifications/new/", specifications.edit, name="specification-new"),
    path("specifications/<int:pk>/", specifications.detail, name="specification"),
    path("specifications/<int:pk>/edit/", specifications.edit, name="specification-edit"),
    path("specifications/<int:pk>/delete/", specifications.delete, name="specification-delete"),
    path("test-reports/", report_views.index, name="test-reports"),
    path("test-reports/new/", report_views.edit, name="test-report-new"),
    path("test-reports/<int:pk>/", include(of_a_test_report)),
]

router = SimpleRouter(use_regex_path=False)
router.register("specifications", specifications.Specifications, "api-specification")
router.register("test-reports", report_api.CustomerReports, "api-test-report")
routes = [
    path("uncertainty/", api.LookUp.as_view(), name="api-uncertainty"),
    path("uncertainty/ranges/", api.RangesInForce.as_view(), name="api-uncertainty-ranges"),
    *router.urls,
]
