"""From each bottle's reading to per cent degradation, day by day."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from budgets.approaches.assays.closed_bottle.report import BOTTLES
from budgets.rendering.workbook.sheets import (
    Book,
    Cell,
    Content,
    Figure,
    Formula,
    Page,
    Row,
    Table,
    column_of,
)
from labmu.metrology.assays.closed_bottle import Document, Result
from labmu.metrology.assays.closed_bottle.degradation import SUBSTANCES


class Series(NamedTuple):
    """One kind of bottle, by day. `means` are the blank's depletions, and the others' degradations."""

    start: Cell
    bottles: dict[int, list[Row]]
    means: dict[int, Cell]


def write_series(book: Book, document: Document, result: Result) -> dict[str, Series]:
    page = book.page("Bottles", "From each reading to per cent degradation")
    if document.basis == "DOC":
        page.paragraph(
            "Degradation is the fall in DOC divided by the flask’s DOC on day 0, "
            "both after subtracting the blank. "
            "A flask starts from its own reading on day 0, or else from that day’s mean."
        )
    else:
        page.paragraph(
            "Degradation is the oxygen used, minus that used by the blank, divided by the oxygen demand. "
            "A bottle is used up by its reading, so each starts from the mean of day 0."
        )
    present = [bottle for bottle in BOTTLES if getattr(result, bottle)]
    demands = (
        {}
        if document.basis == "DOC"
        else _demands(page, document, {s for b in present for s in SUBSTANCES[b]})
    )
    page.heading("Blank")
    start, bottles = _bottles(page, document, "blank", None, "")
    page.gap()
    page.header("Day", "Mean depletion")
    means = {day: page.row(f"Day {day}", _mean(rows, "depletion"))[1] for day, rows in bottles.items() if day}
    series = {"blank": Series(start, bottles, means)}
    for bottle in present:
        page.heading(BOTTLES[bottle])
        demand = "+".join(str(demands[substance]) for substance in SUBSTANCES[bottle] if demands)
        start, bottles = _bottles(page, document, bottle, series["blank"], demand)
        page.gap()
        page.header("Day", "Mean degradation (%)", "LabMU")
        means = {
            d.day: page.row(f"Day {d.day}", _mean(bottles[d.day], "degradation"), Figure(d.mean))[1]
            for d in getattr(result, bottle)
        }
        series[bottle] = Series(start, bottles, means)
    return series


def _mean(rows: list[Row], key: str) -> Formula:
    return Formula(f"AVERAGE({column_of(rows, key)})")


def _demands(page: Page, document: Document, needed: set[str]) -> Mapping[str, Cell]:
    page.heading("Substances")
    titles = {"concentration": "Concentration (mg/L)", "each": f"{document.basis} (mg/mg)"}
    table, demands = Table(page, "Substance", **titles, demand="Oxygen demand (mg/L)"), {}
    for substance, name, concentration, each in (
        ("test", document.substance, document.concentration, document.oxygen_demand),
        (
            "reference",
            document.reference_substance,
            document.reference_concentration,
            document.reference_oxygen_demand,
        ),
    ):
        if substance in needed:
            r, label = table.next(), ": ".join(filter(None, (BOTTLES[substance], name)))
            table.add(
                label, concentration=concentration, each=each, demand=Formula(f"{r.concentration}*{r.each}")
            )
            demands[substance] = r.demand
    return demands


def _bottles(
    page: Page, document: Document, bottle: str, blank: Series | None, demand: str
) -> tuple[Cell, dict[int, list[Row]]]:
    """The mean of day 0, and the rows by day. `demand` is empty for DOC."""
    is_doc = document.basis == "DOC"
    titles = {
        "value": f"{'DOC' if is_doc else 'Oxygen'} (mg/L)",
        "start": "At the start",
        "depletion": "Depletion",
    }
    titles |= {"blank": "The blank’s", "degradation": "Degradation (%)"} if blank else {}
    table = Table(page, "Day and replicate", **titles)
    days: dict[int, list[Row]] = defaultdict(list)
    flasks: dict[str, list[str]] = defaultdict(list)
    for reading in sorted((r for r in document.readings if r.bottle == bottle), key=lambda r: r.day):
        r, label = table.next(), ", ".join(filter(None, (f"Day {reading.day}", reading.replicate)))
        derived: dict[str, Content] = {}
        if not reading.day:
            flasks[reading.replicate].append(str(r.value))
        else:
            own = flasks.get(reading.replicate) if is_doc else None
            derived["start"] = (
                Formula(f"AVERAGE({','.join(own)})")
                if own and len(own) < len(days[0])
                else _mean(days[0], "value")
            )
            derived["depletion"] = Formula(f"{r.start}-{r.value}")
        if reading.day and blank:
            degradable = demand or f"{r.start}-{blank.start}"
            derived["blank"] = blank.means[reading.day]
            derived["degradation"] = Formula(f"({r.depletion}-{r.blank})/({degradable})*100")
        days[reading.day].append(table.add(label, value=reading.value, **derived))
    return page.row("Mean of day 0", _mean(days[0], "value"))[1], dict(days)
