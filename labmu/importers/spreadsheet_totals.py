"""Separating a spreadsheet's sources from its totals.

A total taken for a source would make U 41 % too large.
"""

import re
from typing import NamedTuple

from labmu.importers.divisors import shape_of
from labmu.importers.draft import Draft
from labmu.importers.spreadsheet_rows import SourceRow
from labmu.refusal import Refusal

_TOTAL = re.compile(
    r"(?i)(relative )?(expanded|coverage|effective deg|kombiniert|erweitert|u_?c\b"
    r"|combined(\W*$|\W+(standard|std|rel|meas|unc|var|u_?c?\b))"
    r"|incertitude([ -]type)? (combinée|composée|élargie)|incertidumbre( típica)? (combinada|expandida)"
    r"|(total|overall|sum|result)(\W*$| unc| of squares))"
)
# No source has such a name, whatever its other cells hold.
_ONLY_A_TOTAL = re.compile(r"(?i)((sub|grand)[ -]?)?(totals?|sum|summe|somme|suma|gesamt)\W*")
_COMBINED = re.compile(
    r"(?i)((combined( standard| std\.?)? uncertainty|kombinierte (standard|mess)*unsicherheit)\W*(u_?c?\W*)?"
    r"|u_?c\W*)(\(.*\))?"
)
# These could be sources too, so they are totals only at the foot of the table.
_SYMBOL_OF_A_TOTAL = re.compile(r"(U_?(95|exp)?|k)(\W.*)?")


class Sorted(NamedTuple):
    """The rows, sorted into sources and totals.

    `combined` is named as the sheet's u. `result` is a closing row that is written unlike the sources.
    """

    sources: list[SourceRow]
    combined: SourceRow | None
    result: SourceRow | None


def sort_rows(rows: list[SourceRow], draft: Draft) -> Sorted:
    kept: list[SourceRow] = []
    aside: list[SourceRow] = []
    combined = None
    for row in rows:
        if combined is None and _COMBINED.fullmatch(row.name[:100]):
            combined = row
        else:
            (aside if _is_no_source(row, combined is not None) else kept).append(row)
    while len(kept) > 2 and _SYMBOL_OF_A_TOTAL.fullmatch(kept[-1].name) and _is_bare(kept[-1], kept[:1]):
        aside.append(kept.pop())
    result = kept.pop() if len(kept) > 2 and _is_bare(kept[-1], kept[:-1]) else None
    aside += [row for row in kept if not _is_sized(row)]
    for row in aside:
        if row.name:
            draft.note(f"{row.label}, is a total or has no size, and was ignored.")
    return Sorted([row for row in kept if _is_sized(row)], combined, result)


def is_named_like_a_total(row: SourceRow) -> bool:
    return bool(_TOTAL.match(row.name) or _SYMBOL_OF_A_TOTAL.fullmatch(row.name))


def _is_no_source(row: SourceRow, below_the_total: bool) -> bool:
    if _ONLY_A_TOTAL.fullmatch(row.name) or (below_the_total and is_named_like_a_total(row)):
        return True
    if _TOTAL.match(row.name):  # “Expanded uncertainty of the CRM” can be a source
        return not (row.has("value", "standard") and row.has("distribution", "divisor"))
    return not (_is_sized(row) or row.has("estimate", "contribution"))


def _is_sized(row: SourceRow) -> bool:
    # Figures in the name's cell show a line that was not split into cells.
    return row.has("value", "standard", "distribution", "divisor") or bool(re.search(r"[,;] ?±?\d", row.name))


def _is_bare(row: SourceRow, above: list[SourceRow]) -> bool:
    """Whether the row lacks cells that every source above it has."""
    marks = (
        ("divisor", "sensitivity") if row.has("distribution") else ("divisor", "sensitivity", "distribution")
    )
    sized = [each for each in above if _is_sized(each)]
    return not row.has(*marks) and _is_normal(row) and bool(sized) and all(each.has(*marks) for each in sized)


def _is_normal(row: SourceRow) -> bool:
    try:
        return shape_of(row.cells.get("distribution", "")) in (None, "normal")
    except Refusal:
        return False
