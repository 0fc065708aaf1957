"""The root URL configuration, for pages and the API."""

from django.urls import include, path, re_path

from labmu.api.about import UnknownRoute, docs
from labmu.health import healthz

urlpatterns = [
    path("", include("labmu.views.urls")),
    path("", include("budgets.urls")),
    path("", include("simulations.urls")),
    path("healthz", healthz, name="healthz"),
    path("api/docs/", docs, name="api-docs"),
    path("api/v1/", include("labmu.api.urls")),
    path("api/v1/", include("simulations.api.urls")),
    re_path(r"^api/v\d", UnknownRoute.as_view()),  # after every other route of the API
]
