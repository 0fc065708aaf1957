"""Names that stand to the left of their columns, as when a printed report with merged cells is exported."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from labmu.tables.cells import Row
from labmu.tables.layouts.heading_rows import HeadingRows
from labmu.tables.layouts.names import UNIT
from labmu.tables.layouts.row_kinds import used_columns
from labmu.tables.shape import filled
from labmu.tables.vocabulary import names_a_result


def realigned(headings: HeadingRows, sample: list[Row], rows: Iterable[Row]) -> HeadingRows | None:
    """The headings, moved to their columns.

    None unless the result's column is empty, and there are as many names as columns with cells.
    """
    named = [place for place, name in enumerate(headings.names) if name]
    results = {place for place in named if names_a_result(headings.names[place])}
    if not results or headings.lower or any(headings.units) or results & used_columns(sample):
        return None
    counts = Counter(place for row in rows if filled(row) > 2 for place in used_columns([row]))
    most = max(counts.values(), default=0)
    used = {place for place, count in counts.items() if 2 * count > most}  # flags are rare, and unnamed
    units = headings.unit_columns.difference(named)
    places = sorted(used - units)
    if results & counts.keys() or len(places) != len(named) or any(map(int.__lt__, places, named)):
        return None
    moved = {to: headings.names[place] for place, to in zip(named, places, strict=True)}
    names = [moved.get(place, UNIT * (place in units)) for place in range(headings.width)]
    return replace(headings, names=names, upper=[])
