"""Methods, their QC data, and the search for any record."""

from django.urls import path
from rest_framework.routers import SimpleRouter

from budgets.api import (
    analytes,
    bulk,
    import_profiles,
    imports,
    materials,
    measurements,
    methods,
    proficiency,
    search,
    series,
    series_imports,
)

router = SimpleRouter(use_regex_path=False)
router.register("methods", methods.Methods, "api-method")
router.register("series", series.AllSeries, "api-series")
router.register("series-imports", series_imports.SeriesImports, "api-series-imports")
router.register("import-profiles", import_profiles.ImportProfiles, "api-import-profile")
router.register("measurements", measurements.Measurements, "api-measurement")
router.register("materials", materials.Materials, "api-material")
router.register("certified-values", materials.CertifiedValues, "api-certified-value")
router.register("certificates", materials.Certificates, "api-certificate")
router.register("pt-rounds", proficiency.PTRounds, "api-pt-round")
router.register("pt-results", proficiency.PTResults, "api-pt-result")

urlpatterns = [
    path("search/", search.Search.as_view(), name="api-search"),
    path("methods/analytes/set-up/", analytes.SetUpAnalytes.as_view(), name="api-analytes-set-up"),
    path("methods/<int:pk>/analytes/", analytes.Analytes.as_view(), name="api-analytes"),
    path("methods/<int:pk>/analytes/submit/", analytes.SubmitAnalytes.as_view(), name="api-analytes-submit"),
    path(
        "methods/<int:pk>/analytes/approve/", analytes.ApproveAnalytes.as_view(), name="api-analytes-approve"
    ),
    path("methods/<int:pk>/analytes/pdf/", analytes.AnalytesReport.as_view(), name="api-analytes-report"),
    path("series/import/", imports.ImportResults.as_view(), name="api-series-import"),
    path("materials/import/", imports.ImportMaterials.as_view(), name="api-material-import"),
    path("measurements/bulk/", bulk.LoadMeasurements.as_view(), name="api-measurement-bulk"),
    path("pt-results/bulk/", bulk.LoadPTResults.as_view(), name="api-pt-result-bulk"),
    *router.urls,
]
