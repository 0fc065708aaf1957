import io
import zipfile

from hypothesis import given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from budgets.models.specification import Specification
from budgets.samples.exports import as_csv, as_xlsx
from labmu.audit import trail
from labmu.metrology import evaluate, parse_document
from labmu.metrology.top_down import uncertainty_at
from labmu.metrology.top_down.steps import steps_of
from tests.budgets.samples.lookup.conftest import lead, stated

EXPORT = "/api/v1/uncertainty/ranges/"


def sheet(content, name):
    return CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_name(name).to_python()


def senaite(rows, x):
    for _, low, high, U in rows:
        if low <= x <= high:
            return x * float(U[:-1]) / 100 if U.endswith("%") else float(U)
    return None


def test_senaite_finds_our_answer_at_every_bound(approve, viewer, ask):
    approve(lead())
    content = viewer.get(EXPORT, {"shape": "senaite", "format": "xlsx"}).content
    keys, _, _, *rows = sheet(content, "Analysis Service Uncertainties")
    assert keys == ["Service_title", "Range Min", "Range Max", "Uncertainty Value"]
    assert [row[3] for row in rows] == ["9.9%", "9.9%", "0.50"]
    levels = [-1, 0, 0.09, 0.1, 9.999, 10, 99.999, 100, 150, 200, 1e9]
    for x, answer in zip(levels, ask(*({"method": "PB", "value": x} for x in levels)), strict=True):
        theirs, ours = senaite(rows, x), answer["U"]
        assert theirs is None if ours is None else ours <= theirs <= 1.01 * ours


@given(st.floats(0.01, 10), st.floats(0.01, 0.3), st.floats(-1000, 1e4))
def test_steps_never_understate_a_curve(u, relative, x):
    ranges = [stated(u, "absolute", to=10, level=1), stated(relative, "relative", **{"from": 10}, level=500)]
    result = evaluate(parse_document(lead(ranges=ranges, smooth=True)))
    (step,) = [step for step in steps_of(result, None) if step.start <= x < step.to]
    if found := uncertainty_at(result, x):
        assert found.U * (1 - 1e-12) <= step.U * (abs(x) if step.basis == "relative" else 1) <= 1.11 * found.U


def test_one_revision_is_exported_and_a_wrong_one_refused(approve, viewer, pages):
    revision = approve(lead())
    ranges = viewer.get(EXPORT, {"revision": revision.pk}).json()["results"]
    assert [(each["from"], each["to"]) for each in ranges] == [(0.1, 10), (10, 100), (200, None)]
    assert viewer.get(EXPORT, {"revision": "x"}).status_code == 400
    assert b"shape=senaite" in pages.get(revision.get_absolute_url()).content


def test_text_stays_text():
    texts = ["=1+1", "{=1}", "001", "<r>&</r>", "https://example.org"]
    content = as_xlsx([["heading"] * 5, texts], "S")
    assert sheet(content, "S")[1] == texts
    assert b"<f" not in zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")
    assert as_csv([["=1", "a;@b", -1, 1e15]]).decode("utf-8-sig") == "'=1,a;'@b,-1,1000000000000000\r\n"


def test_one_typed_result_is_drawn_against_its_limits(approve, pages, by):
    method = approve(lead()).method_id
    limit = trail.save(Specification(name="Made up", upper=10), by).pk
    page = pages.post("/samples/", {"method": method, "value": "5,5", "specification": limit}).text
    assert "5.50 ± 0.50" in page
    assert 'class="chart"' in page


def test_a_pasted_table_is_answered_and_downloaded(approve, pages):
    approve(lead())
    data = {
        "pasted-table": "Sample\tMethod\tResult (µg/L)\tNote\n001\tPB\t5,5\ta\n002\tPB\t<0,1\tb\n3\tPB\t20\tc"
    }
    page = pages.post("/samples/", data).text
    assert "5.50 ± 0.50" in page
    assert "“Note” was not used" in page
    rows = sheet(pages.post("/samples/", data | {"download": "xlsx"}).content, "Sample results")
    assert [(row[0], row[3]) for row in rows[1:]] == [("001", "ok"), ("002", "below-loq"), ("3", "ok")]
