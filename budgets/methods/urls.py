"""The addresses of the pages and routes for methods."""

from django.urls import path
from rest_framework.routers import SimpleRouter

from budgets.methods import analyte_views, api, latest_run, views
from budgets.methods.plan import api as plan_api
from budgets.methods.plan import views as plan_views
from budgets.methods.set_up import api as set_up_api
from budgets.methods.set_up import views as set_up_views

pages = [
    path("methods/", views.index, name="methods"),
    path("methods/new/", views.edit, name="method-new"),
    path("methods/<int:pk>/", views.detail, name="method"),
    path("methods/<int:pk>/edit/", views.edit, name="method-edit"),
    path("methods/<int:pk>/delete/", views.delete, name="method-delete"),
    path("methods/analytes/set-up/", set_up_views.set_up, name="analytes-set-up"),
    path("methods/<int:pk>/analytes/", analyte_views.table, name="analytes"),
    path("methods/<int:pk>/analytes/submit/", analyte_views.submit, name="analytes-submit"),
    path("methods/<int:pk>/analytes/approve/", analyte_views.approve, name="analytes-approve"),
    path("methods/<int:pk>/analytes/review/", analyte_views.review, name="analytes-review"),
    path("methods/<int:pk>/analytes/file/", set_up_views.drop, name="analytes-drop"),
    path("methods/<int:pk>/analytes/sheet/", set_up_views.sheet, name="analytes-sheet"),
    path("methods/<int:pk>/analytes/run/", latest_run.latest_run, name="analytes-run"),
    path("methods/<int:pk>/plan/", plan_views.plan, name="plan"),
    path("methods/files/<int:pk>/", set_up_views.waiting, name="arrived-file"),
    path("methods/<int:pk>/analytes/report/", analyte_views.report, name="analytes-report"),
]

router = SimpleRouter(use_regex_path=False)
router.register("methods", api.Methods, "api-method")
routes = [
    path("methods/analytes/set-up/", set_up_api.SetUpAnalytes.as_view(), name="api-analytes-set-up"),
    path("methods/<int:pk>/analytes/", api.Analytes.as_view(), name="api-analytes"),
    path("methods/<int:pk>/analytes/submit/", api.SubmitAnalytes.as_view(), name="api-analytes-submit"),
    path("methods/<int:pk>/analytes/approve/", api.ApproveAnalytes.as_view(), name="api-analytes-approve"),
    path("methods/<int:pk>/analytes/review/", api.ReviewAnalytes.as_view(), name="api-analytes-review"),
    path(
        "methods/<int:pk>/analytes/certificate/",
        set_up_api.AddCertificate.as_view(),
        name="api-analytes-certificate",
    ),
    path(
        "methods/<int:pk>/analytes/pt-sheet/", set_up_api.AddPTSheet.as_view(), name="api-analytes-pt-sheet"
    ),
    path("methods/<int:pk>/plan/", plan_api.PlanOfMethod.as_view(), name="api-plan"),
    path("methods/<int:pk>/analytes/pdf/", api.AnalytesReport.as_view(), name="api-analytes-report"),
    *router.urls,
]
