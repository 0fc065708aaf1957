"""The table that shows a component's scatter by lot, instrument, analyst and matrix."""

from collections.abc import Iterator

from budgets.approaches.top_down.kinds import AnyKind
from budgets.rendering import blocks, figures
from budgets.rendering.blocks import Block, Column, Group, Text, in_unit, symbol
from labmu.metrology.findings import listed
from labmu.metrology.top_down.estimate import KindFigures
from labmu.metrology.top_down.provenance import CONTEXT_FIELDS
from labmu.metrology.top_down.scatter_by import Split, Subgroup


class _Parts(KindFigures):
    lots: list[Subgroup] = []
    splits: list[Split] = []


def subgroup_blocks(kind: AnyKind) -> Iterator[Block]:
    """Nothing for a component whose results were all made under the same conditions."""
    parts = _Parts.of(kind.row)
    rows: list[Group | list[Text]] = []
    for title, groups in (
        ("Control lot", parts.lots),
        *((CONTEXT_FIELDS[each.fields[0]].label, each.groups) for each in parts.splits),
    ):
        rows += [Group(title), *map(_row, groups)] if groups else []
    if not rows:
        return
    # A recovery has no unit, and a control whose basis is its own may be one of recoveries.
    unit = "" if kind.given.own_basis("absolute") == "relative" else kind.sizes.unit
    titles = [symbol("n"), in_unit("Mean", unit), in_unit(symbol("s"), unit), "RSD (%)"]
    yield blocks.table([Column("Results by", "prose"), *map(Column, titles)], rows)
    within = [
        f"{kind.sizes.brief(each.within)} within one "
        + listed([CONTEXT_FIELDS[field].label.lower() for field in each.fields])
        for each in parts.splits
        if each.within is not None
    ]
    if within:
        yield blocks.paragraph(
            f"The scatter is {'; '.join(within)}. The differences between these affect every result, so "
            "the component includes them."
        )


def _row(group: Subgroup) -> list[Text]:
    rsd = 100 * group.s / abs(group.mean) if group.s is not None and group.mean else None
    mean = figures.to_place_of(group.mean, group.s) if group.s else figures.significant(group.mean, 4)
    name = group.name or "(not recorded)"
    return [name, figures.count(group.n), mean, figures.significant(group.s), figures.significant(rsd)]
