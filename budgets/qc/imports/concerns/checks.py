"""Running every check on one reading of a table."""

from collections.abc import Iterable, Sequence

from budgets.qc.imports.concerns.concern import ALL, Concern, Reading
from budgets.qc.imports.concerns.mixed_levels import mixed_levels, unlike_columns
from budgets.qc.imports.concerns.pt_columns import pt_columns_misfit
from budgets.qc.imports.concerns.unused import (
    other_results,
    statistics_kept,
    unread_rows,
    unused_analytes,
    unused_signs,
    unused_units,
)

# An earlier check's cause also shows in the later ones, and is said only once.
_CAUSES_OF_LEVELS = (unused_units, unused_analytes, unlike_columns, statistics_kept)
_OTHERS = (other_results, unused_signs, pt_columns_misfit, unread_rows)


def concerns_about(reading: Reading, accept: Sequence[str]) -> list[Concern]:
    """Those that are accepted too, so that a page can go on showing them."""
    if ALL in accept:
        return []
    causes = [concern for check in _CAUSES_OF_LEVELS for concern in check(reading)]
    if not any(concern.is_proven and not concern.is_accepted(accept) for concern in causes):
        named = {concern.column: concern for concern in causes}
        for concern in mixed_levels(reading):
            earlier = named.get(concern.column)
            if not earlier or (concern.is_proven and not earlier.is_accepted(accept)):
                causes = [*(each for each in causes if each is not earlier), concern]
    return [*causes, *(concern for check in _OTHERS for concern in check(reading))]


def stopping(concerns: Iterable[Concern], accept: Sequence[str], mapping_is_given: bool) -> list[Concern]:
    """A mapping that the caller gave is trusted, unless the data prove it wrong."""
    return [c for c in concerns if not c.is_accepted(accept) and (c.is_proven or not mapping_is_given)]


def lasting(accept: Iterable[str]) -> list[str]:
    """The accepted concerns that hold for the next file too: those about what a column means.

    The others are about this file's rows, and the next file may have another fault under the same name.
    """
    about_columns = ("result-column", "unlike-columns:", "unused-analyte:", "pt-columns:", "rows-left-out:")
    return [each for each in accept if each.startswith(about_columns)]


def warnings_of(
    reading: Reading, concerns: list[Concern], stopped: list[Concern], accept: Sequence[str]
) -> list[str]:
    """What is said without stopping the import."""
    passed = [c for c in concerns if c not in stopped and not c.is_accepted(accept)]
    warnings = [f"{c.message} {c.remedy}" for c in passed if c.code != "result-column"]  # the caller has said
    numbers = reading.table.row_numbers
    if hidden := set(reading.table.hidden_rows):
        hidden &= {numbers[at] for results in reading.series for at in results.positions}
    if hidden:
        rows = ", ".join(map(str, sorted(hidden)[:5])) + ", …" * (len(hidden) > 5)
        warnings.append(
            f"Rows that the sheet hides are imported too: {rows}. If they were hidden because they are "
            "wrong, delete them in the file."
        )
    return warnings
