"""A top-down budget in a report: the result, how it came about, its data, and a paragraph for customers."""

from collections.abc import Iterator
from itertools import groupby

from budgets.approaches.top_down.kinds import COMPONENT_KINDS, AnyKind, kinds_in
from budgets.approaches.top_down.report.annex import left_out
from budgets.approaches.top_down.report.charts import cause_and_effect_chart, shares_chart
from budgets.approaches.top_down.report.counts_and_toxicity import (
    approach_of,
    discipline_sections,
    warning_chart,
)
from budgets.approaches.top_down.report.level_chart import u_against_level_chart
from budgets.approaches.top_down.report.ranges import ComponentView, RangeView
from budgets.approaches.top_down.report.texts import CurveView, TopDownView, present_top_down
from budgets.rendering import blocks, figures
from budgets.rendering.blocks import Block, Column, Group, Text, in_unit, styled, symbol
from budgets.rendering.charts.canvas import Chart
from labmu.metrology.findings import listed
from labmu.metrology.top_down.document import TopDownDocument
from labmu.metrology.top_down.result import RangeResult, TopDownResult


def top_down_blocks(document: TopDownDocument, result: TopDownResult) -> Iterator[Block]:
    view = present_top_down(document, result)

    yield blocks.heading("Result" if len(view.ranges) == 1 else "Results")
    if view.curve:
        yield blocks.statement("Smooth curve", view.curve.statement, view.curve.explanation, with_next=False)
    for part in view.ranges:
        verdict = ["\n", styled("strong", part.verdict)] if part.verdict else ""
        yield blocks.statement(part.label, part.statement, [part.coverage, verdict], with_next=False)
    yield from blocks.serious_warning(view.findings)
    for section in discipline_sections(document, result):
        yield blocks.heading(section.title, level=2)
        yield from map(blocks.paragraph, section.lines)
        if section.rows:
            columns = [Column(title, "prose") for title in section.head]
            yield blocks.table(columns, section.rows)
    if not result.organisms and (chart := u_against_level_chart(document, result)):
        yield blocks.chart(chart, "The expanded uncertainty against the result.")

    yield blocks.heading("Basis of the estimate")
    if document.description:
        yield blocks.paragraph(document.description)
    yield blocks.facts(
        ("Approach", approach_of(document)),
        ("Target uncertainty", view.target or "None is set."),
        ("Correction for bias", view.bias_decision + (view.bias_reason and f"\nReason: {view.bias_reason}")),
    )

    for part, found in zip(view.ranges, result.ranges, strict=True):
        yield blocks.heading(f"Uncertainty budget: {part.label[0].lower()}{part.label[1:]}")
        yield from _budget(part, found)
    if view.curve:
        yield from _curve(view.curve)
    if diagram := cause_and_effect_chart(document, result):
        yield blocks.heading("Sources of uncertainty")
        yield blocks.chart(
            diagram,
            "Cause-and-effect diagram. A source is marked if any range omits it or counts it twice.",
        )
        yield _sources(view)


def _budget(part: RangeView, found: RangeResult) -> Iterator[Block]:
    yield blocks.table(
        [
            Column("Component", "prose"),
            Column("Role", "centred"),
            Column("Data", "prose"),
            Column([symbol("u"), "\n", part.heading]),
            Column(["Degrees of\nfreedom ", symbol("ν")]),
            Column("Share of\nvariance"),
        ],
        [(_name(c), c.role, c.data, c.u, c.dof, c.share) for c in part.components],
        total=(["Combined, ", symbol("u", "c")], "", "", part.bare_u, part.dof, ""),
    )
    yield blocks.facts(
        (["Precision ", symbol("u", "RW")], part.u_rw),
        (["Bias ", symbol("u", "bias")], part.u_bias),
        (["Other sources ", symbol("u", "other")], part.u_other),
        ("Level of the range", part.level),
        ("Small components", part.dropped),
    )
    *steps, expanded = map(blocks.formula, part.formulas)
    yield from (*steps[:-1], _with_next(steps[-1]), expanded)
    if sum(c.share is not None for c in found.components) > 1:
        yield blocks.chart(shares_chart(found), "Shares of the variance.")
    for component in part.components:
        yield blocks.heading(component.name, level=2)
        if component.source:
            yield _with_next(blocks.paragraph(styled("muted", f"Source: {component.source}")))
        yield from map(blocks.formula, component.formulas)
        yield from map(blocks.paragraph, component.checks)
        yield from component.subgroups


def _with_next(block: Block) -> Block:
    return block | {"with_next": True}


def _name(component: ComponentView) -> Text:
    if component.included:
        return component.name
    return [component.name, styled("muted", f"\nNot included. {component.why_excluded}")]


