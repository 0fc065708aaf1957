"""The addresses of the pages and routes for series, materials, proficiency tests and imports."""

from django.urls import path
from rest_framework.routers import SimpleRouter

from budgets.models import Measurement, PTResult
from budgets.qc.bulk import api as bulk_api
from budgets.qc.charts import limits
from budgets.qc.charts import views as chart_views
from budgets.qc.imports import api as import_api
from budgets.qc.imports import profile_views
from budgets.qc.imports import views as import_views
from budgets.qc.materials import api as material_api
from budgets.qc.materials import views as material_views
from budgets.qc.proficiency import api as pt_api
from budgets.qc.proficiency import views as pt_views
from budgets.qc.series import api as series_api
from budgets.qc.series import lots, result_views
from budgets.qc.series import views as series_views

MEASUREMENT, PT_RESULT = {"model": Measurement}, {"model": PTResult}

pages = [
    path("series/", series_views.index, name="series-list"),
    path("series/new/", series_views.edit, name="series-new"),
    path("series/<int:pk>/", series_views.detail, name="series"),
    path("series/<int:pk>/edit/", series_views.edit, name="series-edit"),
    path("series/<int:pk>/delete/", series_views.delete, name="series-delete"),
    path("series/<int:pk>/results/new/", result_views.new, name="measurement-new"),
    path("series/results/<int:pk>/edit/", result_views.edit, name="measurement-edit"),
    path("series/results/<int:pk>/exclude/", result_views.exclude, MEASUREMENT, name="measurement-exclude"),
    path("series/results/<int:pk>/include/", result_views.include, MEASUREMENT, name="measurement-include"),
    path("series/results/<int:pk>/delete/", result_views.delete, MEASUREMENT, name="measurement-delete"),
    path("series/<int:pk>/lots/new/", lots.new, name="lot-new"),
    path("lots/<int:pk>/edit/", lots.edit, name="lot-edit"),
    path("lots/<int:pk>/delete/", lots.delete, name="lot-delete"),
    path("series/results/<int:pk>/action/", chart_views.action, name="measurement-action"),
    path("series/<int:pk>/limits/new/", limits.new, name="chart-limits-new"),
    path("chart-limits/<int:pk>/delete/", limits.delete, name="chart-limits-delete"),
    path("pt/", pt_views.index, name="pt-rounds"),
    path("pt/new/", pt_views.edit, name="pt-round-new"),
    path("pt/<int:pk>/", pt_views.detail, name="pt-round"),
    path("pt/<int:pk>/edit/", pt_views.edit, name="pt-round-edit"),
    path("pt/<int:pk>/delete/", pt_views.delete, name="pt-round-delete"),
    path("pt/results/new/", pt_views.new_result, name="pt-result-new"),
    path("pt/results/<int:pk>/edit/", pt_views.edit_result, name="pt-result-edit"),
    path("pt/results/<int:pk>/exclude/", result_views.exclude, PT_RESULT, name="pt-result-exclude"),
    path("pt/results/<int:pk>/include/", result_views.include, PT_RESULT, name="pt-result-include"),
    path("pt/results/<int:pk>/delete/", result_views.delete, PT_RESULT, name="pt-result-delete"),
    path("materials/", material_views.index, name="materials"),
    path("materials/new/", material_views.new, name="material-new"),
    path("materials/<int:pk>/", material_views.detail, name="material"),
    path("materials/<int:pk>/edit/", material_views.edit, name="material-edit"),
    path("materials/<int:pk>/delete/", material_views.delete, name="material-delete"),
    path("materials/<int:pk>/values/new/", material_views.new_value, name="certified-value-new"),
    path("materials/values/<int:pk>/edit/", material_views.edit_value, name="certified-value-edit"),
    path("materials/values/<int:pk>/delete/", material_views.delete_value, name="certified-value-delete"),
    path("materials/certificates/<int:pk>/", material_views.certificate, name="certificate"),
    path(
        "materials/certificates/<int:pk>/delete/",
        material_views.delete_certificate,
        name="certificate-delete",
    ),
    path("series/import/", import_views.results, name="series-import"),
    path("series/imports/<int:pk>/undo/", import_views.undo, name="series-import-undo"),
    path("series/import/profiles/", profile_views.index, name="import-profiles"),
    path("series/import/profiles/<int:pk>/", profile_views.detail, name="import-profile"),
    path("series/import/profiles/<int:pk>/edit/", profile_views.rename, name="import-profile-edit"),
    path("series/import/profiles/<int:pk>/delete/", profile_views.delete, name="import-profile-delete"),
    path("materials/import/", import_views.materials, name="material-import"),
]

router = SimpleRouter(use_regex_path=False)
router.register("series", series_api.AllSeries, "api-series")
router.register("series-imports", import_api.SeriesImports, "api-series-imports")
router.register("import-profiles", import_api.ImportProfiles, "api-import-profile")
router.register("measurements", series_api.Measurements, "api-measurement")
router.register("lots", lots.Lots, "api-lot")
router.register("chart-limits", limits.AllChartLimits, "api-chart-limits")
router.register("materials", material_api.Materials, "api-material")
router.register("certified-values", material_api.CertifiedValues, "api-certified-value")
router.register("certificates", material_api.Certificates, "api-certificate")
router.register("pt-rounds", pt_api.PTRounds, "api-pt-round")
router.register("pt-results", pt_api.PTResults, "api-pt-result")
routes = [
    path("series/import/", import_api.ImportResults.as_view(), name="api-series-import"),
    path("materials/import/", import_api.ImportMaterials.as_view(), name="api-material-import"),
    path("measurements/bulk/", bulk_api.LoadMeasurements.as_view(), name="api-measurement-bulk"),
    path("pt-results/bulk/", bulk_api.LoadPTResults.as_view(), name="api-pt-result-bulk"),
    *router.urls,
]
