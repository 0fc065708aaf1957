"""Sorting a table's rows into series, and finding or making each series."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NoReturn

from budgets.models import Method, Series
from budgets.qc.imports.analyte_names import row_labels
from budgets.qc.imports.mapped import Mapped, OtherUnit, Unnamed
from budgets.qc.imports.plan import Choices, Origin, Part
from labmu.decimals import shift_point
from labmu.metrology.unit_spelling import places_between, units_differ
from labmu.refusal import Refusal
from labmu.tables import Column

MAX_SERIES = 1000
LONGEST_REMARK = 350  # of 500, which leaves room to note a conversion
_PT_FIGURES = ("result", "assigned", "u_assigned", "s_R", "sigma_pt", "U_result")
_IN_THE_ROWS_UNIT = ("value", "added", "unspiked", *_PT_FIGURES)


def split(
    mapped: Mapped,
    rows: Iterable[Any],
    choices: Choices,
    columns: Sequence[Column],
    unit: str,
    label: str = "",
) -> list[Part]:
    """Each row has its `position` in the table. `unit` and the analyte's `label` are the `columns`' own."""
    analytes, codes = row_labels(mapped), mapped.texts("method_code", 150)
    controls, units = _controls(mapped, choices), mapped.texts("unit", 100)
    parts: dict[str, Part] = {}
    seen: dict[tuple[tuple[str, ...], str], tuple[Part, str]] = {}
    for row in rows:
        at = row.position
        names, row_unit = key = (analytes[at], controls[at], codes[at]), units[at]
        if key not in seen:
            if "analyte" in mapped and not names[0]:
                mapped.refuse(row.position, "analyte", "This is empty. Name the analyte in every row.")
            if units_differ(unit, row_unit):
                message = f"This says {row_unit}, and a heading says {unit}. Correct one of them."
                mapped.refuse(row.position, "unit", message)
            written, given = label or names[0], row_unit or unit
            origin = Origin(mapped.analyte_names.get(written, written), *names[1:])
            part = parts.setdefault(str(origin).casefold(), Part(origin, "", written, columns))
            part.unit = part.unit or _unit_wanted(given, choices)
            differs = units_differ(part.unit, given)
            if differs and not (choices.convert_units and places_between(given, part.unit) is not None):
                _refuse_unit(mapped, row, given, part.unit)
            seen[key] = part, given if differs else ""
        part, other_unit = seen[key]
        part.rows.append(converted(row, other_unit, part.unit) if other_unit else row)
    return list(parts.values())


def _controls(mapped: Mapped, choices: Choices) -> list[str]:
    """A sample type names the rows that have no control's name. Only replicates mix their types."""
    controls = mapped.texts("control", 150)
    if "sample_type" not in mapped:
        return controls
    types = mapped.texts("sample_type", 150)
    if choices.kind == Series.Kind.REPLICATES and not choices.rules:
        spellings = {name.casefold(): name for name in types if name}
        types = [" and ".join(spellings[key] for key in sorted(spellings))[:150]] * mapped.size
    return [control or type_ for control, type_ in zip(controls, types, strict=True)]


def _unit_wanted(given: str, choices: Choices) -> str:
    own = choices.series.unit if choices.series and choices.convert_units else ""
    return own if own and places_between(given, own) is not None else given


def _refuse_unit(mapped: Mapped, row: Any, given: str, wanted: str) -> NoReturn:
    message = f"This is in {given}, and the series’ other results are in {wanted}."
    if column := _likely_analytes(mapped):
        remedy = (
            f"The unit follows “{column.name}”. If that names the analyte, import it as “Analyte” (analyte)."
        )
        raise Refusal("mapping", f"The results are in {wanted} and in {given}. {remedy}")
    if places_between(given, wanted) is None:
        mapped.refuse(row.position, "unit", f"{message} Give them all in one unit.")
    mapped.refuse(
        row.position, "unit", f"{message} Convert the units (convert_units), or correct the row.", OtherUnit
    )


