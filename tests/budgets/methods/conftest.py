import io
import json

import pytest

from budgets.models import Method
from tests.api.calls import answer
from tests.api.conftest import api, api_as  # noqa: F401
from tests.support.metals import CERTIFICATE, RULES, metals_year
from tests.support.revisions import run_jobs
from tests.support.server import PASSWORD


class Laboratory:
    """Works on one method through the API. Its rows are by analyte."""

    def __init__(self, analyst, approver):
        self.analyst, self.approver = analyst, approver

    @property
    def route(self):
        return f"methods/{Method.objects.order_by('id').first().pk}/"

    def send(self, route, content, status=200, /, **keys):
        file = io.BytesIO(content.encode() if isinstance(content, str) else content)
        fields = {key: value if isinstance(value, str) else json.dumps(value) for key, value in keys.items()}
        response = self.analyst.post(f"/api/v1/{route}", {"file": file, **fields})
        assert response.status_code == status, response.text
        return response.json()

    def export(self, content, status=200, /, **keys):
        return self.send("methods/analytes/set-up/", content, status, **keys)

    def sheet(self, kind, content, status=200, /, **keys):
        return self.send(f"{self.route}analytes/{kind}/", content, status, **keys)

    def plan(self, **body):
        return by_analyte(answer(self.analyst, "POST", f"{self.route}plan/", body))

    def rows(self):
        return by_analyte(answer(self.analyst, "GET", f"{self.route}analytes/"))

    def components(self, analyte):
        """For each range, by kind."""
        result = answer(self.analyst, "GET", f"budgets/{self.rows()[analyte]['budget']}/result/")
        return [{each["kind"]: each for each in part["components"]} for part in result["ranges"]]

    def approve_all(self):
        rows = answer(self.analyst, "GET", f"{self.route}analytes/")["analytes"]
        texts = {finding["code"]: "Made up." for row in rows for finding in row["findings"]}
        body = {"budgets": [row["budget"] for row in rows], "justifications": texts}
        done = answer(self.analyst, "POST", f"{self.route}analytes/submit/", body)["done"]
        self.signature = {"revisions": [each["revision"] for each in done], "password": PASSWORD}
        approved = answer(self.approver, "POST", f"{self.route}analytes/approve/", self.signature)
        assert len(approved["done"]) == len(rows)

    def verdicts(self):
        run_jobs("check")
        return [each["verdict"] for each in answer(self.analyst, "GET", "checks/")["results"]]


def by_analyte(body):
    return {", ".join(filter(None, (row["analyte"], row["matrix"]))): row for row in body["analytes"]}


@pytest.fixture
def lab(api_as):  # noqa: F811
    return Laboratory(api_as("analyst"), api_as("approver"))


@pytest.fixture
def year(lab):
    """Three made-up metals, set up as proposed."""
    made = metals_year(metals=("Cd", "Pb", "Zn"))
    lab.export(made.content, name="Metals", rules=RULES, certificates=CERTIFICATE)
    return made
