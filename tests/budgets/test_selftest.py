import io
import json
import math
import zipfile
from dataclasses import replace

import pytest
from pypdf import PdfReader

from budgets.library import example
from budgets.selftest import running
from budgets.selftest.running import respiration_examples
from labmu.cli import main, selftest
from labmu.metrology.conformity import Spread
from tests.api.conftest import api, api_as  # noqa: F401


@pytest.fixture(autouse=True)
def few_examples(db, monkeypatch):
    """The whole library is recomputed by its own test."""
    few = [example(slug) for slug in ("cadmium-standard", "recovery", "lead-made-up")]
    monkeypatch.setattr(running, "examples", lambda: few)
    monkeypatch.setattr(running, "respiration_examples", list)
    monkeypatch.setattr(selftest, "open_installation", lambda as_found: None)
    return few


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(pdf).pages).split())


def verdicts(capsys):
    return {case["title"]: case["verdict"] for case in json.loads(capsys.readouterr().out)["examples"]}


def test_the_record_has_figures_sources_versions_and_a_place_to_sign(tmp_path, capsys):
    assert main(["selftest", "--json", "--pdf", str(tmp_path / "record.pdf")]) == 0
    assert verdicts(capsys)["Lead in soil, in three ranges (made-up data)"] == "not counted"
    text = text_of(tmp_path / "record.pdf")
    for words in ("PASSED", "Tolerance", "JCGM 106:2012", "NumPy", "Signature", "Not counted"):
        assert words in text


def test_iso_8192_counts_by_its_published_figures(monkeypatch):
    monkeypatch.setattr(running, "respiration_examples", respiration_examples)
    cases = [case for case in running.run_selftest().cases if "ISO 8192" in case.title]
    assert [(case.verdict, len(case.figures)) for case in cases] == [("passed", 7), ("passed", 2)]


def test_a_broken_formula_fails(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(Spread, "one_sided_factor", lambda self, risk: 2.0)
    assert main(["selftest", "--pdf", str(tmp_path / "record.pdf")]) == 1
    assert "not 2.37 ± 0.005" in capsys.readouterr().out
    text = text_of(tmp_path / "record.pdf")
    assert "FAILS" in text
    assert "authorise this installation" not in text


def test_a_broken_formula_of_a_budget_fails(monkeypatch, capsys):
    monkeypatch.setattr(math, "hypot", lambda *terms: sum(terms))
    assert main(["selftest", "--json"]) == 1
    assert verdicts(capsys)["Bias from spike recoveries"] == "failed"


def test_an_example_that_raises_is_a_failure(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(running, "evaluate", lambda document: 1 / 0)
    assert main(["selftest", "--json", "--pdf", str(tmp_path / "record.pdf")]) == 1
    assert list(verdicts(capsys).values())[:4] == ["failed", "failed", "failed", "passed"]
    assert "ZeroDivisionError" in text_of(tmp_path / "record.pdf")


def test_a_missing_figure_or_library_is_a_failure(few_examples):
    few_examples[0] = replace(few_examples[0], published=[replace(few_examples[0].published[0], path="gone")])
    assert not running.run_selftest().passed
    few_examples.clear()
    assert not running.run_selftest().passed


def test_the_page_runs_it_only_when_asked_and_one_at_a_time(pages):
    assert "Passed" not in pages.get("/selftest/?run=yes").text
    with running._running:
        assert "running already" in pages.post("/selftest/", {"run": "yes"}).text
    page = pages.post("/selftest/", {"run": "yes"}).text
    pdf = pages.get("/selftest/pdf/").content
    assert "Passed" in page
    with zipfile.ZipFile(io.BytesIO(pages.get("/audit-pack/").getvalue())) as pack:
        assert pack.read("software-validation.pdf") == pdf
    assert "Run by analyst" in pages.get("/audit-preparation/").text
    assert "by analyst" in text_of(io.BytesIO(pdf))


def test_a_viewer_cannot_run_it(client, make_user):
    client.force_login(make_user("viewer"))
    assert "No self-test is on record" in client.get("/selftest/").text
    assert client.post("/selftest/", {"run": "yes"}).status_code == 403


def test_the_api_gives_figures_or_the_record(api):  # noqa: F811
    def post(answer):
        return api.post(f"/api/v1/selftest/?format={answer}")

    assert post("json").json()["passed"]
    assert post("pdf").content.startswith(b"%PDF-")
    assert post("xml").status_code == 400
