"""What every chart shares: its look, its size, and the way from Matplotlib to SVG."""

import io
import threading
import unicodedata
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from budgets.cache import cached
from budgets.rendering.text import printable, shortened

if TYPE_CHECKING:
    from matplotlib.axes import Axes
else:
    Axes = Any  # Matplotlib is slow to import, so only `draw` imports it

INK = "#1c2733"
ACCENT = "#1f5f8b"
SECOND = "#b45f06"
MUTED = "#8794a1"
SERIOUS = "#a32020"
PALE = "#b9d0e1"
GRID = "#e3e8ed"
# Lengths are in points; 480 of them are 640 px.
WIDTH = 480
STYLE: dict[Any, Any] = {
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "font.size": 8.5,
    "text.color": INK,
    "text.parse_math": False,
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "grid.color": GRID,
    "grid.linewidth": 0.6,
    "xtick.color": MUTED,
    "xtick.labelcolor": INK,
    "ytick.left": False,
    "ytick.labelcolor": INK,
    "legend.frameon": False,
    # Text stays text, so that the reader's fonts supply the scripts that Matplotlib's lack.
    "svg.fonttype": "none",
    "svg.hashsalt": "labmu",
}
# Matplotlib's settings and its font cache belong to the whole process.
_drawing = threading.Lock()


@dataclass(frozen=True)
class Chart:
    """`description` says in words what the chart shows, for its alt text. `title` tells several apart."""

    svg: str
    description: str
    title: str = ""


def label(text: str, length: int) -> str:
    return shortened(printable(text), length)


def draw(
    paint: Callable[[Axes], None],
    *,
    height: float,
    left: float,
    right: float = 24,
    top: float = 6,
    bottom: float = 36,
) -> str:
    """The SVG of one plot area. Margins are given, as working them out would double the time.

    Drawing is slow, so mark the function that calls this one with `@cached`.
    """
    import matplotlib.style
    from matplotlib.figure import Figure

    whole = top + height + bottom
    svg = io.StringIO()
    with _drawing, matplotlib.style.context(["default", STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not support")
        figure = Figure(figsize=(WIDTH / 72, whole / 72))
        paint(figure.add_axes((left / WIDTH, bottom / whole, 1 - (left + right) / WIDTH, height / whole)))
        figure.savefig(svg, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    return "<svg" + svg.getvalue().partition("<svg")[2]


@cached
def words_only(words: str) -> Chart:
    """In place of a chart that has nothing to show."""

    def paint(axes: Axes) -> None:
        axes.set_axis_off()
        axes.text(0.5, 0, words, horizontalalignment="center", transform=axes.transAxes)

    return Chart(draw(paint, height=17, left=24), words)


def text_width(text: str) -> float:
    """Enough points for the text in whichever font the reader has."""
    return sum(9 if c.isupper() or c in "mw" or unicodedata.east_asian_width(c) == "W" else 5.6 for c in text)
