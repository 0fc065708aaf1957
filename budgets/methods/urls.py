"""The addresses of the pages and routes for methods."""

from django.urls import path
from rest_framework.routers import SimpleRouter

from budgets.methods import analyte_views, api, views

pages = [
    path("methods/", views.index, name="methods"),
    path("methods/new/", views.edit, name="method-new"),
    path("methods/<int:pk>/", views.detail, name="method"),
    path("methods/<int:pk>/edit/", views.edit, name="method-edit"),
    path("methods/<int:pk>/delete/", views.delete, name="method-delete"),
    path("methods/analytes/set-up/", analyte_views.set_up, name="analytes-set-up"),
    path("methods/<int:pk>/analytes/", analyte_views.table, name="analytes"),
    path("methods/<int:pk>/analytes/submit/", analyte_views.submit, name="analytes-submit"),
    path("methods/<int:pk>/analytes/approve/", analyte_views.approve, name="analytes-approve"),
    path("methods/<int:pk>/analytes/report/", analyte_views.report, name="analytes-report"),
]

router = SimpleRouter(use_regex_path=False)
router.register("methods", api.Methods, "api-method")
routes = [
    path("methods/analytes/set-up/", api.SetUpAnalytes.as_view(), name="api-analytes-set-up"),
    path("methods/<int:pk>/analytes/", api.Analytes.as_view(), name="api-analytes"),
    path("methods/<int:pk>/analytes/submit/", api.SubmitAnalytes.as_view(), name="api-analytes-submit"),
    path("methods/<int:pk>/analytes/approve/", api.ApproveAnalytes.as_view(), name="api-analytes-approve"),
    path("methods/<int:pk>/analytes/pdf/", api.AnalytesReport.as_view(), name="api-analytes-report"),
    *router.urls,
]
