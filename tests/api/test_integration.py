"""The manual's commands and script, and simultaneous loads, against a live demo."""

import json
import math
import os
import statistics
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from pypdf import PdfReader

from tests.support.manual import DOCS, commands_of, run_in_shell
from tests.support.server import PASSWORD, Api, running_server

CONNECTING = "guide/connect-lims.md"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with running_server(tmp_path_factory.mktemp("home"), "--demo") as server:
        server.token = server.command("token", "demo")
        yield server


def printed_by(page, server, folder, then=""):
    printed = run_in_shell("\n".join([*commands_of(page), then]), server, folder)
    assert '"errors"' not in printed
    return printed


def test_the_integration_page_goes_from_a_token_to_a_test_report(server, tmp_path):
    api = Api(server, server.token)
    reports = api("test-reports/")["count"]
    printed = printed_by(CONNECTING, server, tmp_path, then=commands_of(CONNECTING)[-1])
    assert '"approved"\n"2.50 ± 0.25"' in printed  # 2 × √(0.04² + 0.03²) × 2.5
    shown = (DOCS / CONNECTING).read_text(encoding="utf-8").split("```text\n")[1].split("```")[0]
    again = shown.replace("Load: 60 created, 0", "Load: 0 created, 60")
    assert printed.endswith(shown + again)

    rsd = statistics.stdev([9.6, 10.0, 10.4, 9.8, 10.2] * 12) / 10
    U = 2 * math.hypot(rsd, rsd / math.sqrt(60), 0.1 / 10) * 4.2  # CALA 6.2.1, with no bias
    assert f"W-101: 4.20 ± {U:.2f} µg/L, pass" in shown
    text = "".join(page.extract_text() for page in PdfReader(tmp_path / "test-report.pdf").pages)
    assert all(sample in text for sample in ("W-101", "W-102", "W-103"))
    assert api("revisions/?method_code=PB-EXAMPLE")["count"] == api("test-reports/")["count"] - reports == 1


def test_the_script_writes_nothing_where_it_could_not_finish(server, tmp_path):
    api = Api(server, server.token)
    address = api("laboratory/")["address"]
    api("laboratory/", {"address": ""}, "PATCH")
    entries = api("audit-trail/?channel=api")["count"]
    settings = {"LABMU_API": f"{server.url}/api/v1", "LIMS_TOKEN": server.token, "no_proxy": "127.0.0.1"}
    run = subprocess.run(  # -S leaves it nothing but the standard library
        [sys.executable, "-S", DOCS / "examples/lims_example.py"],
        cwd=tmp_path,
        env=os.environ | settings | {"APPROVER_TOKEN": server.token, "APPROVER_PASSWORD": PASSWORD},
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )
    written = api("audit-trail/?channel=api")["count"] - entries
    api("laboratory/", {"address": address}, "PATCH")
    assert (run.returncode, written) == (1, 0)
    assert "name and address" in run.stderr


def test_the_reference_page_runs_as_written(server, tmp_path):
    printed = printed_by("reference/api.md", server, tmp_path)
    masses = [9.981, 9.984, 9.979, 9.982]
    U = 2 * math.hypot(statistics.stdev(masses) / 2 / 10, statistics.mean(masses) / 10**2 * 0.01)
    assert printed.count(f'"0.9982 ± {U:.4f}"') == 2
    assert '}0.2\n{"created":2,' in printed  # 2 × 1 / 10, and then the load


def test_the_export_of_many_analytes_gives_each_a_budget(server, tmp_path):
    answered = json.loads(printed_by("reference/many-analytes.md", server, tmp_path))["analytes"]
    assert sorted((row["analyte"], row["created"], row["lacks"]) for row in answered) == [
        ("Cd", 8, ""),
        ("Pb", 8, ""),
    ]


def test_simultaneous_retries_load_each_result_once(server):
    api = Api(server, server.token)
    rows = [{"external_id": str(n), "value": n} for n in range(500)]
    body = {"series": [{"name": "At once", "create": True, "results": rows}]}
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda _: api("measurements/bulk/", body), range(4)))
    assert sorted(loaded["created"] for loaded in answers) == [0, 0, 0, 500]
    assert [series["count"] for series in api("series/?search=once")["results"]] == [500]
