"""Every text in a QC result's context works everywhere. All data are made up."""

import io
import zipfile

import pytest
from django.urls import reverse
from django.utils import timezone

from budgets.approaches.documents import draft_document, import_document
from budgets.models import Measurement, Series
from budgets.qc.imports.roles import ROLES
from budgets.rendering.imprint import Imprint
from budgets.reports.report import render_report
from budgets.reports.workbook import workbook_of
from labmu.audit import trail
from labmu.metrology import evaluate, parse_document
from labmu.metrology.top_down.provenance import CONTEXT_FIELDS
from tests.support.forms import form_at, submit
from tests.support.reading import pdf_text

LABELS = [field.label for field in CONTEXT_FIELDS.values()]


def texts(number):
    """Short, and different for each field."""
    return {name: f"Q{place}x{number}" for place, name in enumerate(CONTEXT_FIELDS)}


def stored():
    return list(Measurement.objects.values(*CONTEXT_FIELDS))


def post(client, route, body):
    response = client.post(f"/api/v1/{route}/", body, content_type="application/json")
    assert response.status_code in (200, 201), response.text
    return response.json()


@pytest.fixture
def series(by):
    return trail.save(Series(name="Control"), by)


@pytest.mark.parametrize(("name", "field"), CONTEXT_FIELDS.items())
def test_the_model_and_the_importer_agree_with_the_declaration(name, field):
    column = Measurement._meta.get_field(name)
    assert (column.verbose_name.casefold(), column.max_length) == (field.label.casefold(), 200)
    assert ROLES[name].heading == field.heading, "Another role of the importer has this name."


@pytest.mark.parametrize("kind", ["control", "replicates"])
def test_pages(pages, by, kind):
    series = trail.save(Series(name="QC", kind=kind), by)
    sent = {"result": "2", "another": ""} | texts(1) | ({"group": "A"} if kind == "replicates" else {})
    following = form_at(pages, submit(pages, reverse("measurement-new", args=[series.pk]), sent).url)
    assert stored() == [texts(1)]
    table = pages.get(series.get_absolute_url()).text
    for name, text in texts(1).items():
        assert following[name] == text
        assert f"<th>{CONTEXT_FIELDS[name].label}</th>" in table
        assert f">{text}</td>" in table
        assert f">{text}</td>" in pages.get(series.get_absolute_url(), {"q": text}).text
        found = pages.get(reverse("search"), {"q": text}, follow=True).text
        assert ("result-" in found) == CONTEXT_FIELDS[name].is_code


@pytest.mark.parametrize("name", CONTEXT_FIELDS)
def test_a_paste_cannot_replace_results_that_have_the_text(series, by, name):
    trail.save(Measurement(series=series, value=1, **{name: "A"}), by)
    assert not series.holds_bare_values()


def test_api(pages, series):
    post(pages, "measurements", {"series": series.pk, "value": 1.0} | texts(1))
    results = [{"external_id": "B", "value": 2.0} | texts(2)]
    post(pages, "measurements/bulk", {"series": [{"id": series.pk, "results": results}]})
    assert stored() == [texts(1), texts(2)]
    for name, text in texts(2).items():
        for query in ({name: text}, {"search": text}):
            [found] = pages.get("/api/v1/measurements/", query).json()["results"]
            assert found[name] == text


def test_an_import_knows_each_heading_and_tells_results_apart_by_each_text(pages):
    def load(rows):
        lines = [["Date", "Result", *LABELS], *(["2025-01-06", "1.5", *row.values()] for row in rows)]
        file = io.BytesIO("\n".join(map(",".join, lines)).encode())
        file.name = "qc.csv"
        answer = pages.post("/api/v1/series/import/", {"file": file, "kind": "control", "name": "QC"}).json()
        assert "created" in answer, answer
        return answer["created"]

    others = [texts(1) | {name: texts(2)[name]} for name in CONTEXT_FIELDS]
    assert (load([texts(1)]), load([texts(1)]), load(others)) == (1, 0, len(others))
    assert stored() == [texts(1), *others]


def test_document_report_and_workbook(by):
    control = {
        "kind": "recovery",
        "u_spike": 0.01,
        "recoveries": [1.0, 1.1, 1.3],
        "context": [texts(n) for n in range(3)],
        "left_out": [texts(3) | {"text": "9", "reason": "Spilt"}],
    }
    given = {
        "format": "labmu-budget/1",
        "title": "Made up",
        "approach": "top-down",
        "ranges": [{"basis": "relative", "components": [control]}],
    }
    document = draft_document(import_document(parse_document(given), by))
    assert stored() == [texts(n) for n in range(4)]
    [written] = document.as_json()["ranges"][0]["components"]
    assert (written["context"], written["left_out"][0]) == (
        control["context"],
        control["left_out"][0] | {"text": written["left_out"][0]["text"]},
    )
    result = evaluate(document)
    report = pdf_text(render_report(document, result, Imprint("Made up", "", "", "", timezone.now(), "1")))
    with zipfile.ZipFile(io.BytesIO(workbook_of(document, result, "Draft"))) as workbook:
        cells = "".join(workbook.read(name).decode() for name in workbook.namelist() if name.endswith(".xml"))
    assert all(label in report for label in LABELS)
    for text in (text for n in range(4) for text in texts(n).values()):
        assert text in report
        assert text in cells