def _curve(curve: CurveView) -> Iterator[Block]:
    yield blocks.heading("Smooth curve")
    yield from map(blocks.formula, curve.formulas)
    titles: list[Text] = ["Level", [symbol("u"), " of the range"], [symbol("u"), " of the curve"]]
    yield blocks.table(
        [Column(in_unit(title, curve.heading)) for title in titles],
        [(point.level, point.u, point.fitted) for point in curve.points],
    )


def _sources(view: TopDownView) -> Block:
    rows: list[Group | tuple[Text, ...]] = []
    for label, sources in groupby(view.sources, lambda source: source.range):
        rows += [Group(label)] if len(view.ranges) > 1 else []
        rows += [
            (
                s.name,
                s.branch,
                s.covered_by,
                s.verdict if s.status == "covered" else styled("strong", s.verdict),
            )
            for s in sources
        ]
    return blocks.table(
        [*(Column(t, "prose") for t in ("Source", "Branch", "Covered by")), Column("State", "centred")], rows
    )


def annex_blocks(document: TopDownDocument, result: TopDownResult) -> Iterator[Block]:
    """The data behind the budget, with everything that was left out of it."""
    view, parts, printed = present_top_down(document, result), [], dict[str, str]()
    for given, found, part in zip(document.ranges, result.ranges, view.ranges, strict=True):
        for kind in kinds_in(document, given, found):
            if data := list(_data(document, kind)):
                title = f"{kind.row.name} ({part.label})" if len(view.ranges) > 1 else kind.row.name
                parts += [blocks.heading(title, level=2), *_once(data, title, printed)]
    yield from [blocks.heading("Annex: the data"), *parts] if parts else []


def _once(data: list[Block], title: str, printed: dict[str, str]) -> Iterator[Block]:
    """Results that serve several components are listed once. `printed` says under which title each was."""
    keys = [repr(block) if block["kind"] in ("table", "chart") else "" for block in data]
    if earlier := dict.fromkeys(f"“{printed[key]}”" for key in keys if key in printed):
        yield blocks.paragraph(f"The results are listed above, under {listed(list(earlier))}.")
    yield from (block for block, key in zip(data, keys, strict=True) if key not in printed)
    printed |= {key: title for key in keys if key and key not in printed}


def _data(document: TopDownDocument, kind: AnyKind) -> Iterator[Block]:
    if (window := kind.given.window) and (window.start or window.to):
        ends = [f"{word} {day}" for word, day in (("from", window.start), ("until", window.to)) if day]
        yield blocks.paragraph(f"The budget takes the results {' '.join(ends)}.")
    for item in kind.annex():
        if isinstance(item, Chart):
            chart = warning_chart(document, kind.given) or item  # a reference toxicant has its own chart
            item = blocks.chart(chart, f"{chart.title}.")
        yield item
    yield from left_out(kind.given)


def how_obtained(document: TopDownDocument, result: TopDownResult) -> Iterator[str]:
    """The sentences that tell a customer how U was obtained (ISO/IEC 17025, 7.8.3.1)."""
    used = [c for part in result.ranges for c in part.components if c.included]
    yield "It was estimated top-down, from the performance of the method as a whole."
    roles = {"precision": "Precision", "bias": "The uncertainty of bias"}
    if document.discipline:
        yield f"{approach_of(document)}."
        roles = {"bias": roles["bias"]} if any(c.role == "bias" for c in used) else {}
    if document.discipline == "colony-counts":
        yield "U is that of the count on the filter or plate, times the dilution factor."
    if result.organisms:
        yield "The interval of a response stays within 0 and 100 %, and so may be asymmetric."
    for role, subject in roles.items():
        if data := dict.fromkeys(COMPONENT_KINDS[c.kind].FOR_CUSTOMERS for c in used if c.role == role):
            yield f"{subject} comes from {listed(list(data))}."
        if not all(any(c.included and c.role == role for c in part.components) for part in result.ranges):
            yield f"{'Not every range has a' if data else 'There is no'} separate component for {role}."
    if others := dict.fromkeys(c.name for c in used if c.role == "other"):
        yield f"It also includes: {'; '.join(others)}."
    if document.bias_correction:
        yield f"Results are {'' if document.corrected else 'not '}corrected for bias."
    if result.default_U:
        default = figures.stored_percent(result.default_U)
        yield f"A default U of {default} of the result is reported wherever this estimate is lower."
    if result.curve:
        yield "U depends on the level of the result, and is read from a curve fitted to the ranges."
    elif len(result.ranges) > 1:
        yield "U is stated separately for each range of results."
