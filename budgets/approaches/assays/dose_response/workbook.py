"""A test's data, then its fit, then each effect concentration with its limits."""

from collections.abc import Iterator

from budgets.approaches.assays.dose_response import karber_sheet, measured_sheet, quantal_sheet
from budgets.approaches.assays.dose_response.fitting_sheet import OnLogScale, write_counts, write_responses
from budgets.approaches.assays.dose_response.report import NOT_THE_METHODS
from budgets.approaches.assays.formulas import interval_probability
from budgets.rendering.workbook.formulas import Final, stated_coverage
from budgets.rendering.workbook.sheets import NONE, Book, Figure, Formula, Page
from labmu.metrology.assays.dose_response import Document, Result
from labmu.metrology.assays.dose_response.result import EffectConcentration


def write(book: Book, document: Document, result: Result) -> Iterator[Final]:
    page = book.page("Data", f"The data for {document.substance}" if document.substance else "The data")
    page.steps()
    probability = interval_probability(page, document.coverage, stated_coverage(page, document.coverage))
    groups = write_counts(page, document, probability) if document.counts else write_responses(page, document)
    at = None
    if result.fit:
        counted = karber_sheet if document.fit == "spearman-karber" else quantal_sheet
        method = measured_sheet if document.responses else counted
        at = method.write_fit(book, document, result.fit, groups, probability)
    page = book.page("Estimates", "Effect concentrations, with their confidence limits")
    page.paragraph(NOT_THE_METHODS)
    page.paragraph(
        "LabMU decided which figures the data support. Changing this workbook does not change that decision."
    )
    for estimate in result.estimates:
        if at and estimate.value:
            page.steps(estimate.name)
            yield from _concentrations(page, estimate, at(page, estimate.effect), document.unit)
        else:
            page.heading(estimate.name)
            page.paragraph(f"No figure is given, as {estimate.explanation}.")


def _concentrations(
    page: Page, estimate: EffectConcentration, logs: OnLogScale, unit: str
) -> Iterator[Final]:
    for label, log, figure in (
        (estimate.name, f"{logs.value}", estimate.value),
        (f"{estimate.name}: lower limit", f"({logs.middle}-{logs.half_width})", estimate.low),
        (f"{estimate.name}: upper limit", f"({logs.middle}+{logs.half_width})", estimate.high),
    ):
        power = Formula(f'IF({logs.holds},10^{log},"{NONE}")')
        yield Final(label, page.step(label, power, "Back from log₁₀", Figure(figure)), figure, unit)
