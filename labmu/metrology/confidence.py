"""The confidence level of an exact confidence limit, which has no coverage factor."""

from labmu.metrology.coverage import Coverage


def confidence(coverage: Coverage) -> float:
    """The confidence level for this coverage.

    Microbiology's tables pair a factor of 2 with exact limits at 95 %, not at 95.45 %.
    """
    level = 0.95 if coverage == Coverage(k=2) else coverage.interval_probability()
    # A huge k rounds to a certainty, at which no limit is finite.
    return min(level, 1 - 1e-12)
