"""Made-up budgets whose uncertainties can be worked out by hand."""

import pytest

from budgets.approaches.documents import import_document
from labmu.metrology import parse_document
from tests.api.conftest import api_as  # noqa: F401
from tests.support.revisions import approved


def stated(u, basis, **bounds):
    return {"basis": basis, "components": [{"kind": "stated", "u": u}], **bounds}


def lead(**changes):
    """U is 0.5 from 0 to 10, and 9.82 % from 10 to 100 and from 200 on."""
    ranges = [
        stated(0.25, "absolute", **{"from": 0, "to": 10}),
        stated(0.0491, "relative", **{"from": 10, "to": 100}),
        stated(0.0491, "relative", **{"from": 200}),
    ]
    method = {"code": "PB", "name": "Lead", "analyte": "lead", "matrix": "water", "unit": "µg/L", "loq": 0.1}
    document = {"format": "labmu-budget/1", "title": "Made up", "approach": "top-down", "unit": "µg/L"}
    return document | {"method": method, "ranges": ranges} | changes


@pytest.fixture
def approve(by):
    return lambda document, **more: approved(import_document(parse_document(document), by), by, **more)


@pytest.fixture
def viewer(api_as):  # noqa: F811
    return api_as("viewer")


@pytest.fixture
def ask(viewer):
    def post(*rows):
        response = viewer.post("/api/v1/uncertainty/", {"results": list(rows)}, "application/json")
        assert response.status_code == 200, response.content
        return response.json()["results"]

    return post
