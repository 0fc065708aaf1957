"""What page and report say of counts on the log₁₀ scale."""

from collections.abc import Iterator, Sequence

from budgets.approaches.assays.count_chart import MOST_ROWS, CountInterval, intervals_chart
from budgets.approaches.assays.mpn.report import described
from budgets.rendering import blocks, figures
from budgets.rendering.blocks import Block, Column, Text, symbol
from budgets.rendering.figures import significant
from labmu.metrology.assays.iso_19036.document import CountedPortion, Iso19036Document
from labmu.metrology.assays.iso_19036.plates import dilution_factor
from labmu.metrology.assays.iso_19036.result import (
    CombinedLog,
    Iso19036Result,
    PortionCount,
    PortionStudy,
    SampleCount,
)

TERMS = {"technical": "tech", "matrix": "matrix", "poisson": "Poisson", "confirmation": "conf", "mpn": "MPN"}
SUM = "ΣC"


def headline(document: Iso19036Document, result: Iso19036Result) -> str:
    return f"U = {significant(result.method.U, 2)} log₁₀, before each count’s own terms"


def for_customers(document: Iso19036Document, result: Iso19036Result) -> str:
    return (
        "The uncertainty is estimated on the log₁₀ scale, following ISO 19036:2019. It combines a technical "
        f"uncertainty of {significant(result.u_technical, 2)}, a matrix uncertainty of "
        f"{significant(result.u_matrix, 2)}, and terms that depend on what was counted in each sample. It is "
        f"expanded with {_coverage(document)}. In counts the interval is not symmetric. "
        "Sampling is not covered."
    )


def body(document: Iso19036Document, result: Iso19036Result) -> Iterator[Block]:
    yield blocks.heading("Uncertainty on the log₁₀ scale")
    note = f"Technical and matrix terms, with {_coverage(document)}. For a result’s U, see below."
    yield blocks.statement("The method", headline(document, result), note)
    yield blocks.facts(
        ("Technical uncertainty", _origin(result.u_technical, result.technical)),
        ("Matrix uncertainty", _origin(result.u_matrix, result.matrix)),
        (
            "Small terms",
            "Those under a fifth of the largest are dropped, and shown in brackets."
            * document.drop_below_fifth,
        ),
    )
    if result.samples:
        yield from _samples(result.samples)
    yield blocks.heading("U by the number of colonies counted", 2)
    yield blocks.table(
        [
            Column(f"Colonies, {SUM}"),
            *_term_columns(["poisson"]),
            Column("Interval, times the count", "prose"),
        ],
        [
            [
                str(c.colonies),
                *_term_cells(c, ["poisson"]),
                f"{significant(10**-c.U, 2)} to {significant(10**c.U, 2)}",
            ]
            for c in result.by_colonies
        ],
    )
    yield blocks.paragraph(
        f"{SUM} is the sum over all counted plates, and the Poisson term is 0.4343/√{SUM}. The terms add as "
        "squares (ISO 19036:2019, clause 8). The interval is the count "
        "divided and multiplied by 10 to the power U."
    )


def annex(document: Iso19036Document, result: Iso19036Result) -> Iterator[Block]:
    has_tubes = any(
        row.positive for row in (*document.duplicates, *document.matrix_portions, *document.samples)
    )
    yield blocks.heading("Data")
    yield blocks.facts(
        ("Volume on a plate", f"{figures.stored(document.volume)} mL"),
        ("TNTC", f"Over {document.most_colonies} colonies on a plate"),
        ("Counted", "Colonies at the dilution and, after a semicolon, at the next tenfold one"),
        ("MPN design", described(document.levels, document.amount_unit) * has_tubes),
    )
    if result.technical:
        yield from _readings("Duplicate counts", document.duplicates, result.technical.portions)
    if result.matrix:
        yield from _readings("Matrix portions", document.matrix_portions, result.matrix.portions)
    if result.samples:
        yield from _readings("Sample counts", document.samples, result.samples)


def _coverage(document: Iso19036Document) -> str:
    if k := document.coverage.k:
        return f"k = {figures.stored(k)}"
    return f"Student’s t at {figures.probability(document.coverage.interval_probability())}"


