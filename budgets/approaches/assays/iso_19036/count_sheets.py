"""The sheets that go from plates or tubes to counts, and from counts to their scatter."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from budgets.approaches.assays.formulas import Solved, across
from budgets.rendering.workbook.sheets import (
    NONE,
    Cell,
    Content,
    Figure,
    Formula,
    Page,
    Row,
    Table,
    column_of,
)
from labmu.metrology.assays.iso_19036.counts import FEWEST_POSITIVE_TUBES
from labmu.metrology.assays.iso_19036.document import CountedPortion, Iso19036Document
from labmu.metrology.assays.iso_19036.plates import dilution_factor
from labmu.metrology.assays.iso_19036.result import PortionStudy
from labmu.metrology.assays.mpn.design import unit_of

DISAGREE = "plates disagree"
LOG10_E = "LOG10(EXP(1))"


class Counting(NamedTuple):
    """`tubes` gives the solved combinations in the order in which their portions are written."""

    document: Iso19036Document
    per: Cell
    volume: Cell
    most_colonies: Cell
    tubes: Iterator[Solved]


class Read(NamedTuple):
    """`first` and `second` are the plates of each dilution."""

    dilution: Cell
    first: str
    second: str
    tested: Cell
    confirmed: Cell


def label_of(portion: CountedPortion) -> str:
    return ", ".join(filter(None, (portion.sample, portion.portion)))


def write_counts(page: Page, portions: Sequence[CountedPortion], counting: Counting) -> list[Row]:
    """Each row has `colonies`, `relation`, `count`, `log10`, `poisson`, `confirmation` and `mpn`."""
    readings, document = _readings(page, portions), counting.document
    page.heading("Counts, and their own uncertainties in log₁₀ units")
    page.paragraph(
        "The count is ΣC / (V (n₁ + 0.1 n₂)) over the countable plates, times the confirmed share and the "
        "dilution factor. Where none is found or confirmed (<), one is counted; with only TNTC (>), the most "
        "that a plate can have. u Poisson is 0.4343 / √ΣC (7.2); u confirmation follows 7.3."
    )
    counted = dict.fromkeys("MPN" if portion.positive else "CFU" for portion in portions)
    table = Table(
        page,
        "Portion",
        colonies="ΣC, or positive tubes",
        volume="V (n₁ + 0.1 n₂)",
        relation="Range",
        count=unit_of(" or ".join(counted), document.per, document.amount_unit),
        log10="log₁₀",
        poisson="u Poisson",
        confirmation="u confirmation",
        mpn="u MPN",
    )
    for portion, read in zip(portions, readings, strict=True):
        r = table.next()
        own = (_tubes if portion.positive else _plates)(r, read, counting)
        table.add(
            label_of(portion), log10=Formula(f'IF(ISNUMBER({r.count}),LOG10({r.count}),"{NONE}")'), **own
        )
    return table.rows


def _readings(page: Page, portions: Sequence[CountedPortion]) -> list[Read]:
    plates = [portion.plates for portion in portions]
    first, second = (max(1, *(len(pair[i]) for pair in plates)) for i in range(2))
    page.heading("Readings")
    page.header(
        "Portion",
        "Dilution factor",
        *(f"Plate {i + 1}" for i in range(first)),
        *(f"Next dilution, plate {i + 1}" for i in range(second)),
        "Colonies tested",
        "Confirmed",
    )
    found = []
    for portion, pair in zip(portions, plates, strict=True):
        counts: list[Content] = []
        for listed, width in zip(pair, (first, second), strict=True):
            counts += ["TNTC" if count is None else count for count in listed]
            counts += [None] * (width - len(listed))
        if portion.positive:
            counts[0] = "see Tubes"
        row = page.row(
            label_of(portion), dilution_factor(portion.dilution), *counts, portion.tested, portion.confirmed
        )
        found.append(Read(row[1], across(row[2 : 2 + first]), across(row[2 + first : -2]), *row[-2:]))
    return found


def _tubes(r: Row, read: Read, counting: Counting) -> dict[str, Content]:
    solved = next(counting.tubes)
    return {
        "colonies": Formula(f"SUM({across(solved.positive)})"),
        "relation": solved.relation,
        "count": Formula(f"{solved.mpn}*{read.dilution}*{counting.per}"),
        "mpn": solved.u_log10,
    }


def _plates(r: Row, read: Read, counting: Counting) -> dict[str, Content]:
    first, second, tested = read.first, read.second, read.tested
    both, confirmed = f"{first},{second}", f"MAX({read.confirmed},1)"
    disagree = (
        f"OR(AND({r.colonies}=0,COUNTA({both})>COUNT({both})),"
        f"AND(COUNTA({second})>COUNT({second}),SUM({first})>0))"
    )
    none = f"OR({r.colonies}=0,AND({tested}>0,{read.confirmed}=0))"
    at_least = f"{counting.most_colonies}/{counting.volume}*IF(COUNTA({second})>0,10,1)"
    density = f"MAX({r.colonies},1)*IF({tested}>0,{confirmed}/{tested},1)/{r.volume}"
    count = f'IF({r.relation}=">",{at_least},{density})*{read.dilution}*{counting.per}'
    variance = (
        f"({confirmed}+0.5)*({tested}-{confirmed}+0.5)*{tested}^2/(({tested}+1)^2*({tested}+2)*{confirmed}^2)"
    )
    return {
        "colonies": Formula(f"SUM({both})"),
        "volume": Formula(f"{counting.volume}*(COUNT({first})+0.1*COUNT({second}))"),
        "relation": Formula(f'IF({r.volume}=0,">",IF({disagree},"{DISAGREE}",IF({none},"<","=")))'),
        "count": Formula(f'IF({r.relation}="{DISAGREE}","{NONE}",{count})'),
        "poisson": Formula(f'IF({has_uncertainty(r)},{LOG10_E}/SQRT(MAX({r.colonies},1)),"{NONE}")'),
        "confirmation": Formula(
            f'IF(AND({has_uncertainty(r)},{tested}>0),{LOG10_E}*SQRT({variance}),"{NONE}")'
        ),
    }


def has_uncertainty(count: Row) -> str:
    return f'OR({count.relation}="=",{count.relation}="<")'


class Scatter(NamedTuple):
    """`u` is `s`, or `s` corrected."""

    u: Cell
    s: Cell
    dof: Cell


def by_sample(portions: Sequence[CountedPortion]) -> list[CountedPortion]:
    """A sample's portions together, so that no formula has to look for the user's name of it."""
    places = {name: place for place, name in enumerate(dict.fromkeys(p.sample for p in portions))}
    return sorted(portions, key=lambda portion: places[portion.sample])


def write_samples(
    page: Page, portions: Sequence[CountedPortion], counts: Sequence[Row], fewest: Cell
) -> Table:
    page.heading("Portions that are used")
    used = Table(page, "Portion", y="log₁₀, or why not", own="Σ of its own u²")
    for portion, c in zip(portions, counts, strict=True):
        least, what = (FEWEST_POSITIVE_TUBES, "tubes") if portion.positive else (fewest, "colonies")
        no_count = f'IF({c.relation}="<","nothing found",IF({c.relation}=">","too numerous","{DISAGREE}"))'
        y = f'IF({c.relation}="=",IF({c.colonies}<{least},"too few {what}",{c.log10}),{no_count})'
        used.add(label_of(portion), y=Formula(y), own=Formula(f"SUMSQ({c.poisson.to(c.mpn)})"))
    page.heading("Samples")
    page.paragraph("A sample with fewer than two portions that can be used adds nothing.")
    samples = Table(page, "Sample", n="Portions used", squares="Σ(y − mean)²", own="Σ of their own u²")
    for name, group in groupby(zip(portions, used.rows, strict=True), key=lambda pair: pair[0].sample):
        rows, r = [row for _, row in group], samples.next()
        y = column_of(rows, "y")
        samples.add(
            name,
            n=Formula(f"IF(COUNT({y})>1,COUNT({y}),0)"),
            squares=Formula(f"IF({r.n}=0,0,DEVSQ({y}))"),
            own=Formula(f"IF({r.n}=0,0,SUMPRODUCT(ISNUMBER({y})*{column_of(rows, 'own')}))"),
        )
    return samples


def write_scatter(
    page: Page, samples: Table, figures: PortionStudy, corrected: bool, matrix: float
) -> Scatter:
    """`matrix` is the matrix uncertainty that a correction takes out besides the counts' own terms."""
    n = samples.span("n")
    page.steps("Standard uncertainty")
    dof = page.step(
        "Degrees of freedom ν", Formula(f'SUM({n})-COUNTIF({n},">0")'), "Σ(portions − 1)", Figure(figures.dof)
    )
    pooled = Formula(f"SQRT(SUM({samples.span('squares')})/{dof})")
    s = page.step("s", pooled, "Pooled. For pairs it is √(Σ(yA − yB)² / 2n) (5.2.2)", Figure(figures.s))
    if not corrected:
        return Scatter(page.step("u", s, "Not corrected", Figure(figures.u)), s, dof)
    mean, how = f"SUM({samples.span('own')})/SUM({n})", "The mean of the portions’ own u²"
    if matrix:
        mean += f"+{page.step('Matrix uncertainty of these portions', matrix, 'As stated')}^2"
        how += ", plus the matrix u²"
    unwanted = page.step("Unwanted variance", Formula(mean), how, Figure(figures.unwanted_variance))
    less = Formula(f"IF({unwanted}<{s}^2,SQRT({s}^2-{unwanted}),{s})")
    how = "√(s² − unwanted variance), or s if that leaves nothing (Annex D)"
    return Scatter(page.step("u", less, how, Figure(figures.u)), s, dof)
