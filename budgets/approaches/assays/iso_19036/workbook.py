"""The technical and matrix terms with each count's own, to U and the interval (clauses 8 and 9)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from budgets.approaches.assays.formulas import Solved, write_tubes
from budgets.approaches.assays.iso_19036.count_sheets import (
    LOG10_E,
    Counting,
    Scatter,
    by_sample,
    has_uncertainty,
    label_of,
    write_counts,
    write_samples,
    write_scatter,
)
from budgets.rendering.workbook.formulas import Final, or_none, stated_coverage, student
from budgets.rendering.workbook.sheets import (
    INFINITE,
    NONE,
    Book,
    Cell,
    Content,
    Figure,
    Formula,
    Note,
    Page,
    Row,
    Table,
)
from labmu.metrology.assays.iso_19036.document import CountedPortion, Iso19036Document
from labmu.metrology.assays.iso_19036.result import CombinedLog, Iso19036Result
from labmu.metrology.assays.mpn.design import combination

LOG = "log₁₀"
OWN = {"poisson": "u Poisson", "confirmation": "u confirmation", "mpn": "u MPN"}


def write(book: Book, document: Iso19036Document, result: Iso19036Result) -> Iterator[Final]:
    page = book.page("Set-up", "The set-up of the counts (ISO 19036:2019)")
    page.header("Setting", "Value", "", Note("How, and clause"))
    per = page.row(f"Counts are reported for ({document.amount_unit})", document.per)[1]
    volume = page.row("Volume V on a plate (mL)", document.volume)[1]
    most = page.row("TNTC means more colonies than", document.most_colonies)[1]
    fewest = page.row("Fewest colonies in a study’s portion", document.fewest_colonies)[1]
    stated = stated_coverage(page, document.coverage)
    duplicates, portions = by_sample(document.duplicates), by_sample(document.matrix_portions)
    tubes = _tubes(
        book, document, {"Duplicates": duplicates, "Matrix": portions, "Samples": document.samples}
    )
    counting = Counting(document, per, volume, most, iter(tubes))

    terms: dict[str, Cell] = {}
    studies: dict[str, Scatter] = {}
    for term, sheet, rows, figures, u, matrix in (
        (
            "technical",
            "Duplicates",
            duplicates,
            result.technical,
            result.u_technical,
            document.u_matrix_in_duplicates,
        ),
        ("matrix", "Matrix", portions, result.matrix, result.u_matrix, 0),
    ):
        label = f"{term.capitalize()} uncertainty"
        if figures:
            own = book.page(sheet, f"{label}, from portions of the same samples")
            samples = write_samples(own, rows, write_counts(own, rows, counting), fewest)
            studies[term] = write_scatter(own, samples, figures, document.corrected, matrix)
        terms[term] = studies[term].u if figures else page.row(f"{label}, as stated ({LOG})", u)[1]
        yield Final(label, terms[term], u, LOG)
    counts = []
    if document.samples:
        counts = write_counts(book.page("Samples", "The counts of the samples"), document.samples, counting)

    page = book.page("Budget", "The combined uncertainty, in log₁₀ units (ISO 19036:2019, clauses 8 and 9)")
    page.paragraph(
        "u is the root sum of squares of the terms, and U is k u."
        + " A term under a fifth of the largest is dropped." * document.drop_below_fifth
        + (" k is Student’s t at ν = u⁴ / Σ(s⁴ / ν) of the studies." if not document.coverage.k else "")
    )
    sums = _Sums(page, document, stated, terms, studies)
    method = sums.add(
        sums.table("The method, before each count’s own terms", {}), "The method", result.method
    )
    yield Final("The method: u", method.u, result.method.u, LOG)
    yield Final("The method: k", method.k, result.method.k)
    yield Final("The method: U", method.U, result.method.U, LOG)
    table = sums.table("By the number of colonies counted", {"poisson": OWN["poisson"]})
    for total in result.by_colonies:
        n = total.colonies
        sums.add(table, f"ΣC = {n}", total, poisson=Formula(f"{LOG10_E}/SQRT({n})"))
    if counts:
        yield from _samples(sums, result, counts)


def _tubes(
    book: Book, document: Iso19036Document, sheets: Mapping[str, Sequence[CountedPortion]]
) -> list[Solved]:
    combinations = [
        (f"{sheet}: {label_of(portion)}", combination(portion.positive, document.levels))
        for sheet, portions in sheets.items()
        for portion in portions
        if portion.positive
    ]
    return write_tubes(book, document.levels, document.amount_unit, combinations)[1] if combinations else []


@dataclass(frozen=True)
class _Sums:
    """Tables with a whole budget in each row. `stated` is the cell of k, or of the probability."""

    page: Page
    document: Iso19036Document
    stated: Cell
    terms: Mapping[str, Cell]
    studies: Mapping[str, Scatter]

    def table(self, heading: str, own: Mapping[str, str]) -> Table:
        self.page.heading(heading)
        titles = {"technical": "u technical", "matrix": "u matrix", **own}
        titles |= {"least": "Dropped below"} if self.document.drop_below_fifth else {}
        titles |= {"u": "u"} | ({} if self.document.coverage.k else {"dof": "ν"})
        return Table(self.page, "Budget of", **titles, k="k", U="U", labmu="LabMU’s U")

    def add(self, table: Table, label: str, total: CombinedLog | None, when: str = "", **own: Content) -> Row:
        """Where the condition `when` does not hold, there is no U."""
        r = table.next()
        terms = r.technical.to(getattr(r, [*self.terms, *own][-1]))
        u, parts = f"SQRT(SUMSQ({terms}))", {t: f"{s.s}^4/{s.dof}" for t, s in self.studies.items()}
        if self.document.drop_below_fifth:
            u = f"SQRT(SUMPRODUCT(--({terms}>={r.least}),{terms},{terms}))"
            parts = {t: f"IF({getattr(r, t)}>={r.least},{part},0)" for t, part in parts.items()}
        weight = "+".join(parts.values()) or "0"
        formulas = {
            "least": f"MAX({terms})/5",
            "u": u,
            "dof": f'IF({weight}=0,"{INFINITE}",MAX(1,{r.u}^4/({weight})))',
            "k": str(self.stated) if self.document.coverage.k else student(self.stated, r.dof).text,
            "U": f"{r.k}*{r.u}",
        }
        figures = {key: Formula(f'IF({when},{f},"{NONE}")' if when else f) for key, f in formulas.items()}
        return table.add(label, **self.terms, **own, **figures, labmu=Figure(total.U if total else NONE))


def _samples(sums: _Sums, result: Iso19036Result, counts: Sequence[Row]) -> Iterator[Final]:
    labels = [label_of(portion) for portion in sums.document.samples]
    totals = sums.table("Samples", OWN)
    for label, sample, c in zip(labels, result.samples, counts, strict=True):
        own = {key: Formula(f'IF(ISNUMBER({getattr(c, key)}),{getattr(c, key)},"{NONE}")') for key in OWN}
        sums.add(totals, label, sample.combined, has_uncertainty(c), **own)
    sums.page.heading("Intervals")
    sums.page.paragraph("The count divided and multiplied by 10^U. That of a count with < starts at 0.")
    table = Table(sums.page, "Sample", relation="Range", count="Count", low="Lower limit", high="Upper limit")
    for label, sample, c, total in zip(labels, result.samples, counts, totals.rows, strict=True):
        r, U = table.next(), total.U
        table.add(
            label,
            relation=c.relation,
            count=c.count,
            low=Formula(f'IF(ISNUMBER({U}),IF({r.relation}="<",0,{r.count}/10^{U}),"{NONE}")'),
            high=Formula(f'IF(ISNUMBER({U}),{r.count}*10^{U},"{NONE}")'),
        )
        beyond = {"<": ", less than", ">": ", more than"}.get(sample.relation, "")
        yield Final(f"{label}: count{beyond}", r.count, or_none(sample.count), sample.unit)
        yield Final(f"{label}: U", U, sample.combined.U if sample.combined else NONE, LOG)
        yield Final(f"{label}: lower limit", r.low, or_none(sample.low), sample.unit)
        yield Final(f"{label}: upper limit", r.high, or_none(sample.high), sample.unit)
