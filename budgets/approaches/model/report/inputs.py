"""Where each input's uncertainty comes from, in words and in tables."""

from collections.abc import Iterator, Sequence

from budgets.approaches.model.report.input_texts import InputView
from budgets.approaches.model.report.texts import CorrelationView, ModelView
from budgets.rendering import blocks, figures
from budgets.rendering.blocks import Block, Column, Text, listing, quantity, styled, symbol
from labmu.metrology import ModelDocument
from labmu.metrology.findings import listed


def input_blocks(document: ModelDocument, view: ModelView) -> Iterator[Block]:
    if not view.inputs:
        return
    yield blocks.heading("Inputs and their sources")
    yield blocks.table(
        [
            Column("Input", "prose"),
            Column("What is known, and from where", "prose"),
            Column("Type", "centred"),
            Column("Divisor", "centred"),
            Column(symbol("u"), "right"),
            Column(symbol("ν")),
        ],
        [row for given in view.inputs for row in _rows(given)],
    )
    if view.correlations:
        yield blocks.heading("Correlations", level=2)
        yield correlation_table("Input", view.correlations)
    if data := [pair for given in view.inputs for pair in _data(given)]:
        yield blocks.heading("Readings", level=2)
        yield blocks.facts(*data)
    for names in document.simultaneous:
        yield blocks.paragraph(f"The readings of {listed(names)} were taken together, which correlates them.")


def correlation_table(what: str, pairs: Sequence[CorrelationView]) -> Block:
    columns = [
        Column(what, "prose"),
        Column("Correlated with", "prose"),
        Column(["Coefficient ", symbol("r")]),
    ]
    if any(c.description for c in pairs):
        columns = [Column(what, "text"), Column("With", "text"), columns[2], Column("Why", "prose")]
    rows = [(quantity(c.first), quantity(c.second), c.r, c.description)[: len(columns)] for c in pairs]
    return blocks.table(columns, rows)


def _rows(given: InputView) -> Iterator[Sequence[Text]]:
    """One for each component. The first also has the input's value and description."""
    value = figures.with_unit(given.value, given.unit) + (f" ({given.note})" if given.note else "")
    name: Text = [quantity(given.name), f" = {value}", _under(given.description)]
    for part in given.components:
        words = f"{part.name}: {part.stated}" if part.name and part.is_stated else part.stated
        words += ", normal" if part.is_stated and part.distribution == "normal" else ""
        u = figures.with_unit(part.u, given.unit)
        yield [name, [words, _under(part.source)], part.type, part.divisor, u, part.dof]
        name = quantity(given.name)
    if not given.components:
        yield [name, "taken as exact", "", "", "", ""]


def _under(note: str) -> Text:
    return styled("muted", ["\n", note]) if note else ""


def _data(given: InputView) -> Iterator[tuple[Text, Text]]:
    name = quantity(given.name)
    if given.points:
        yield [name, ", points (x; y)"], listing([f"({x};{figures.NO_BREAK}{y})" for x, y in given.points])
    if given.readings and given.points:
        yield [name, ", responses"], listing(given.readings)
    elif given.readings:
        yield [name, f" ({given.unit})" if given.unit else ""], listing(given.readings)
    for part in given.components:
        if part.samples:
            yield [name, f", samples of {part.name}" if part.name else ", samples"], listing(part.samples)
