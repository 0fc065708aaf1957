"""The URLs of the platform's pages."""

from django.contrib.auth.views import LogoutView
from django.urls import path

from labmu.views import entry, history, laboratory, tokens, users

urlpatterns = [
    path("sign-in/", entry.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("set-up/", entry.set_up, name="set-up"),
    path("password/", entry.password, name="password"),
    path("laboratory/", laboratory.edit, name="laboratory"),
    path("users/", users.listing, name="users"),
    path("users/new/", users.new, name="user-new"),
    path("users/<int:pk>/", users.edit, name="user-edit"),
    path("users/<int:pk>/password/", users.password, name="user-password"),
    path("tokens/", tokens.listing, name="tokens"),
    path("tokens/new/", tokens.new, name="token-new"),
    path("tokens/<int:pk>/revoke/", tokens.revoke, name="token-revoke"),
    path("history/<str:record_type>/<int:pk>/", history.history, name="history"),
    path("audit/", history.whole_trail, name="audit"),
    path("audit/csv/", history.whole_trail, {"extension": "csv"}, name="audit-csv"),
    path("audit/jsonl/", history.whole_trail, {"extension": "jsonl"}, name="audit-jsonl"),
    path("audit/verify/", history.verify, name="audit-verify"),
    path("audit/<int:number>/", history.entry, name="audit-entry"),
]
