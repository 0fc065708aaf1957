"""Scenarios and targets in words, tables and a chart, for the report and the editor."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from budgets.rendering import blocks, figures
from budgets.rendering.blocks import Block, Column, Text, quantity, styled, symbol
from budgets.rendering.charts.canvas import (
    ACCENT,
    MUTED,
    SECOND,
    Axes,
    Chart,
    cached,
    draw,
    label,
    text_width,
)
from budgets.rendering.charts.labels import Scale
from labmu.metrology import ModelDocument, ModelResult
from labmu.metrology.model.result import OutputResult
from labmu.metrology.model.studies.document import Change
from labmu.metrology.model.studies.evaluation import scenario_output
from labmu.metrology.model.studies.result import ScenarioOutput, TargetResult

BUDGET = "The budget"


class Compared(NamedTuple):
    """`changes` is empty where the name says them all."""

    name: str
    changes: str
    output: ScenarioOutput


def change_text(change: Change) -> str:
    subject = f"{change.component} of {change.quantity}" if change.component else change.quantity
    if change.value is not None:
        return f"{subject} = {figures.stored(change.value)}"
    if change.size is not None:
        size = figures.stored_percent(change.size) if change.relative else figures.stored(change.size)
        return f"{subject}: {size}" if change.component else f"Uncertainty of {subject}: {size}"
    if change.distribution:
        return f"{subject} {change.distribution}"
    if change.common is not None:
        return f"{subject} {'common to all rows' if change.common else 'independent for each row'}"
    if change.r is not None:
        return f"r({subject}, {change.correlated_with}) = {figures.stored(change.r)}"
    return "Without correlations"


def changes_text(changes: list[Change]) -> str:
    return ", ".join(map(change_text, changes))


def compared(document: ModelDocument, result: ModelResult, output: int) -> list[Compared]:
    """The budget, then each scenario that could be calculated."""
    rows = [Compared(BUDGET, "", scenario_output(result.outputs[output]))]
    for scenario, found in zip(document.scenarios, result.scenarios, strict=True):
        if found.outputs:
            changes = changes_text(scenario.changes)
            is_said = changes.split() == found.name.split()
            rows.append(Compared(found.name, "" if is_said else changes, found.outputs[output]))
    return rows


def cells(output: ScenarioOutput) -> list[str]:
    """Value, u, k, U and relative U."""
    return [
        figures.to_place_of(output.value, output.u),
        figures.significant(output.u),
        figures.significant(output.k),
        figures.significant(output.U),
        figures.percent(output.relative_U),
    ]


def interval(output: ScenarioOutput) -> str:
    if not output.monte_carlo:
        return figures.UNDEFINED
    low, high = output.monte_carlo.symmetric
    half = high / 2 - low / 2
    text = f"[{figures.to_place_of(low, half, 2)},{figures.NO_BREAK}{figures.to_place_of(high, half, 2)}]"
    invalid = output.monte_carlo.invalid_trials
    return f"{text}\n{figures.counted(invalid, 'trial')} with no value" if invalid else text


PITCH = 17
# More would not fit on a page.
MOST_ROWS = 30


@cached
def scenarios_chart(rows: Sequence[Compared], unit: str) -> Chart:
    rows = rows[:MOST_ROWS]
    names = [label(row.name, 36) for row in rows]
    title = label(rows[0].output.name, 30)
    svg = draw(
        lambda axes: _paint(axes, rows, names, title, label(unit, 20)),
        height=PITCH * len(rows) + 4,
        left=min(16 + max(map(text_width, names)), 300),
        top=22,
    )
    sizes = "; ".join(
        f"{name} ± {figures.significant(r.output.U)}" for name, r in zip(names, rows, strict=True)
    )
    return Chart(svg, f"Coverage intervals of {title}: {sizes}.")


def _paint(axes: Axes, rows: Sequence[Compared], names: list[str], title: str, unit: str) -> None:
    outputs = [row.output for row in rows]
    gum = {place: (o.value - o.U, o.value + o.U) for place, o in enumerate(outputs)}
    simulated = {place: o.monte_carlo.symmetric for place, o in enumerate(outputs) if o.monte_carlo}
    scale = Scale.around([end for ends in (*gum.values(), *simulated.values()) for end in ends])
    apart = 0.15 if simulated else 0
    for intervals, offset, colour, width, name in (
        (gum, -apart, ACCENT, 3, "GUM"),
        (simulated, apart, SECOND, 1.5, "Monte Carlo"),
    ):
        if intervals:
            lows, highs = scale.at(list(intervals.values())).T
            axes.hlines([p + offset for p in intervals], lows, highs, colour, linewidth=width, label=name)
    axes.plot(scale.at([o.value for o in outputs]), [p - apart for p in gum], "o", color=ACCENT, markersize=5)
    for end in scale.at(gum[0]):
        axes.axvline(end, color=MUTED, linewidth=0.6, linestyle="--")
    shift, places, labels = scale.labelled()
    axes.set_xticks(places, labels)
    axes.set_yticks(range(len(rows)), names)
    axes.set(xlim=(0, 1), ylim=(len(rows) - 0.4, -0.6), xlabel=title + shift + (f" ({unit})" if unit else ""))
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0)


def study_blocks(document: ModelDocument, result: ModelResult) -> Iterator[Block]:
    if result.scenarios:
        yield blocks.heading("Scenarios")
        yield from scenario_blocks(document, result)
    if result.targets:
        yield blocks.heading("Targets")
        for target in result.targets:
            yield blocks.paragraph(styled("strong", target.name), "\n", answer(target))


def answer(target: TargetResult) -> str:
    return figures.in_sentence(target.verdict) or f"This cannot be calculated. {target.problem}"


def scenario_blocks(document: ModelDocument, result: ModelResult) -> Iterator[Block]:
    for scenario in result.scenarios:
        if scenario.problem:
            failure = "simulated" if scenario.outputs else "calculated"
            yield blocks.paragraph(
                styled("strong", f"“{scenario.name}” cannot be {failure}. "), scenario.problem
            )
    if not any(scenario.outputs for scenario in result.scenarios):
        return
    for place, output in enumerate(result.outputs):
        rows = compared(document, result, place)
        yield _table(rows, output)
        yield blocks.chart(scenarios_chart(rows, output.unit), _caption(rows, output))


def _table(rows: list[Compared], output: OutputResult) -> Block:
    simulated = [Column("Monte Carlo\ninterval", "text")] if output.monte_carlo else []
    return blocks.table(
        [
            Column("Scenario", "prose"),
            Column(blocks.in_unit(quantity(output.name), output.unit)),
            *(Column(symbol(letter)) for letter in "ukU"),
            Column(["Relative\n", symbol("U")]),
            *simulated,
        ],
        [
            [
                [row.name, "\n", styled("muted", row.changes)] if row.changes else row.name,
                *cells(row.output),
                *([interval(row.output)] if simulated else []),
            ]
            for row in rows
        ],
    )


def _caption(rows: list[Compared], output: OutputResult) -> Text:
    caption = ["Coverage intervals of ", quantity(output.name), ". The dashed lines are the budget’s own."]
    if len(rows) > MOST_ROWS:
        caption.append(f" Only the first {MOST_ROWS} rows of the table are drawn.")
    if run := next((row.output.monte_carlo for row in rows[1:] if row.output.monte_carlo), None):
        caption.append(
            f" Monte Carlo intervals are symmetric, for {figures.probability(output.probability)}; "
            f"each scenario has {figures.count(run.trials)} trials and the budget’s seed."
        )
    return caption
