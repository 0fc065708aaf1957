"""PT columns whose figures do not fit their roles."""

import re
from collections.abc import Iterator
from statistics import median

from budgets.models import Series
from budgets.qc.imports.concerns.concern import Concern, Reading
from budgets.qc.imports.roles import heading_words, names_repeatability
from budgets.rendering.figures import significant
from labmu.tables import Column

_SIZES = {"u_assigned": "U_assigned", "s_R": "s_R_percent", "sigma_pt": "sigma_pt_percent", "U_result": ""}
_FEWEST_LABS = 5


def pt_columns_misfit(reading: Reading) -> Iterator[Concern]:
    rows = [row for each in reading.series if each.kind == Series.Kind.PROFICIENCY for row in each.rows]
    if not (rows := [row for row in rows if row.assigned > 0]):
        return

    def concern(role: str, what: str, is_proven: bool = False) -> Concern:
        (column,) = reading.with_role(role, _SIZES.get(role) or role)[:1] or reading.with_role(
            "sigma_pt", "sigma_pt_percent"
        )
        message = (
            f"“{column.name}” was taken for “{reading.offered[reading.mapping[column.name]]}”, but {what}."
        )
        fix = {} if role == "value" else {column.name: ""}
        return Concern("pt-columns", column.name, message, "Check the mapping.", fix=fix, is_proven=is_proven)

    ratios = [row.result / row.assigned for row in rows]
    if 2 * sum(not 0.5 <= ratio <= 2 for ratio in ratios) > len(ratios):
        is_proven = len(rows) > 2 and not any(0.2 <= ratio <= 5 for ratio in ratios)
        yield concern(
            "value", f"it is about {significant(median(ratios), 2)} times the assigned value", is_proven
        )
        return
    for column, doubt in _unclear_headings(reading):
        label = reading.offered[reading.mapping[column.name]]
        message = f"“{column.name}” was taken for “{label}”, but {doubt}."
        yield Concern("pt-columns", column.name, message, "Check the mapping.", fix={column.name: ""})
        return
    for role in _SIZES:
        sizes = [size / row.assigned for row in rows if (size := getattr(row, role)) is not None]
        if sizes and median(sizes) > 0.7:
            yield concern(role, "it is about as large as the assigned value, or larger")
    spreads = [row for row in rows if row.s_R]
    if 2 * sum(row.s_R < max(row.u_assigned or 0, (row.sigma_pt or 0) / 4) for row in spreads) > len(spreads):
        yield concern(
            "s_R", "beside the other figures it is too small to be the scatter between laboratories"
        )
    elif len(spreads) > 2 and median(abs(row.result - row.assigned) / row.s_R for row in spreads) > 3:
        yield concern("s_R", "most results lie over 3 times as far from their assigned value")
    counts = [row.participants for row in rows if row.participants]
    if (
        counts
        and median(counts) < _FEWEST_LABS
        and heading_words(reading.with_role("participants")[0]) in ("n", "p", "anzahl")
    ):
        yield concern("participants", f"{median(counts):g} looks more like a number of replicates")


def _unclear_headings(reading: Reading) -> Iterator[tuple[Column, str]]:
    """Columns whose headings have a second meaning, which their figures cannot rule out."""
    (result,), names = reading.with_role("value"), [column.name for column in reading.table.columns]
    units = {result.unit, *(unit for column in reading.with_role("unit") for unit in column.values)}
    for column in reading.with_role("u_assigned", "U_assigned", "U_result"):
        if re.search(r"(?<!95)(?<!95 )%", column.name) and "%" not in units:
            yield column, "it is in %, and the results are not. Give it in the unit of the results"
    for column in reading.with_role("u_assigned", "U_assigned"):
        is_bare = re.fullmatch(r"(expanded )?(uncertainty|u|±)( k \d)?", heading_words(column))
        if is_bare and names.index(column.name) == names.index(result.name) + 1:
            yield column, "it stands beside your result, so it may be your own uncertainty"
    for column in reading.with_role("s_R"):
        if names_repeatability(column):
            yield column, "a small r usually means the repeatability within one laboratory"
        elif re.fullmatch(r"reproducibility( limit)?( r)?", heading_words(column)):
            yield column, "it may be the reproducibility limit R, which is 2.8 times as large"
