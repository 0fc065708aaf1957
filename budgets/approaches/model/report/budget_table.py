"""The budget table of an output or an intermediate quantity, and other ways to divide its variance."""

from collections.abc import Iterator

from budgets.approaches.model.report.texts import BudgetRow, OutputView
from budgets.rendering import blocks
from budgets.rendering.blocks import Block, Column, Text, in_unit, quantity, styled, symbol
from budgets.rendering.figures import with_unit


def budget_table(output: OutputView) -> Block:
    return blocks.table(
        [
            Column("Quantity", "prose"),
            Column(["Value\n", symbol("x", "i")], "right"),
            Column(["Standard\nuncertainty ", symbol("u", "i")], "right"),
            Column("Unit", "text"),
            Column("Distribution", "text"),
            Column(symbol("ν", "i"), "right"),
            Column(["Sensitivity\n", symbol("c", "i")], "right"),
            Column(in_unit(["Contribution\n", symbol("c", "i"), " ", symbol("u", "i")], output.unit)),
            Column("Share of\nvariance"),
        ],
        [
            (_name(r), r.value, r.u, r.unit, r.distribution, r.dof, r.sensitivity, r.contribution, r.share)
            for r in output.rows
        ],
        total=(quantity(output.name), output.value, output.u, output.unit, "", output.dof, "", "", ""),
    )


def expanded(output: OutputView) -> Block:
    u, U = with_unit(output.u, output.unit), with_unit(output.U, output.unit)
    return blocks.paragraph(
        "Expanded uncertainty ",
        symbol("U"),
        " = ",
        symbol("k"),
        " ",
        symbol("u", "c"),
        f" = {output.k} × {u} = {U}.",
    )


def _name(row: BudgetRow) -> Text:
    if row.between:
        return [symbol("r"), "(", quantity(row.between[0]), ", ", quantity(row.between[1]), ")"]
    if row.is_correlation:
        return row.name
    return [quantity(row.name), styled("muted", f" {row.note}")] if row.note else quantity(row.name)


def group_blocks(output: OutputView) -> Iterator[Block]:
    groupings = {"By type of evaluation": output.by_type, "By intermediate": output.by_intermediate}
    for title, rows in groupings.items():
        if rows:
            yield blocks.table(
                [Column(title, "prose"), Column("Share of variance")],
                [(quantity(row.name) if row.is_quantity else row.name, row.share) for row in rows],
            )
