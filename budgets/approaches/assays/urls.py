"""The addresses of the pages and routes for biological tests."""

from django.urls import path

from budgets.approaches.assays import views
from budgets.approaches.assays.api import view_of
from budgets.approaches.assays.iso_8192 import api as iso_8192_api
from budgets.approaches.assays.iso_8192 import outliers
from budgets.approaches.table import ASSAYS

pages = [
    path("budgets/<int:pk>/test/", views.setup, name="budget-setup"),
    path("budgets/<int:pk>/test/data/<slug:key>/", views.data, name="budget-data"),
    path("budgets/<int:pk>/test/outliers/", outliers.outliers, name="budget-outliers"),
]

routes = [
    *(
        path(
            f"budgets/<int:pk>/{approach}/", view_of(approach, assay).as_view(), name=f"api-budget-{approach}"
        )
        for approach, assay in ASSAYS.items()
    ),
    path("budgets/<int:pk>/iso-8192/outliers/", iso_8192_api.Outliers.as_view(), name="api-budget-outliers"),
]
