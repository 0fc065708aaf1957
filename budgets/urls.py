"""The address of every page and route, collected from the features."""

from django.urls import include, path

from budgets.approaches import editor
from budgets.approaches.assays import urls as assays
from budgets.approaches.model import urls as model
from budgets.approaches.top_down import urls as top_down
from budgets.drafts import urls as drafts
from budgets.methods import urls as methods
from budgets.qc import urls as qc
from budgets.register import urls as register
from budgets.revisions import urls as revisions
from budgets.samples import urls as samples
from budgets.search import views as search_views
from budgets.selftest import api as selftest_api
from budgets.selftest import views as selftest_views
from budgets.verify import api as verify_api
from budgets.verify import views as verify_views

FEATURES = [qc, drafts, revisions, register, methods, samples, model, top_down, assays]

pages = [
    path("verify/", verify_views.verify, name="verify"),
    path("selftest/", selftest_views.selftest, name="selftest"),
    path("selftest/pdf/", selftest_views.record, name="selftest-record"),
    path("search/", search_views.search, name="search"),
    *(page for feature in FEATURES for page in feature.pages),
    path("budgets/<int:pk>/", editor.budget, name="budget"),
]

routes = [
    path("verify/", verify_api.Verify.as_view(), name="api-verify"),
    path("selftest/", selftest_api.Selftest.as_view(), name="api-selftest"),
    path("selftest/pdf/", selftest_api.SelftestRecord.as_view(), name="api-selftest-pdf"),
    path("search/", search_views.Search.as_view(), name="api-search"),
    *(route for feature in FEATURES for route in feature.routes),
]

urlpatterns = [*pages, path("api/v1/", include(routes))]
