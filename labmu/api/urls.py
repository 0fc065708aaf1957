"""The URLs of the platform's API routes."""

from django.urls import path
from rest_framework.routers import SimpleRouter

from labmu.api.about import About, Schema
from labmu.api.history import History, HistoryExport, HistoryVerification
from labmu.api.laboratory import LaboratoryView
from labmu.api.tokens import Tokens
from labmu.api.users import OwnPassword, Users

router = SimpleRouter(use_regex_path=False)
router.register("users", Users, "api-user")
router.register("tokens", Tokens, "api-token")

urlpatterns = [
    path("", About.as_view(), name="api-about"),
    path("audit-trail/", History.as_view({"get": "list"}), name="api-history"),
    path("audit-trail/csv/", HistoryExport.as_view({"get": "csv"}), name="api-history-csv"),
    path("audit-trail/jsonl/", HistoryExport.as_view({"get": "jsonl"}), name="api-history-jsonl"),
    path("audit-trail/verification/", HistoryVerification.as_view(), name="api-history-verification"),
    path("laboratory/", LaboratoryView.as_view(), name="api-laboratory"),
    path("schema/", Schema.as_view(), name="api-schema"),
    path("password/", OwnPassword.as_view(), name="api-password"),
    *router.urls,
]
