import io
import json
import re
from dataclasses import replace
from datetime import UTC, datetime

import pytest
from pypdf import PdfReader

from budgets.library import example, examples
from budgets.rendering.imprint import Imprint
from budgets.reports.report import render_report
from labmu import __version__
from labmu.metrology import evaluate, parse_document, parse_result

IMPRINT = Imprint(
    "Example laboratory",
    "Made-up Street 1",
    "",
    "analyst",
    datetime(2026, 3, 4, 5, 6, tzinfo=UTC),
    "Budget 7",
    "a4",
)


def report_of(document, imprint=IMPRINT):
    return PdfReader(io.BytesIO(render_report(document, evaluate(document), imprint)))


def made_up(equation="y = x", names=("x",), **keys):
    inputs = [{"name": name, "value": 1, "components": [{"u": 0.1}]} for name in names]
    return parse_document(
        {"format": "labmu-budget/1", "approach": "model", "equations": [equation], "inputs": inputs, **keys}
    )


def words(*pages):
    return " ".join(" ".join(page.extract_text() for page in pages).split())


@pytest.fixture(scope="module")
def ph():
    return report_of(example("ph-two-point").document)


def test_the_result_is_on_the_first_page(ph):
    for expected in ("7.024 ± 0.043", "k = 2", "Example laboratory", "Tap water", "2026-03-04 05:06 UTC"):
        assert expected in words(ph.pages[0])


def test_sources_simulation_and_software_are_named(ph):
    for expected in (
        "tolerance ± 0.3 mV, rectangular",
        "Meter specification",
        "Seed 1",
        f"LabMU {__version__}",
    ):
        assert expected in words(*ph.pages)


def test_every_page_is_marked_and_the_end_is_too(ph):
    for number, page in enumerate(ph.pages, 1):
        assert "DRAFT" in words(page)
        assert f"page {number} of {len(ph.pages)}" in words(page)
        assert ("End of report" in words(page)) == (number == len(ph.pages))


def test_the_attachments_recompute(ph):
    document = parse_document(json.loads(ph.attachments["budget.json"][0]))
    assert document == example("ph-two-point").document
    assert parse_result(json.loads(ph.attachments["result.json"][0])) == evaluate(document)
    assert (ph.xmp_metadata.pdfaid_part, ph.xmp_metadata.pdfaid_conformance) == ("3", "B")


def test_the_same_arguments_give_the_same_bytes():
    document = made_up()
    result = evaluate(document)
    assert render_report(document, result, IMPRINT) == render_report(document, result, IMPRINT)


def test_letter_paper():
    assert report_of(made_up(), replace(IMPRINT, paper="us-letter")).pages[0].mediabox.width == 612


@pytest.mark.parametrize(
    "worked", [e for e in examples()[1:] if e.document.approach == "model"], ids=lambda worked: worked.slug
)
def test_each_example_states_its_result(worked):
    assert evaluate(worked.document).outputs[0].statement in words(report_of(worked.document).pages[0])


def test_markup_stays_text():
    title = '#panic("x") *a* $b$ <c> @d // e'
    assert title in words(report_of(made_up(title=title)).pages[0])


def test_what_cannot_be_printed_is_shown_by_its_code():
    report = report_of(
        made_up(title="Müller \x07 \U0010fffd \u0378 Жук", description="😀 👩‍🔬 水质 ماء a\u0e31")
    )
    assert "Müller [U+0007] [U+10FFFD] [U+0378] Жук" in words(report.pages[0])
    assert "😀" in json.loads(report.attachments["budget.json"][0])["description"]


def test_a_mark_that_no_font_can_join_to_its_letter():
    page = words(report_of(made_up(title="Ж\u3099 at 20 °C")).pages[0])
    assert re.search(r"Ж(\[U\+3099\]|\u3099.?) at 20 °C", page)  # The system's fonts decide.


def test_a_long_table_repeats_its_header():
    names = [f"x{i}" for i in range(70)]
    report = report_of(made_up("y = " + " + ".join(names), names))
    assert sum("Sensitivity" in words(page) for page in report.pages) >= 2


@pytest.mark.parametrize("form", ["y = {}", "y = ({}) / 2", "y = sqrt({})", "y = ({})^2", "y = 1.01^({})"])
def test_a_long_equation_stays_on_the_page(form):
    names = [f"volume_{i}" for i in range(30)]
    page = report_of(made_up(form.format(" + ".join(names)), names)).pages[0]
    starts = []

    def note(text, matrix, text_matrix, *_):
        if "volume" in text:
            starts.append(matrix[4] + text_matrix[4] * matrix[0])

    page.extract_text(visitor_text=note)
    assert 0 < min(starts) <= max(starts) < page.mediabox.width - 60


def test_a_deeply_nested_equation_is_printed_as_typed():
    equation = "y = " + "1/(1 + " * 15 + "x" + ")" * 15
    assert "y = 1/(1 + 1/(1 +" in words(report_of(made_up(equation)).pages[0])
