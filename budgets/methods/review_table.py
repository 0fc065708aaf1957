"""The table in which a method is reviewed: a row for each analyte and range, sorted and filtered."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from budgets.methods.figures import Figures, RangeFigures, changes_of
from budgets.methods.overview import Standing

NOTABLE_CHANGE = 0.2


class Line(NamedTuple):
    """One range, as printed. `earlier` is the U in force, or the U before a change."""

    label: str
    n: str
    u_rw: str
    u_bias: str
    U: str
    default: str = ""
    earlier: str = ""
    change: str = ""
    is_notable: bool = False
    target: str = ""
    misses_target: bool = False


def lines_of(figures: Figures, earlier: Figures | None) -> list[Line]:
    """None for a budget with no U, and a single one for a model or a curve."""
    in_full = earlier.U if earlier else ""
    if not figures.shown_ranges:
        return [] if figures.lacks else [Line("", "", "", "", figures.U, earlier=in_full)]
    lines = []
    for i, (part, change) in enumerate(zip(figures.ranges, changes_of(figures, earlier), strict=True)):
        was = _as_it_was(earlier.ranges[i], part) if earlier and change is not None else in_full * (i == 0)
        per_cent = "" if change is None else f"{round(100 * change):+} %".replace("-", "−").replace("+0", "0")
        sizes = part.printed(part.u_rw), part.printed(part.u_bias), part.U_text, part.default_text
        verdicts = abs(change or 0) > NOTABLE_CHANGE, part.target, part.fit_for_purpose is False
        lines.append(Line(part.label, f"{part.n:,}", *sizes, was, per_cent, *verdicts))
    return lines


def _as_it_was(then: RangeFigures, now: RangeFigures) -> str:
    """With the default U if results got that, and with its bounds if they have moved."""
    bounds = f" ({then.label[:1].lower()}{then.label[1:]})" * ((then.start, then.to) != (now.start, now.to))
    return then.U_text + f", reports {then.default_text}" * bool(then.default) + bounds


@dataclass(frozen=True)
class Row:
    standing: Standing
    name: str
    lines: list[Line]

    @property
    def url(self) -> str:
        return (self.standing.budget or self.standing.method).get_absolute_url()

    @property
    def tick(self) -> str:
        """What ticking it is usually for. Empty if nothing can be done with it."""
        own = self.standing
        if own.pending:
            return "Approve" if own.state == "in-review" else ""
        if own.state == "approved" or (own.approved and own.figures.lacks):
            return "Review"
        return "" if own.figures.lacks else "Submit"

    @property
    def largest_change(self) -> float:
        return max(
            (abs(x or 0) for x in changes_of(self.standing.figures, self.standing.in_force)), default=0
        )

    def largest(self, figure: str) -> float:
        """Of its relative ranges, since absolute ones cannot be compared between analytes."""
        ranges = self.standing.figures.ranges
        return max((getattr(each, figure) or 0 for each in ranges if each.basis == "relative"), default=0)


ORDERS: dict[str, Callable[[Row], Any]] = {
    "analyte": lambda row: row.name.casefold(),
    "u_rw": lambda row: -row.largest("u_rw"),
    "u_bias": lambda row: -row.largest("u_bias"),
    "U": lambda row: -row.largest("U"),
    "change": lambda row: -row.largest_change,
    "findings": lambda row: (-len(row.standing.figures.serious), -len(row.standing.figures.findings)),
    "state": lambda row: row.standing.state,
}
FILTERS: dict[str, tuple[str, Callable[[Row], bool]]] = {
    "serious": ("Serious finding", lambda row: bool(row.standing.figures.serious)),
    "flagged": ("Flagged", lambda row: row.standing.is_flagged),
    "target": ("Above the target", lambda row: any(line.misses_target for line in row.lines)),
    "default": (
        "Above the default U",
        lambda row: any(each.code == "default-exceeded" for each in row.standing.figures.findings),
    ),
    "changed": ("U changed by over 20 %", lambda row: row.largest_change > NOTABLE_CHANGE),
    "edited": ("Edited by hand", lambda row: row.standing.is_edited),
    **{
        state: (state.replace("-", " ").capitalize(), lambda row, state=state: row.standing.state == state)
        for state in ("unfinished", "draft", "in-review", "returned", "approved")
    },
}


def rows_of(standings: Sequence[Standing]) -> list[Row]:
    has_matrices = len({each.method.matrix for each in standings}) > 1
    return [
        Row(
            each,
            each.analyte + f", {each.method.matrix}" * has_matrices,
            lines_of(each.figures, each.in_force),
        )
        for each in standings
    ]


def counts_of(rows: Sequence[Row]) -> list[tuple[str, str, int]]:
    """The key, label and number of rows of each filter that would leave any."""
    counted = ((key, label, sum(map(keeps, rows))) for key, (label, keeps) in FILTERS.items())
    return [each for each in counted if each[2]]


def chosen_rows(rows: Sequence[Row], search: str, show: str, order: str) -> list[Row]:
    """An `order` that starts with a minus sign is reversed. An unknown filter or order is passed over."""
    words, keeps = search.casefold().split(), FILTERS.get(show, ("", bool))[1]
    chosen = [row for row in rows if keeps(row) and all(word in row.name.casefold() for word in words)]
    key = ORDERS.get(order.removeprefix("-"))
    return sorted(chosen, key=key, reverse=order.startswith("-")) if key else chosen