def _origin(u: float, study: PortionStudy | None) -> str:
    if not study:
        return f"{figures.stored(u)}, as stated"
    origin = f"{significant(u)}, from {figures.counted(study.samples, 'sample')} (ν = {study.dof})"
    removed = (
        f"; s = {significant(study.s)} less a variance of {significant(study.unwanted_variance)} (Annex D)"
    )
    return origin + removed * study.corrected


def _samples(samples: Sequence[SampleCount]) -> Iterator[Block]:
    unit = " or ".join(dict.fromkeys(sample.unit for sample in samples))
    yield blocks.heading("Samples", 2)
    yield blocks.table(
        [
            Column("Sample", "prose"),
            Column(unit, "centred"),
            Column("Interval", "centred"),
            Column("log₁₀ ± U", "centred"),
        ],
        [[sample.name, _count(sample), *_interval(sample)] for sample in samples],
    )
    if any(sample.relation != "=" for sample in samples):
        yield blocks.paragraph(
            "Where nothing was found or confirmed, the result is below what one colony or tube would give, "
            "and has the U of that one. TNTC plates are left out of a count; with no other plate, it reads >."
        )
    if not (known := [(sample, sample.combined) for sample in samples if sample.combined]):
        return
    intervals = [CountInterval(s.name, s.count if s.low else None, s.low, s.high) for s, _ in known]
    first = f" The first {MOST_ROWS} are drawn." * (len(known) > MOST_ROWS)
    yield blocks.chart(intervals_chart(intervals, unit), f"Each count with its interval.{first}")
    names = [name for name in TERMS if any(name in combined.terms for _, combined in known)]
    yield blocks.heading("Each sample’s terms, in log₁₀ units", 2)
    yield blocks.table(
        [Column("Sample", "prose"), *_term_columns(names)],
        [[sample.name, *_term_cells(combined, names)] for sample, combined in known],
    )
    yield blocks.paragraph(
        "The technical term is the method’s scatter, and the matrix term that between portions of a sample. "
        "The others are the chance in counting (Poisson), in confirming only some colonies, or in tubes."
    )


def _term_columns(names: Sequence[str]) -> list[Column]:
    terms = [Column(symbol("u", TERMS[name]), "centred") for name in names]
    return [*terms, Column(symbol("u", "c")), Column(symbol("k")), Column(symbol("U"))]


def _term_cells(combined: CombinedLog, names: Sequence[str]) -> list[Text]:
    cells = {name: significant(combined.terms.get(name)) for name in names}
    terms = [f"({cell})" if name in combined.dropped else cell for name, cell in cells.items()]
    return [*terms, significant(combined.u), significant(combined.k), significant(combined.U, 2)]


def _count(count: PortionCount) -> str:
    if count.count is None:
        return "plates disagree"
    return f"{count.relation} {significant(count.count, 2)}".removeprefix("= ")


def _interval(sample: SampleCount) -> list[str]:
    if not sample.combined:
        return [figures.UNDEFINED] * 2
    U = sample.combined.U
    logarithm = f"{sample.relation} {figures.to_place_of(sample.log10, U, 2)} ± {significant(U, 2)}"
    return [f"{significant(sample.low, 2)} to {significant(sample.high, 2)}", logarithm.removeprefix("= ")]


def _readings(title: str, rows: Sequence[CountedPortion], counts: Sequence[PortionCount]) -> Iterator[Block]:
    yield blocks.heading(title, 2)
    yield blocks.table(
        [
            Column("Sample", "prose"),
            Column("Dilution", "text"),
            Column("Counted", "text"),
            Column(" or ".join(dict.fromkeys(count.unit for count in counts)), "centred"),
            Column("log₁₀"),
            Column("Note", "prose"),
        ],
        [
            [
                ", ".join(filter(None, (row.sample, row.portion))),
                f"1:{dilution_factor(row.dilution):.12g}",
                row.positive
                or f";{figures.NO_BREAK}".join(filter(None, (row.colonies or "–", row.next_colonies))),
                _count(count),
                figures.to_places(count.log10 if count.relation == "=" else None, 3),
                f"{row.confirmed} of {row.tested} confirmed. " * bool(row.tested)
                + f"Left out: {count.left_out}." * bool(count.left_out),
            ]
            for row, count in zip(rows, counts, strict=True)
        ],
    )
