"""Every kind of top-down component, through all that shows or checks it. The data are made up."""

import io
import subprocess
import sys

import pytest
from python_calamine import CalamineWorkbook

from budgets.approaches.top_down.kinds import COMPONENT_KINDS, kinds_in
from budgets.approaches.top_down.kinds.interface import ComponentKind
from budgets.models import Budget, RangeComponent, Series
from budgets.register import checks
from labmu.audit import trail
from labmu.metrology import evaluate, parse_result
from labmu.metrology.top_down.component import BaseComponent
from labmu.metrology.top_down.kinds import KINDS, require_complete
from tests.api.calls import answer
from tests.api.conftest import api, api_as  # noqa: F401
from tests.budgets.approaches.top_down.top_down_documents import COMPONENTS, CRM, GROUPS, PT, VALUES, top_down
from tests.budgets.reports.test_report import report_of, words
from tests.support.reading import page_text
from tests.support.revisions import approved

EXAMPLES = {
    "control": {"values": VALUES * 2},
    "replicates": {"groups": GROUPS * 2, "between_batch": 0.05},
    "duplicate-ranges": {"groups": GROUPS * 2},
    "anova": {"groups": GROUPS * 2},
    "reference-materials": {"materials": [CRM | {"values": VALUES * 2}]},
    "proficiency-tests": {"results": PT},
    "recovery": {"recoveries": [0.91, 0.97, 1.02], "u_spike": 0.01},
    "pt-reproducibility": {"results": PT},
    "collaborative-study": {"s_R": 0.08, "materials": [CRM | {"values": VALUES * 2}]},
    "stated": {"U": 0.04, "k": 2},
}


def measure_again(by):
    """Add a copy of every result, as if it were new."""
    for series in Series.objects.all():
        for row in list(series.results.all()):
            row.pk, row._state.adding = None, True
            trail.save(row, by)


@pytest.mark.parametrize("name", KINDS)
def test_a_kind_works_on_page_api_pdf_workbook_and_check(name, pages, api, by):  # noqa: F811
    document = top_down([{"kind": name, "role": "precision", **EXAMPLES[name]}], basis="relative")
    expected = evaluate(document)
    pk = answer(api, "POST", "budgets/import/", document.as_json(), 201)["id"]
    result = parse_result(answer(api, "GET", f"budgets/{pk}/result/"))
    assert result.ranges == expected.ranges

    [kind] = kinds_in(document, document.ranges[0], result.ranges[0])
    shown = [kind.given.TITLE, kind.amount(), *(step.title for step in kind.formulas()), *kind.checks()]
    budget, component = Budget.objects.get(), RangeComponent.objects.get()
    page, pdf = page_text(pages.get(budget.get_absolute_url())), words(*report_of(document).pages)
    for text in shown:
        assert " ".join(text.split()) in page
        assert "".join(text.split()) in "".join(pdf.split())
    assert f"Precision comes from {kind.FOR_CUSTOMERS}." in pdf
    assert ("Annex: the data" in pdf) == bool(kind.USES.series)

    form = pages.get(f"/budgets/{pk}/components/{component.pk}/").text
    record = answer(api, "GET", f"range-components/{component.pk}/")
    for field in (*kind.OPTIONS, *kind.USES.filters):
        assert f'name="component-{component.pk}-{field}"' in form
        assert kind.OPTIONS.get(field, field) in record

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(api.get(f"/api/v1/budgets/{pk}/workbook/").content))
    sheet = workbook.get_sheet_by_name("Data 1.1").to_python()
    assert sheet[0][0] == kind.given.TITLE
    assert len(sheet) > 3

    revision = approved(budget, by)
    measure_again(by)
    checks.check(revision, lambda fraction: None).keep(by)
    assert revision.checks.get().verdict == ("holds" if kind.USES.series else "too-few")


def test_the_tables_of_kinds_agree():
    assert dict(RangeComponent.Kind.choices) == {name: kind.TITLE for name, kind in KINDS.items()}
    for kind in COMPONENT_KINDS.values():
        assert set(kind.USES.series) <= set(Series.Kind.values)
        assert set(kind.REQUIRED) <= set(kind.OPTIONS)


@pytest.mark.parametrize("corrected", [False, True])
def test_the_typed_figures_hold_what_the_json_holds(corrected):
    examples = [*COMPONENTS, *({"kind": name, **EXAMPLES[name]} for name in KINDS)]
    document = top_down(examples, basis="relative", bias_correction={"corrected": corrected})
    for kind in kinds_in(document, document.ranges[0], evaluate(document).ranges[0]):
        typed, details = kind.found.model_dump(by_alias=True, exclude_unset=True), kind.row.details
        if kind.row.kind == "reference-materials":
            typed |= typed.pop("biases") or typed["materials"][0]
            typed = {key: typed[key] for key in details}
        assert typed == details


@pytest.mark.parametrize(
    ("base", "missing"),
    [
        (BaseComponent, "FIGURES, ROLE, TITLE, check_new, estimate"),
        (ComponentKind, "FOR_CUSTOMERS.*write_sheet"),
    ],
)
def test_a_kind_that_lacks_a_part_is_an_error(base, missing):
    class Unfinished(base):
        pass

    with pytest.raises(TypeError, match=f"Unfinished lacks .*{missing}"):
        require_complete(Unfinished)


def test_the_kinds_need_no_database():
    code = "import sys, budgets.approaches.top_down.kinds; assert 'django.db' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)
