"""The addresses of the pages and routes for the register, checks, flags and the audit pack."""

from django.urls import path
from rest_framework.routers import SimpleRouter

from budgets.register import api, flag_api, views

pages = [
    path("", views.index, name="home"),
    path("register/pdf/", views.file, {"extension": "pdf"}, name="register-pdf"),
    path("register/xlsx/", views.file, {"extension": "xlsx"}, name="register-xlsx"),
    path("budgets/<int:pk>/draft-next/", views.draft_next, name="budget-draft-next"),
    path("flags/<int:pk>/dismiss/", views.dismiss, name="flag-dismiss"),
    path("methods/<int:pk>/changes/new/", views.new_change, name="method-change-new"),
    path("audit-preparation/", views.preparation, name="audit-preparation"),
    path("audit-pack/", views.pack, name="audit-pack"),
    path("revisions/<int:pk>/checks/", views.checks, name="revision-checks"),
    path("revisions/<int:pk>/check/", views.check, name="revision-check"),
]

router = SimpleRouter(use_regex_path=False)
router.register("register", api.Register, "api-register")
router.register("checks", flag_api.Checks, "api-check")
router.register("flags", flag_api.Flags, "api-flag")
router.register("method-changes", flag_api.MethodChanges, "api-method-change")
routes = [
    path("budgets/<int:pk>/draft-next/", api.DraftNext.as_view(), name="api-budget-draft-next"),
    path("register/pdf/", api.RegisterPdf.as_view(), name="api-register-pdf"),
    path("register/xlsx/", api.RegisterXlsx.as_view(), name="api-register-xlsx"),
    path("audit-pack/", api.AuditPack.as_view(), name="api-audit-pack"),
    *router.urls,
]
