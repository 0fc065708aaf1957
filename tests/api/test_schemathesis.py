"""Schemathesis against a `labmu serve` of our own, on loopback. LABMU_TEST_EXAMPLES makes it go deeper."""

import os
import subprocess

from budgets.approaches.table import ASSAYS
from tests.documents import ph_document
from tests.support.server import LABMU, Api, running_server

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
# Two would start simulations of whatever length the run has given the budget by then,
# and the self-test takes seconds at each call.
LEFT_OUT = "^(jobs_create|budgets_submit|selftest.*)$"
# Ids are pinned so that they name records. The caller is user 2 with token 2, and cannot lock itself out.
CONFIG = '[parameters]\n"path.id" = 1\n"path.other" = 1\n'
STATED = {"basis": "absolute", "components": [{"kind": "stated", "u": 1}]}
RESULT = {"sample": "1", "method": "PB", "value": 7, "tested_on": "2026-01-05"}
RECORDS = [  # all made up
    ("budgets/import/", ph_document(method={"code": "PB"})),
    (
        "budgets/import/",
        {"format": "labmu-budget/1", "title": "QC", "approach": "top-down", "unit": "g", "ranges": [STATED]},
    ),
    ("budgets/2/submit/", {}),
    ("jobs/", {"budget": 2, "kind": "report"}),
    ("series/", {"name": "Control", "kind": "control", "values": [9, 10, 11]}),
    (
        "pt-results/bulk/",
        {
            "series": [
                {
                    "name": "PT",
                    "create": True,
                    "results": [{"external_id": "1", "round": {"name": "1"}, "result": 1, "assigned": 2}],
                }
            ]
        },
    ),
    ("materials/", {"name": "Sediment"}),
    ("certified-values/", {"material": 1, "value": 2, "plus_minus": 1, "divisor": 2}),
    ("correlations/", {"budget": 1, "first": 1, "second": 2, "r": 0.1}),
    ("uncertainty-sources/", {"budget": 2, "name": "Analyst"}),
    ("scenarios/", {"budget": 1, "name": "Same"}),
    ("targets/", {"budget": 1, "name": "Tenth", "change": 0.1}),
    ("method-changes/", {"method": 1, "kind": "other", "description": "Made up"}),
    ("test-reports/", {"customer": "Made up", "contact": "Nowhere", "results": [RESULT]}),
    ("specifications/", {"name": "Limit", "upper": 10}),
]


def _budgets_of_their_own(api):
    """Settings for the routes that need a budget of another approach than budget 1."""
    for route, approach in {"start": "top-down", **{name: name for name in ASSAYS}}.items():
        budget = api("budgets/", {"title": "Made up", "approach": approach})["id"]
        yield f'[[operations]]\ninclude-path-regex = "/budgets/.*/{route}/"\n'
        yield f'parameters = {{ "path.id" = {budget} }}\n'


def test_no_answer_is_a_5xx_or_differs_from_the_schema(tmp_path):
    with running_server(tmp_path / "home") as server:
        api = server.api()
        for route, body in RECORDS:
            api(route, body)
        (tmp_path / "schemathesis.toml").write_text(CONFIG + "".join(_budgets_of_their_own(api)))
        server.add_user("caller", "admin")
        token = server.command("token", "caller")
        Api(server, token)("laboratory/", {"name": "Made up", "address": "Nowhere"}, "PATCH")
        options = {
            "--header": f"Authorization: Bearer {token}",
            "--checks": CHECKS,
            "--phases": "examples,fuzzing",
            "--max-examples": os.environ.get("LABMU_TEST_EXAMPLES", "3"),
            "--seed": "17025",
            "--exclude-operation-id-regex": LEFT_OUT,
            "--generation-database": "none",
            "--suppress-health-check": "all",
        }
        arguments = ["run", f"{server.url}/api/v1/schema/", "--no-shrink", "--no-color"]
        run = subprocess.run(
            [LABMU.with_name("schemathesis"), *arguments, *(f"{k}={v}" for k, v in options.items())],
            cwd=tmp_path,
            env=os.environ | {"no_proxy": "127.0.0.1"},
            capture_output=True,
            encoding="utf-8",
        )
        assert run.returncode == 0, run.stdout + run.stderr + server.output[-5000:]
        assert "Tested:" in run.stdout
