"""The analyte's name in a label such as “63 Cu [He]”. Two masses or lines of one element stay apart."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from budgets.models import Method
from budgets.qc.imports.mapped import Mapped
from labmu.tables import Column
from labmu.tables.elements import SYMBOL_BY_NAME, element_line
from labmu.tables.units import without_unit


def label_of(column: Column) -> str:
    """Of a column that holds one analyte's results."""
    return without_unit(column.name, column.unit) if column.unit else column.name


def row_labels(mapped: Mapped) -> list[str]:
    analytes = mapped.texts("analyte", 150)
    if "line" not in mapped:
        return analytes
    lines = mapped.texts("line", 30)
    return [name and f"{name} {line}".strip() for name, line in zip(analytes, lines, strict=True)]


def all_labels(mapped: Mapped) -> list[str]:
    return [*map(label_of, mapped.columns.get("analyte_value", ())), *dict.fromkeys(row_labels(mapped))]


def line_in(label: str) -> str:
    """What an import records of the label, so that next month's other mass does not join its series."""
    return str(element_line(label) or "")


def element_of(analyte: str) -> str:
    """A certificate gives one value for all masses and lines of an element, and may write out its name."""
    if line := element_line(analyte):
        return line.symbol
    name, _, symbol = analyte.removesuffix(")").partition(" (")
    known = SYMBOL_BY_NAME.get(name.casefold())
    return known if known and symbol in ("", known) else analyte


def analyte_names(
    labels: Iterable[str], imports: Iterable[tuple[str, Mapping[str, Any]]], methods: Iterable[Method]
) -> dict[str, str]:
    """By label. A name that is in use already is kept.

    `imports` has the analyte and the answers of earlier imports, oldest first.
    """
    names = {label: label for label in labels}
    lines = {label: line for label in names if (line := element_line(label))}
    if not lines:
        return names
    known = {method.analyte.casefold(): "" for method in methods}
    for analyte, answers in imports:
        known[analyte.casefold()] = answers.get("line") or known.get(analyte.casefold(), "")
    of_element = defaultdict(set)
    for label in names:
        of_element[element_of(label)].add(line_in(label))
    for label, line in lines.items():
        earlier = known.get(line.symbol.casefold(), "")
        is_the_only = len(of_element[line.symbol]) == 1 and not earlier and str(line).casefold() not in known
        if label.casefold() not in known:
            names[label] = line.symbol if is_the_only or earlier == str(line) else str(line)
    return names
