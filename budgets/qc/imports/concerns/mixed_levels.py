"""Results of one series that fall into levels: by an ignored column or block, or by their own columns."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import accumulate, pairwise
from statistics import fmean, median

from budgets.models import Series
from budgets.qc.imports.concerns.concern import Concern, Reading, Results, listed
from budgets.qc.imports.id_groups import stem
from budgets.qc.imports.levels import Level, two_levels
from budgets.qc.imports.roles import heading_words
from budgets.rendering.figures import significant
from labmu.metrology.schema import LARGEST
from labmu.metrology.top_down.provenance import CONTEXT_FIELDS
from labmu.tables import Column
from labmu.tables.cells import cell_text
from labmu.tables.vocabulary import names_a_quantity, names_a_sample

_MOST_NUMBERS = 12  # a column with more different numbers is a measurement, and names no groups
# A control’s lots are pooled, and the other differences belong in the scatter.
_MAY_DIFFER = ("analyst", "control_lot", "reagent_lot")
_NOT_SPLITTING = ("sample", *(name for name in CONTEXT_FIELDS if name not in _MAY_DIFFER), "external_id")
_NAMES_A_LEVEL = re.compile(r"\b(lot|batch|charge|level|lvl|month|year|period)\b")
_Kind = Series.Kind


def mixed_levels(reading: Reading) -> Iterator[Concern]:
    series = [(each, *_comparable(each)) for each in reading.series if each.kind != _Kind.PROFICIENCY]
    named = [c for c in (*reading.with_role(*_NOT_SPLITTING), *reading.unused()) if _may_name_groups(c)]
    for column in named:
        for keys in _groupings(column):
            if found := _first_with_levels(series, keys):
                yield _about_column(reading, column, *found)
                return
    numbers = reading.table.row_numbers
    blocks = list(accumulate((b - a > 1 for a, b in pairwise(numbers)), initial=0))
    if blocks[-1] and (found := _first_with_levels(series, blocks)):
        results, low, high = found
        starts = sorted(numbers[blocks.index(level.key)] for level in (low, high))  # type: ignore[arg-type]
        where = f"in the blocks that begin in rows {starts[0]} and {starts[1]}"
        message = f"{_fall_apart(results)}, {where}: {_centres(results, low, high)}."
        remedy = "Give each block a title that names its analyte or sample, or import the blocks one by one."
        yield Concern("levels", "", message, remedy, "accept", is_proven=_is_proven(*found))
    else:
        yield from _different_samples(reading, series)


def _comparable(results: Results) -> tuple[list[int], list[float]]:
    """Positions and values that should all be at one level: a spike's recovery, a replicate over its mean."""
    pairs = [
        (at, row) for at, row in zip(results.positions, results.rows, strict=True) if row.value is not None
    ]
    pairs = [(at, row) for at, row in pairs if abs(row.value) < LARGEST]
    if results.kind == _Kind.SPIKE:
        return [at for at, _ in pairs], [(row.value - (row.unspiked or 0)) / row.added for _, row in pairs]
    if results.kind != _Kind.REPLICATES:
        return [at for at, _ in pairs], [row.value for _, row in pairs]
    groups = defaultdict(list)
    for at, row in pairs if len(results.columns) == 1 else ():
        groups[row.group].append((at, row.value))
    means = {label: fmean(value for _, value in group) for label, group in groups.items() if len(group) > 1}
    ratios = [(at, value / mean) for label, mean in means.items() if mean for at, value in groups[label]]
    return [at for at, _ in ratios], [ratio for _, ratio in ratios]


def _may_name_groups(column: Column) -> bool:
    distinct = len(set(column.values))
    if column.type == "number":
        return 1 < distinct <= _MOST_NUMBERS and not names_a_quantity(column.name)
    return column.type == "text" and distinct > 1


def _groupings(column: Column) -> Iterator[Sequence[Hashable]]:
    """By its entries, and by what is left of them without their running numbers."""
    distinct = set(column.values)
    if column.type == "text":
        stems = {text: text and stem(text) for text in distinct}
        if 1 < len(set(stems.values())) < len(distinct):
            yield [stems[text] for text in column.values]
    if len(distinct) < len(column.values):
        yield column.values


def _first_with_levels(
    series: list[tuple[Results, list[int], list[float]]], keys: Sequence[Hashable]
) -> tuple[Results, Level, Level] | None:
    for results, positions, values in series:
        own = [keys[at] for at in positions]
        if 1 < len(set(own)) < len(own) and (levels := two_levels(own, values)):
            return results, *levels
    return None


