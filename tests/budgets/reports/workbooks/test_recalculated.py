"""LibreOffice calculates the exported formulas, and must arrive at LabMU's figures."""

import io
import math
import re
import shutil
import subprocess
import zipfile
from itertools import takewhile
from statistics import NormalDist

import pytest
from python_calamine import CalamineWorkbook

from budgets.library import examples
from budgets.reports.workbook import workbook_of
from labmu.metrology import AssayDocument, ModelResult, evaluate, parse_document
from tests.budgets.reports.workbooks import made_up, made_up_assays

pytestmark = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")

DOCUMENTS = {example.slug: example.document for example in examples()}
DOCUMENTS |= {name: parse_document(d) for name, d in (made_up.DOCUMENTS | made_up_assays.DOCUMENTS).items()}
ASSAYS = [name for name, document in DOCUMENTS.items() if isinstance(document, AssayDocument)]
EDITED = made_up_assays.EDITED


def exported(document):
    return workbook_of(document, evaluate(document, simulate=False), "Working draft")


def with_input_changed(make, sheet, old, new):
    """The workbook of `make(old)`, in which someone has typed `new` over that number."""
    content, changed = exported(parse_document(make(old))), io.BytesIO()
    number = CalamineWorkbook.from_filelike(io.BytesIO(content)).sheet_names.index(sheet) + 1
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(changed, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            if name == f"xl/worksheets/sheet{number}.xml":
                part, found = re.subn(rb'(?<!t="s")><v>%r</v>' % old, b"><v>%r</v>" % new, part)
                assert found == 1
            target.writestr(name, part)
    return changed.getvalue()


def sheets_of(file):
    with zipfile.ZipFile(file) as archive:
        return b"".join(archive.read(part) for part in archive.namelist() if "worksheets/" in part)


@pytest.fixture(scope="module")
def files():
    edits = EDITED | {"changed": (made_up.product, "Inputs", 3.25, 7.5)}
    changed = {name: with_input_changed(*edit) for name, edit in edits.items()}
    return {name: exported(document) for name, document in DOCUMENTS.items()} | changed


@pytest.fixture(scope="module")
def converted(files, tmp_path_factory):
    folder = tmp_path_factory.mktemp("office")
    for name, content in files.items():
        (folder / f"{name}.xlsx").write_bytes(content)
    command = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    command += ["--convert-to", "xlsx", "--outdir", folder / "out", *folder.glob("*.xlsx")]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    return folder / "out"


@pytest.fixture(scope="module")
def recalculated(converted):
    return lambda name, sheet: (
        CalamineWorkbook.from_path(converted / f"{name}.xlsx").get_sheet_by_name(sheet).to_python()
    )


def finals(rows):
    return [row for row in rows if str(row[4]).startswith(("Budget ", "Range "))]


@pytest.mark.parametrize("name", [name for name in DOCUMENTS if name not in ASSAYS])
def test_formulas_give_labmus_figures(recalculated, name):
    result = evaluate(DOCUMENTS[name], simulate=False)
    expected = []
    for part in result.outputs if isinstance(result, ModelResult) else result.ranges:
        expected += [part.value] if isinstance(result, ModelResult) else []
        expected += [part.u, part.dof or math.inf, part.k, part.U]
    rows = finals(recalculated(name, "Result"))
    assert [math.inf if row[1] == "∞" else row[1] for row in rows] == pytest.approx(expected, rel=1e-7, abs=0)
    assert {row[3] for row in rows} == {"yes"}


def test_no_formula_has_a_stored_value_to_fall_back_on(files):
    for name, content in files.items():
        sheets = sheets_of(io.BytesIO(content))
        assert set(re.findall(rb"</f><v>(.*?)</v>", sheets)) == {b""}, name
        assert max(map(len, re.findall(rb"<f>(.*?)</f>", sheets))) < 8192


def test_sensitivities_follow_a_changed_input(recalculated):
    value, u, _, _, U = finals(recalculated("changed", "Result"))
    by_hand = math.hypot(2 * 7.5 * 5 * 0.1, 7.5**2 * 0.2)
    assert [value[1], u[1], U[1]] == pytest.approx([7.5**2 * 5, by_hand, 2 * by_hand])
    assert U[3] == "no"
    [a] = [row for row in recalculated("changed", "Budget 1") if row[0] == "a"]
    assert a[8:] == [pytest.approx((2 * 7.5 * 5 * 0.1 / by_hand) ** 2), "normal"]


def test_users_text_stays_text(recalculated):
    assert recalculated("text", "Result")[0][0] == "=1+1"
    assert set(made_up.HOSTILE) <= {row[0] for row in recalculated("text", "Inputs")}
    assert set(made_up.HOSTILE) <= {row[0] for row in recalculated("tubes", "Limits")}
    assert "=1+1" in {row[0] for row in recalculated("plates", "Samples")}
    assert "=1+1" in {row[0] for row in recalculated("presence", "Statement")}
    assert "=1+1" in {row[-1] for row in recalculated("respiration", "Curves")}


def about(figures, tolerance):
    """Verdicts and the like must be the very same."""
    return [x if isinstance(x, str) else pytest.approx(x, rel=tolerance, abs=0) for x in figures]


def compared(rows):
    """The first sheet's lines: a label, the workbook's figure, LabMU's, and whether they are the same."""
    header = [row[:3] for row in rows].index(["Figure", "Workbook", "LabMU"])
    return list(takewhile(lambda row: row[0], rows[header + 1 :]))


@pytest.mark.parametrize("name", [name for name in ASSAYS if name != "all-or-nothing"])
def test_a_biological_tests_formulas_give_labmus_figures(recalculated, name):
    rows = compared(recalculated(name, "Result"))
    assert [row[1] for row in rows] == about([row[2] for row in rows], 1e-7)
    assert {row[3] for row in rows} == {"yes"}


@pytest.mark.parametrize("name", EDITED)
def test_a_biological_test_follows_a_changed_reading_to_what_labmu_makes_of_it(recalculated, name):
    make, _, _, new = EDITED[name]
    anew = CalamineWorkbook.from_filelike(io.BytesIO(exported(parse_document(make(new)))))
    expected = [row[2] for row in compared(anew.get_sheet_by_name("Result").to_python())]
    rows = compared(recalculated(name, "Result"))
    # A fit stops within 1e-5 of a standard error.
    tolerance = 1e-5 if name in ("probit", "measured") else 1e-7
    assert [row[1] for row in rows] == about(expected, tolerance)
    assert "no" in {row[3] for row in rows}


def test_no_cell_of_a_biological_test_is_an_error(converted):
    assert [name for name in (*ASSAYS, *EDITED) if b't="e"' in sheets_of(converted / f"{name}.xlsx")] == []


def test_data_that_support_no_fit_are_pooled_and_get_the_reason(recalculated):
    [none_of_40] = [row for row in recalculated("all-or-nothing", "Data") if row[0] == "Control"]
    assert none_of_40[2:] == pytest.approx([40, 0, 0, 0, 1 - NormalDist().cdf(-2) ** (1 / 40)])
    said = [row[0] for row in recalculated("all-or-nothing", "Estimates")]
    assert said[said.index("LC50") + 1].startswith("No figure is given, as no concentration has a partial")
