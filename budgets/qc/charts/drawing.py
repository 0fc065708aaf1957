"""The control chart of a series' page. It is drawn in the page itself, so that each point can be a link."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from budgets.qc.charts.judging import Band, Point
from budgets.rendering import figures
from budgets.rendering.charts.labels import Scale

MOST_POINTS = 150
LEFT, RIGHT, TOP, BOTTOM = 70, 870, 22, 272  # of the plot, in a picture of 1000 × 300
_LINES = ((-3, "action"), (-2, "warning"), (0, "centre"), (2, "warning"), (3, "action"))
_TEXT_HEIGHT = 14


@dataclass(frozen=True)
class Drawn:
    """Each list holds plain data for the template. Places are text, so that no locale changes them."""

    points: list[dict[str, Any]]
    lines: list[dict[str, Any]]
    labels: list[dict[str, Any]]
    description: str

    @property
    def path(self) -> str:
        return " ".join(f"{p['x']},{p['y']}" for p in self.points if p["mark"] != "excluded")


def draw(points: Sequence[Point], unit: str, reference: float | None) -> Drawn:
    bands = {point.band for point in points if point.band}
    heights = [p.row.value for p in points] + [b.centre + n * b.s for b in bands for n in (-3, 3)]
    scale = Scale.around(heights + ([] if reference is None else [reference]), margin=0.06)
    step = (RIGHT - LEFT) / len(points)

    def x(position: float) -> str:
        return f"{LEFT + step * position:.1f}"

    def y(height: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * float(scale.at(height)), 1)

    origin, places, ticks = scale.labelled()
    labels = [_label(f"{unit}{origin}", LEFT - 6, TOP - 9, "start" if origin else "end")]
    labels += [
        _label(t, LEFT - 6, BOTTOM - (BOTTOM - TOP) * at + 4, "end")
        for at, t in zip(places, ticks, strict=True)
    ]
    lines: list[dict[str, Any]] = []
    start, last_lot = 0, None
    for (lot, band), own in groupby(points, lambda point: (point.lot, point.band)):
        end = start + len(list(own))
        for n, kind in _LINES if band else ():
            at = str(y(band.centre + n * band.s))
            lines.append({"kind": kind, "x1": x(start), "x2": x(end), "y1": at, "y2": at})
        if start and lot != last_lot:
            lines.append({"kind": "lot", "x1": x(start), "x2": x(start), "y1": TOP, "y2": BOTTOM})
        if lot != last_lot and (letters := int(step * (end - start) / 8)) > 3:
            labels.append(_label(lot[:letters], float(x(start)) + 4, TOP - 9, "start"))
        start, last_lot = end, lot
    named = _named_lines(points[-1].band)
    if reference is not None:
        named.append((reference, f"Reference {figures.stored(reference)}"))
        lines.append(
            {"kind": "reference", "x1": LEFT, "x2": RIGHT, "y1": str(y(reference)), "y2": str(y(reference))}
        )
    floor = 0.0
    for height, words in sorted(named, reverse=True):  # the words of close lines are moved apart
        floor = max(y(height) + 4, floor + _TEXT_HEIGHT)
        labels.append(_label(words, RIGHT + 6, floor, "start"))
    for i in sorted({round(n * (len(points) - 1) / 4) for n in range(5)}):
        labels.append(_label(str(points[i].row.date or ""), float(x(i + 0.5)), BOTTOM + 18, "middle"))
    dots = [
        {
            "x": x(i + 0.5),
            "y": str(y(p.row.value)),
            "id": p.row.id,
            "mark": _mark(p),
            "words": _words(p, unit),
        }
        for i, p in enumerate(points)
    ]
    said = f"Control chart of {figures.counted(len(points), 'result')}. " + ", ".join(
        words for _, words in named
    )
    return Drawn(dots, lines, [each for each in labels if each["text"]], said)


def _label(text: str, x: float, y: float, anchor: str) -> dict[str, str]:
    return {"text": text, "x": f"{x:.1f}", "y": f"{y:.1f}", "anchor": anchor}


def _named_lines(band: Band | None) -> list[tuple[float, str]]:
    if not band:
        return []
    names = {"action": "Action", "warning": "Warning", "centre": "Centre" if band.is_fixed else "Mean"}
    heights = [(band.centre + n * band.s, names[kind]) for n, kind in _LINES]
    return [(height, f"{name} {figures.to_place_of(height, band.s, 2)}") for height, name in heights]


def _mark(point: Point) -> str:
    if point.row.exclusion_reason:
        return "excluded"
    return "broken" if point.rules else "warned" if abs(point.z or 0) > 2 else "counted"


def _words(point: Point, unit: str) -> str:
    value = figures.with_unit(figures.stored(point.row.value), unit)
    said = ["Excluded"] if point.row.exclusion_reason else [rule.words for rule in point.rules]
    said = said or ["Past a warning limit"] * (_mark(point) == "warned")
    return ". ".join([f"{point.row.date}: {value}" if point.row.date else value, *said])
