"""Uncertainty from a laboratory's own QC, reference-material and PT data."""

from labmu.metrology.top_down.control_charts import Limits, control_limits, difference_limits, outliers
from labmu.metrology.top_down.curve import Uncertainty, uncertainty_at
from labmu.metrology.top_down.scores import Scores, assigned_uncertainty, pt_scores

__all__ = [
    "Limits",
    "Scores",
    "Uncertainty",
    "assigned_uncertainty",
    "control_limits",
    "difference_limits",
    "outliers",
    "pt_scores",
    "uncertainty_at",
]
