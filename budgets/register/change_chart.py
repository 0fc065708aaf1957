"""The chart of a recent change that a check has found."""

from budgets.models import Check
from budgets.rendering import figures
from budgets.rendering.charts.canvas import Chart, label
from budgets.rendering.charts.runs import Line, Run, draw_run
from labmu.metrology.top_down.significance import Outcome, RecentChange


def change_charts(check: Check) -> list[Chart]:
    outcomes = [Outcome(**test) for test in check.tests if test.get("change")]
    return [_chart(outcome, outcome.change) for outcome in outcomes if outcome.change]


def _chart(outcome: Outcome, change: RecentChange) -> Chart:
    scale, unit = (100, "%") if outcome.basis == "relative" else (1, label(outcome.unit, 20))
    U, earlier = scale * change.U, max(len(change.deviations) - change.count, 0)
    periods = ["Before"] * earlier + ["After"] * (len(change.deviations) - earlier)
    heights = [scale * each for each in change.deviations]
    marks = ["Outside U" if abs(each) > U else "Counted" for each in heights]
    words = figures.significant(U, 2)
    lines = [
        Line("centre", 0, "Expected"),
        Line("action", U, f"+U {words}"),
        Line("action", -U, f"−U {words}"),
    ]
    run = Run("Result", heights, change.dates, marks, lots=periods)
    title = f"Deviation ({unit})" if unit else "Deviation"
    return Chart(draw_run(run, lines, title), f"Chart of the latest results against U. {outcome.message}")
