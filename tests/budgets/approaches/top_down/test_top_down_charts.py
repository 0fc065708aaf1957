from datetime import date
from xml.etree import ElementTree

import pytest

from budgets.approaches.top_down.report.charts import cause_and_effect_chart
from budgets.approaches.top_down.report.level_chart import u_against_level_chart
from budgets.library import example
from budgets.rendering.charts.quality_control import (
    ControlPoint,
    PTPoint,
    ReplicateGroup,
    control_chart,
    difference_chart,
    pt_bias_chart,
)
from labmu.metrology import evaluate
from tests.budgets.approaches.top_down.top_down_documents import top_down


def words(chart):
    return " ".join(" ".join(ElementTree.fromstring(chart.svg).itertext()).split())


def test_limits_come_from_the_counted_points():
    points = [ControlPoint(9), ControlPoint(10), ControlPoint(11), ControlPoint(50, excluded=True)]
    shown = words(control_chart(points, "<mg>", reference=10.5))
    for expected in ("Mean 10.0", "Warning 12.0", "Action 7.0", "Reference 10.5", "Excluded", "<mg>"):
        assert expected in shown


def test_many_points_make_a_small_chart_that_keeps_the_outlier():
    points = [ControlPoint(n % 7, date.fromordinal(730000 + n // 50)) for n in range(100_000)]
    chart = control_chart([*points, ControlPoint(40, date(2001, 1, 1))], "")
    assert len(chart.svg) < 100_000
    assert "past an action limit: 1." in chart.description
    assert "Past an action limit" in words(chart)


@pytest.mark.parametrize("count", [0, 1, 3])
def test_too_few_or_identical_points_have_no_limits(count):
    for chart in (
        control_chart([ControlPoint(0)] * count, ""),
        difference_chart([ReplicateGroup([0, 0])] * count, "", relative=True),
        pt_bias_chart([PTPoint(0, 0)] * count, "", relative=True),
    ):
        assert words(chart)
        assert "Action" not in words(chart)


def test_relative_differences_are_in_per_cent_of_the_mean():
    chart = difference_chart([ReplicateGroup([9, 11]), ReplicateGroup([95, 105])], "%", relative=True)
    assert "Difference (% of the mean): Mean 15.0" in chart.description


def test_the_diagram_says_in_words_what_is_wrong():
    document = example("lead-made-up").document
    shown = words(cause_and_effect_chart(document, evaluate(document)))
    assert "Subsampling (not covered)" in shown
    assert "Digestion (counted twice)" in shown


def test_a_single_figure_needs_no_chart():
    document = example("dichloroethane").document
    assert u_against_level_chart(document, evaluate(document)) is None
    assert cause_and_effect_chart(document, evaluate(document)) is None


@pytest.mark.parametrize("bounds", [(None, 0, 5), (0, 1, None), (0, 0.01, 1e4), (-20, -5, -1)])
def test_u_is_drawn_over_any_bounds(bounds):
    low, middle, high = bounds
    components = [{"kind": "stated", "u": 0.1}]
    ranges = [
        {"from": low, "to": middle, "basis": "absolute", "components": components},
        {"from": middle, "to": high, "basis": "relative", "components": components},
    ]
    document = top_down(ranges=ranges, target={"U": 0.3, "basis": "relative"})
    assert "Ranges Target" in words(u_against_level_chart(document, evaluate(document)))
