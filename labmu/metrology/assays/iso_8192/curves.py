"""A straight line through each vessel's oxygen readings, and the outliers among those readings."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from labmu.metrology.assays.iso_8192.document import OxygenReading, RespirationDocument
from labmu.metrology.assays.iso_8192.result import OxygenCurve, ProposedOutlier
from labmu.metrology.statistics import LineFit, fit_line
from labmu.refusal import Refusal

FEWEST_POINTS = 3
# D > 4/n alone would propose about one sound reading in fifteen.
STUDENTISED_LIMIT = 3
ROUNDING = 1e-9
SHORTEST_TIME = 1e-6


def fitted_curves(document: RespirationDocument) -> list[OxygenCurve]:
    """The fitted line of each vessel, in order.

    Only the readings that the analyst has excluded are left out.
    """
    excluded = {exclusion.identity for exclusion in document.exclusions}
    kept = defaultdict(list)
    for reading in sorted(document.readings, key=lambda reading: reading.time):
        if reading.identity not in excluded:
            kept[reading.vessel].append(reading)
    return [_curve(document, vessel.vessel, kept[vessel.vessel]) for vessel in document.vessels]


def _curve(document: RespirationDocument, vessel: str, readings: Sequence[OxygenReading]) -> OxygenCurve:
    low, high = document.oxygen_low, document.oxygen_high
    used = [reading for reading in readings if low <= reading.oxygen <= high]
    within_window = len(used) >= FEWEST_POINTS
    if not within_window and all(reading.oxygen >= low for reading in readings):
        used = list(readings)  # a strongly inhibited sludge never draws its oxygen down so far
    if len(used) < FEWEST_POINTS or used[-1].time - used[0].time < SHORTEST_TIME:
        raise Refusal(
            "readings",
            f"“{vessel}” has too few readings between {low:g} and {high:g} mg/L for a line. "
            f"Give at least {FEWEST_POINTS}, or enter it as a run.",
        )
    line = fit_line([reading.time for reading in used], [reading.oxygen for reading in used])
    start, end = used[0].time, used[-1].time
    return OxygenCurve(
        vessel=vessel,
        points=len(used),
        start=start,
        rho1=line.y_at(start)[0],
        rho2=line.y_at(end)[0],
        dt=end - start,
        u_fall=line.s / line.x_spread * (end - start),
        within_window=within_window,
        proposed=list(_outliers(line, used)),
    )


def _outliers(line: LineFit, readings: Sequence[OxygenReading]) -> Iterator[ProposedOutlier]:
    """Cook's distance D = r² h / (2 (1 − h)), of the standardised residual r and the leverage h."""
    n = len(readings)
    if n <= FEWEST_POINTS or line.s < ROUNDING:
        return
    for reading in readings:
        residual = reading.oxygen - line.y_at(reading.time)[0]
        h = min(line.leverage(reading.time, reading.time), 1 - ROUNDING)
        r_squared = residual**2 / (line.s**2 * (1 - h))
        distance = r_squared * h / (2 * (1 - h))
        # t² = r² (n − 3) / (n − 2 − r²) is the residual against the scatter of the other readings.
        if distance > 4 / n and r_squared * (n - 3) > STUDENTISED_LIMIT**2 * (n - 2 - r_squared):
            yield ProposedOutlier(reading=reading, residual=residual, cooks_distance=distance)
