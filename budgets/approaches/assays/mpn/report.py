"""What page and report say of a most probable number method."""

from collections.abc import Iterator

from budgets.approaches.assays.count_chart import MOST_ROWS, CountInterval, intervals_chart
from budgets.rendering import blocks, figures
from budgets.rendering.blocks import Block, Column
from labmu.metrology.assays.mpn import MpnDocument, MpnResult, MpnSample
from labmu.metrology.assays.mpn.design import Design

ROWS_IN_BODY = 50


def headline(document: MpnDocument, result: MpnResult) -> str:
    if len(result.samples) == 1:
        sample = result.samples[0]
        return f"{_mpn(sample)} {result.unit} ({_limits(sample)})"
    return f"Each MPN has its own {figures.probability(result.probability)} limits; {_tally(result)}"


def for_customers(document: MpnDocument, result: MpnResult) -> str:
    return (
        f"Results are most probable numbers ({result.unit}). The uncertainty of each is given by its "
        f"{figures.probability(result.probability)} confidence limits, which follow from the numbers of "
        "positive tubes or wells and are not symmetric. They do not cover sampling."
    )


def body(document: MpnDocument, result: MpnResult) -> Iterator[Block]:
    verdict = "Within the limit of 1 %" if result.conforms else "Over 1 %: a non-conformance"
    yield blocks.heading("Most probable numbers")
    yield blocks.statement("Review of combinations", _tally(result), f"{verdict} (CALA P19-02, A2.6).")
    yield blocks.facts(("Design", described(document.levels, document.amount_unit)))
    shown = result.samples
    if len(shown) > ROWS_IN_BODY:
        shown = sorted(shown, key=lambda sample: not sample.unusual)[:ROWS_IN_BODY]
        yield blocks.paragraph(f"{ROWS_IN_BODY} results, the unusual ones first. The report’s annex has all.")
    intervals = [CountInterval(s.name, s.mpn if s.u_log10 else None, s.low, s.high, s.unusual) for s in shown]
    first = f" The first {MOST_ROWS} are drawn." * (len(shown) > MOST_ROWS)
    caption = f"Each MPN with its limits. Red is unusual; an arrow is an open end.{first}"
    yield blocks.chart(intervals_chart(intervals, result.unit), caption)
    yield _table(shown, result)
    yield blocks.heading("How the limits relate to printed tables", 2)
    yield blocks.paragraph(
        "The MPN is the maximum-likelihood estimate, which tables print rounded. "
        "Its limits are the MPN divided "
        f"and multiplied by 10 to the power k·u, with k = {figures.significant(result.k)} and u the standard "
        "uncertainty of log₁₀ MPN (Jarvis, Wilrich and Wilrich, 2010). Printed tables "
        "use other interval methods, so their limits differ from these. If a method "
        "prescribes a table, report its limits. With no tube positive, or all, < or > gives the end of the "
        f"design’s range, and the one limit is exact, at {figures.probability((1 + result.probability) / 2)} "
        "one-sided. The limits cover only the chance spread of organisms among tubes."
    )
    yield blocks.paragraph(
        "Rarity is the probability of this combination of tubes, "
        "divided by that of the most probable one at the same MPN. "
        "Category 1 is from 0.05, category 2 from 0.01, and category 3 below that."
    )


def annex(document: MpnDocument, result: MpnResult) -> Iterator[Block]:
    yield blocks.heading("Positive tubes or wells, as entered")
    yield blocks.table(
        [Column("Sample", "prose"), Column("Positive", "text"), Column("Dilution factor")],
        [[row.sample, row.positive, figures.stored(row.dilution_factor)] for row in document.results],
    )
    if len(result.samples) > ROWS_IN_BODY:
        yield blocks.heading("All results")
        yield _table(result.samples, result)


def described(design: Design, unit: str) -> str:
    return "; ".join(f"{n} × {figures.stored(float(f'{a:.4g}'))} {unit}" for n, a in design)


def _tally(result: MpnResult) -> str:
    total = figures.counted(len(result.samples), "combination")
    return f"{result.unusual_count} of {total} unusual ({figures.percent(result.unusual_share)})"


def _mpn(sample: MpnSample) -> str:
    return f"{sample.relation} {figures.significant(sample.mpn, 2)}".removeprefix("= ")


def _limits(sample: MpnSample) -> str:
    low = figures.significant(sample.low, 2)
    return f"at least {low}" if sample.high is None else f"{low} to {figures.significant(sample.high, 2)}"


def _table(samples: list[MpnSample], result: MpnResult) -> Block:
    return blocks.table(
        [
            Column("Sample", "prose"),
            Column("Positive", "text"),
            Column(result.unit, "centred"),
            Column(f"{figures.probability(result.probability)} limits", "centred"),
            Column(blocks.in_unit(blocks.symbol("u"), "log₁₀")),
            Column("Rarity"),
            Column("Category", "text"),
        ],
        [
            [
                sample.name,
                "-".join(map(str, sample.positive)),
                _mpn(sample),
                _limits(sample),
                figures.significant(sample.u_log10, 2),
                f"{sample.rarity:.4f}" if sample.rarity >= 1e-4 else f"<{figures.NO_BREAK}0.0001",
                blocks.styled("strong", f"{sample.category}, unusual")
                if sample.unusual
                else str(sample.category),
            ]
            for sample in samples
        ],
    )
