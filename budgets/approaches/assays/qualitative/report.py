"""What page and report say of a presence or absence method."""

from collections.abc import Iterator

from budgets.rendering import blocks, figures
from budgets.rendering.blocks import Block, Column
from labmu.metrology.assays.qualitative import ITEMS, FalseRate, QualitativeDocument, QualitativeResult

NO_FIGURE = (
    "The method reports presence or absence, so no numerical uncertainty can be calculated. Its results are "
    "still uncertain, through the sources that its summary statement lists."
)
VERDICTS = {
    "met": "met",
    "not-met": "not met",
    "too-few": "too few samples to show",
    "no-specification": "no specification",
    "no-data": "not determined",
}
AMONG = {
    "samples": "False positives are counted among the samples that are truly negative, and false negatives "
    "among those that are truly positive.",
    "results": "False positives are counted among the positive results, and false negatives among the "
    "negative results.",
}


def headline(document: QualitativeDocument, result: QualitativeResult) -> str:
    rates = [
        f"{r.name}s {figures.percent(r.rate)} ({VERDICTS[r.verdict]})" for r in _rates(result) if r.total
    ]
    return "; ".join(rates).capitalize() or "Presence or absence: a statement in place of a ±"


def for_customers(document: QualitativeDocument, result: QualitativeResult) -> str:
    found = [f"The laboratory found a {r.name} rate of {_rate(r)}." for r in _rates(result) if r.total]
    level = f"The intervals are exact, at {figures.probability(result.probability)} confidence."
    return " ".join([NO_FIGURE, *found, *([level] if found else [])])


def body(document: QualitativeDocument, result: QualitativeResult) -> Iterator[Block]:
    yield blocks.heading("False results")
    for rate in _rates(result):
        limit = f"Specification, at most {figures.stored_percent(rate.limit)}: " if rate.limit else ""
        note = (
            f"{rate.false_results} of {rate.total}. " * bool(rate.total)
            + f"{limit}{VERDICTS[rate.verdict]}.".capitalize()
        )
        yield blocks.statement(f"{rate.name.capitalize()} rate", _rate(rate), note)
    yield blocks.paragraph(
        f"{AMONG[document.rates_among]} The intervals are exact (Clopper–Pearson), two-sided at "
        f"{figures.probability(result.probability)}. A specification is met when the whole interval is "
        "within it, and not met when the rate itself exceeds it."
    )
    if document.specification:
        yield blocks.facts(("Source of the specification", document.specification))
    yield blocks.heading("Summary statement (CALA P19-02, A2.7)")
    yield blocks.paragraph(NO_FIGURE)
    for key, title in ITEMS.items():
        yield blocks.heading(title, 2)
        lines = [line for line in getattr(document, key).splitlines() if line.strip()]
        yield from map(blocks.paragraph, lines or [blocks.styled("muted", "Not stated.")])


def annex(document: QualitativeDocument, result: QualitativeResult) -> Iterator[Block]:
    yield blocks.heading("Verification counts")
    if not document.verifications:
        yield blocks.paragraph("The laboratory has entered none.")
        return
    titles = ("True positives", "False positives", "False negatives", "True negatives")
    yield blocks.table(
        [Column("Study", "prose"), *map(Column, titles)],
        [
            [r.study, *map(str, (r.true_positive, r.false_positive, r.false_negative, r.true_negative))]
            for r in document.verifications
        ],
    )


def _rates(result: QualitativeResult) -> tuple[FalseRate, FalseRate]:
    return result.false_positive, result.false_negative


def _rate(rate: FalseRate) -> str:
    if not rate.total:
        return "No counts"
    return f"{figures.percent(rate.rate)} ({figures.percent(rate.low)} to {figures.percent(rate.high)})"
