"""Charts as SVG, the same for a page and for the PDF. Matplotlib is loaded when the first one is drawn."""

from budgets.charts.canvas import Chart
from budgets.charts.contributions import contributions_chart
from budgets.charts.histogram import histogram_chart
from budgets.charts.levels import u_against_level_chart
from budgets.charts.quality_control import (
    ControlPoint,
    PTPoint,
    ReplicateGroup,
    control_chart,
    difference_chart,
    pt_bias_chart,
)
from budgets.charts.topdown import cause_and_effect_chart, shares_chart

__all__ = [
    "Chart",
    "ControlPoint",
    "PTPoint",
    "ReplicateGroup",
    "cause_and_effect_chart",
    "contributions_chart",
    "control_chart",
    "difference_chart",
    "histogram_chart",
    "pt_bias_chart",
    "shares_chart",
    "u_against_level_chart",
]