def _likely_analytes(mapped: Mapped) -> Column | None:
    """A column that is left out, and whose recurring entries each have one unit."""
    if "analyte" in mapped or "analyte_value" in mapped:
        return None
    used, units = {c.name for columns in mapped.columns.values() for c in columns}, mapped.texts("unit", 100)
    for column in mapped.table.columns:
        entries = set(column.values) if column.type == "text" and column.name not in used else set()
        if 1 < len(entries) <= mapped.size / 2 and len({*zip(column.values, units, strict=True)}) == len(
            entries
        ):
            return column
    return None


def converted(row: Any, given: str, wanted: str) -> Any:
    """The remark keeps the unit as it came, and so does a censored result."""
    places = places_between(given, wanted) or 0
    figures = {n: shift_point(x, places) for n in _IN_THE_ROWS_UNIT if (x := getattr(row, n, None))}
    if not all(map(math.isfinite, figures.values())):
        raise Refusal(
            "file", f"A result in {given} is too large to convert. Check the table for a typing error."
        )
    row = row._replace(**figures, remark=f"{row.remark} (Converted from {given}.)".strip())
    if (censored := getattr(row, "censored", ""))[-1:].isdigit():
        return row._replace(censored=f"{censored} {given}"[:100])
    return row


def series_for(part: Part, choices: Choices, methods: list[Method], stored: list[Series]) -> Series:
    """Stored or new, and with the unit and method that it will have. Nothing is saved."""
    if choices.series:
        found = [series for series in stored if series.pk == choices.series.pk]
        if not found:
            raise Refusal("series", "This series has just been deleted or changed. Choose it again.")
        series = found[0]
    else:
        series = _by_name(part.origin, choices, _method(part.origin, choices.method, methods), stored)
    if series.kind != Series.Kind.RECOVERY and units_differ(unit := series.unit, part.unit):
        message = f"The table is in {part.unit}, and the series “{series}” in {unit}."
        if choices.series and places_between(part.unit, unit) is not None:
            raise OtherUnit(
                "file", f"{message} Convert the units (convert_units), or import them into a new series."
            )
        raise Refusal("file", f"{message} Give the results in {unit}, or import them into a new series.")
    series.unit = series.unit or part.unit
    return series


def series_before_split(mapped: Mapped, choices: Choices, stored: list[Series]) -> Series | None:
    """The series that such a table filled while the column that now names its one analyte was left out."""
    name = (choices.name or choices.file_name).casefold()
    splitting = [c.name for role in ("analyte", "control") for c in mapped.columns.get(role, ())]
    for series in stored:
        if series.name.casefold() == name and splitting and (last := series.imports.first()):
            before = last.answers.get("mapping", {})
            if not last.analyte and not last.control and before.get(splitting[0]) == "":
                return series
    return None


def _by_name(origin: Origin, choices: Choices, method: Method | None, stored: list[Series]) -> Series:
    name = ": ".join(filter(None, (choices.name, str(origin))))
    if not name:
        raise Unnamed("name", "The new series needs a name. Give one, or choose an existing series.")
    namesakes = [series for series in stored if series.name.casefold() == name.casefold()]
    if method:
        own = [series for series in namesakes if series.method_id == method.pk]
        namesakes = own or [series for series in namesakes if not series.method_id]
    if len(namesakes) > 1:
        raise Refusal(
            "name", f"Several series are called “{name}”. Choose one of them, or rename the others."
        )
    series = namesakes[0] if namesakes else Series(name=name, kind=choices.kind)
    series.method = series.method or method
    return series


def _method(origin: Origin, asked: Method | None, methods: list[Method]) -> Method | None:
    analyte, code = origin.analyte.casefold(), origin.method_code.casefold()
    fitting = [
        method
        for method in methods
        if analyte in ("", method.analyte.casefold()) and code in ("", method.code.casefold())
    ]
    if asked in fitting:
        return asked
    return fitting[0] if len(fitting) == 1 and (analyte or code) else None
