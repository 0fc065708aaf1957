"""A cause-and-effect diagram: one bone for each group of causes, pointing at the result."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from budgets.charts.canvas import ACCENT, INK, SECOND, SERIOUS, WIDTH, Axes, Chart, cached, draw, label

Cover = Literal["covered", "uncovered", "twice"]

LOOKS = {
    "covered": ("o", ACCENT, ""),
    "uncovered": ("X", SERIOUS, " (not covered)"),
    "twice": ("D", SECOND, " (counted twice)"),
}
# Lengths are in points.
SPINE = WIDTH - 90
SLANT = 18
LINE = 10
CHARACTER = 5.2
MOST_BONES = 6
MOST_CAUSES = 8


class Cause(NamedTuple):
    name: str
    cover: Cover


@cached
def fishbone(bones: Mapping[str, Sequence[Cause]], effect: str) -> Chart:
    shown = _at_most_six(bones)
    pitch = (SPINE - 12) / ((len(shown) + 1) // 2)
    letters = min(int((pitch - SLANT - 14) / CHARACTER), 40)
    texts = [_texts(causes, letters) for _, causes in shown]
    above, below = (max(map(_length, texts[side::2]), default=0) for side in (0, 1))

    def paint(axes: Axes) -> None:
        axes.set(xlim=(0, WIDTH), ylim=(-below - 20, above + 20))
        axes.set_axis_off()
        axes.plot([6, SPINE], [0, 0], "->", markevery=[1], color=INK, linewidth=1.6)
        box = {"boxstyle": "round,pad=0.5", "facecolor": "white", "edgecolor": INK}
        axes.text(SPINE + 46, 0, textwrap.fill(label(effect, 36), 12), ha="center", va="center", bbox=box)
        for index, (name, _) in enumerate(shown):
            reach = -below if index % 2 else above
            _bone(axes, label(name, letters), texts[index], pitch * (index // 2 + 1), reach)

    words = "; ".join(
        f"{label(name, 40)}: {', '.join(label(c.name, 60) + LOOKS[c.cover][2] for c in causes[:MOST_CAUSES])}"
        for name, causes in shown
    )
    return Chart(
        draw(paint, height=above + below + 40, left=0, right=0, top=2, bottom=2),
        f"Cause-and-effect diagram. {words}.",
    )


def _at_most_six(bones: Mapping[str, Sequence[Cause]]) -> list[tuple[str, Sequence[Cause]]]:
    named = list(bones.items())
    if len(named) > MOST_BONES:
        named[MOST_BONES - 1 :] = [("Others", [c for _, causes in named[MOST_BONES - 1 :] for c in causes])]
    return named


def _texts(causes: Sequence[Cause], letters: int) -> list[tuple[str, Cover | None]]:
    """Where there are too many, those that need attention are the ones shown."""
    if len(causes) > MOST_CAUSES:
        causes = sorted(causes, key=lambda cause: cause.cover == "covered")
    texts: list[tuple[str, Cover | None]] = [
        (
            textwrap.fill(label(c.name, 2 * letters), letters) + LOOKS[c.cover][2].replace(" ", "\n", 1),
            c.cover,
        )
        for c in causes[:MOST_CAUSES]
    ]
    rest = len(causes) - MOST_CAUSES
    return [*texts, (f"and {rest} more", None)] if rest > 0 else texts


def _room(text: str) -> float:
    return LINE * (text.count("\n") + 1) + 7


def _length(texts: list[tuple[str, Cover | None]]) -> float:
    return 12 + sum(_room(text) for text, _ in texts)


def _bone(axes: Axes, name: str, texts: list[tuple[str, Cover | None]], foot: float, reach: float) -> None:
    axes.plot([foot, foot - SLANT], [0, reach], color=INK, linewidth=1)
    side = "bottom" if reach > 0 else "top"
    axes.text(
        foot - SLANT + 6, reach + (4 if reach > 0 else -4), name, ha="right", va=side, fontweight="bold"
    )
    top = (reach + _length(texts)) / 2 - 4 if reach > 0 else -8
    for text, cover in texts:
        y = top - _room(text) / 2
        x = foot - SLANT * y / reach
        marker, colour, _ = LOOKS[cover] if cover else ("", INK, "")
        axes.plot(x, y, marker=marker, color=colour, markersize=4 if cover == "covered" else 6.5)
        axes.text(x - 8, y, text, ha="right", va="center", color=INK if cover == "covered" else colour)
        top -= _room(text)