def _about_column(reading: Reading, column: Column, results: Results, low: Level, high: Level) -> Concern:
    names = [cell_text(level.key) if level.key is not None else "(empty)" for level in (low, high)]  # type: ignore[arg-type]
    message = f"{_fall_apart(results)} that follow “{column.name}”, such as {listed(names)}"
    message += f": {_centres(results, low, high)}."
    is_proven = _is_proven(results, low, high)
    if "*" in "".join(names):
        remedy = "Sort the rows by their IDs, with one rule for each level."
        return Concern("levels", column.name, message, remedy, "rules", {column.name: "sample"}, is_proven)
    if reading.mapping.get(column.name) == "matrix":
        remedy = "Give each of these matrices a budget or a series of its own, and do not group them."
        return Concern("levels", column.name, message, remedy, is_proven=is_proven)
    roles = set(reading.mapping.values())
    is_sample = reading.mapping.get(column.name) == "sample" or names_a_sample(column.name)
    likely = (
        ("control", "sample_type")
        if is_sample or _NAMES_A_LEVEL.search(heading_words(column)) or roles & {"analyte", "analyte_value"}
        else ("analyte", "control")
    )
    names_a_lot = re.search(r"\b(lot|charge)\b", heading_words(column)) and "control_lot" not in roles
    if names_a_lot and results.kind == _Kind.CONTROL and not is_proven:
        remedy = (
            "If it is the control’s lot, import it as “Control lot” (control_lot), to pool s within lots."
        )
        return Concern("levels", column.name, message, remedy, fix={column.name: "control_lot"})
    role = next((role for role in likely if role in reading.offered and role not in roles), None)
    if not role:
        remedy = "Import the rows of each level on their own."
        return Concern("levels", column.name, message, remedy, is_proven=is_proven)
    remedy = f"Import that column as “{reading.offered[role]}” ({role}), so that each gets its own series."
    return Concern("levels", column.name, message, remedy, fix={column.name: role}, is_proven=is_proven)


def _fall_apart(results: Results) -> str:
    return f"The results for “{results.name}” fall into levels"


def _centres(results: Results, low: Level, high: Level) -> str:
    if results.kind == _Kind.REPLICATES:
        return f"within one sample, they differ {significant(high.centre / (low.centre or 1e-9), 2)}-fold"
    scale, unit = (100, " % recovery") if results.kind == _Kind.SPIKE else (1, "")
    return f"about {significant(scale * low.centre)} and {significant(scale * high.centre)}{unit}"


def _is_proven(results: Results, low: Level, high: Level) -> bool:
    """Readings may be of anything, and recoveries of several matrices may be pooled on purpose."""
    is_clear = min(low.dof, high.dof) >= 1 and low.centre > 0 and high.centre > 1.5 * low.centre
    return is_clear and results.kind in (_Kind.CONTROL, _Kind.REPLICATES)


def _different_samples(
    reading: Reading, series: list[tuple[Results, list[int], list[float]]]
) -> Iterator[Concern]:
    """One run in which no ID recurs has no levels to compare, but is no control's series either."""
    for column in reading.with_role("sample"):
        for results, positions, values in series:
            ids = [column.values[at] for at in positions]
            are_blanks = all("blank" in str(sample).casefold() for sample in ids)
            if results.kind != _Kind.CONTROL or len(set(ids)) < 2 or are_blanks:
                continue
            middle = median(values)
            far = [value for value in values if not middle / 2 <= value <= 2 * middle]
            if middle > 0 and 4 * len(far) >= len(values) and max(values) > 4 * max(min(values), 0):
                span = f"from {significant(min(values))} to {significant(max(values))}"
                message = f"The results for “{results.name}” are of different samples, such as "
                message += f"{listed(ids, 2)}, and run {span}."
                remedy = "A control’s series is of one material. Sort the rows by their IDs, with rules."
                yield Concern("levels", column.name, message, remedy, "rules", {column.name: "sample"})
                return


def unlike_columns(reading: Reading) -> Iterator[Concern]:
    """Replicates side by side agree with one another. A concentration and its intensity do not."""
    columns = [column for column in reading.with_role("value") if column.type == "number"]
    for other in columns[1:]:
        cells = zip(columns[0].values, other.values, strict=True)
        ratios = sorted(b / a for a, b in cells if a and b and a > 0 and b > 0)
        if not ratios:
            continue
        middle = ratios[len(ratios) // 2]
        nearest = ratios[len(ratios) // 10] if middle > 1 else ratios[-1 - len(ratios) // 10]
        factor = max(nearest, 1 / nearest) if (nearest > 1) == (middle > 1) and nearest else 1
        if factor > (1.1 if _never_overlap(columns[0], other) else 1.3 if len(ratios) > 4 else 3):
            both = f"“{columns[0].name}” and “{other.name}” would be pooled as replicates"
            message = f"{both}, but they differ about {significant(max(middle, 1 / middle), 2)}-fold."
            remedy = "Import only the column of results, or each analyte’s column in its own series."
            is_proven = factor > 3 and len(ratios) > 2
            fix = {column.name: "analyte_value" for column in columns}
            if reading.with_role("analyte") or any(names_a_quantity(column.name) for column in columns):
                fix = {other.name: ""}
            yield Concern("unlike-columns", other.name, message, remedy, fix=fix, is_proven=is_proven)
            return


def _never_overlap(first: Column, second: Column) -> bool:
    """Whether the gap between their values is wider than the span of either."""
    low, high = sorted(sorted(x for x in column.values if x is not None) for column in (first, second))
    return min(len(low), len(high)) > 2 and high[0] - low[-1] > max(low[-1] - low[0], high[-1] - high[0])
