"""The text in a chart: round ticks on an axis, and names set as in the equations."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.typing import ArrayLike

from budgets.rendering import figures
from budgets.rendering.charts.canvas import label
from labmu.metrology.distributions import Array
from labmu.metrology.equations import typeset_name
from labmu.metrology.equations.layout import Layout


@dataclass(frozen=True)
class Scale:
    """The axis, mapped to 0 to 1, so that 5e7 ± 30 and 1e-20 ± 1e-22 are drawn as well as 7 ± 1."""

    low: float
    width: float

    @classmethod
    def around(cls, values: list[float], margin: float = 0.03) -> "Scale":
        low, high = min(values), max(values)
        room = (high - low) * margin or abs(low) * 0.1 or 1
        return cls(low - room, high - low + 2 * room)

    def at(self, values: ArrayLike) -> Array:
        return (np.asarray(values, dtype=float) - self.low) / self.width

    def ticks(self) -> tuple[Decimal, list[Decimal]]:
        """An origin, which is zero unless the labels would be too long, and round distances from it."""
        low, width = Decimal(self.low), Decimal(self.width)
        power = (width / 6).adjusted()
        step = next(s for m in ("1", "2", "5", "1e1") if (s := Decimal(m).scaleb(power)) >= width / 6)
        ticks = [n * step for n in range(math.ceil(low / step), math.floor((low + width) / step) + 1)]
        if power >= 0 and abs(low) + width < 10**9:
            ticks = [Decimal(int(tick)) for tick in ticks]
        origin = ticks[len(ticks) // 2] if abs(low) > width * 10**6 else Decimal(0)
        return origin, [tick - origin for tick in ticks] if origin else ticks

    def labelled(self) -> tuple[str, list[float], list[str]]:
        """What the axis's title must add for the origin, and the ticks' places and labels."""
        origin, ticks = self.ticks()
        shift = f" {'−' if origin > 0 else '+'} {figures.written(abs(origin))}" if origin else ""
        places = [float((origin + tick - Decimal(self.low)) / Decimal(self.width)) for tick in ticks]
        return shift, places, [figures.written(tick) for tick in ticks]


# Private characters, which no name can hold, carry the markup through Matplotlib.
_ITALIC, _INDEX, _END = "\ue000", "\ue001", "\ue002"
_SPANS = {_ITALIC: 'font-style="italic"', _INDEX: 'baseline-shift="-0.2em" font-size="80%"'}
_MARKED = re.compile(f"([{_ITALIC}{_INDEX}])([^<>{_ITALIC}{_INDEX}{_END}]*){_END}")


def marked(name: str, length: int) -> str:
    """For a chart whose SVG goes through `with_symbols`. A name that is too long is shortened instead."""
    return _text(typeset_name(name)) if len(name) <= length else label(name, length)


def with_symbols(svg: str) -> str:
    return _MARKED.sub(lambda match: f"<tspan {_SPANS[match[1]]}>{match[2]}</tspan>", svg)


def _text(node: Layout) -> str:
    if node["kind"] == "subscript":
        return f"{_text(node['base'])}{_INDEX}{node['index']['text']}{_END}"
    if node["kind"] == "row":
        return "".join(map(_text, node["items"]))
    return f"{_ITALIC}{node['text']}{_END}" if len(node["text"]) == 1 else str(node["text"])
