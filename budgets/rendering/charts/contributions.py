"""Which inputs matter: each one's share of an output's variance."""

from typing import NamedTuple

from budgets.cache import cached
from budgets.rendering import figures
from budgets.rendering.charts.canvas import (
    ACCENT,
    MUTED,
    SECOND,
    Axes,
    Chart,
    draw,
    label,
    text_width,
    words_only,
)
from budgets.rendering.charts.labels import marked, with_symbols
from labmu.metrology.model.result import OutputResult

MOST_BARS = 12
BAR_PITCH = 17


class Bar(NamedTuple):
    name: str
    share: float
    colour: str
    symbol: str = ""


def contributions_chart(output: OutputResult) -> Chart:
    """Bars, the largest first. The smallest of many inputs share a bar, and correlations have their own."""
    name = label(output.name, 30)
    bars = _bars(output)
    if not bars:
        return words_only(f"To first order, {name} has no uncertainty to share among its inputs.")
    return bar_chart(bars, name, marked(output.name, 30))


@cached
def bar_chart(bars: list[Bar], name: str, symbol: str = "") -> Chart:
    left = 16 + max(text_width(bar.name) for bar in bars)
    shares = "; ".join(f"{bar.name} {figures.share(bar.share)}" for bar in bars)
    title, height = symbol or name, BAR_PITCH * len(bars) + 4
    return Chart(
        with_symbols(draw(lambda axes: _paint(axes, bars, title), height=height, left=left, right=56)),
        f"Bar chart of the shares of the variance of {name}: {shares}.",
    )


def _bars(output: OutputResult) -> list[Bar]:
    bars = [
        Bar(label(c.name, 20), c.share, ACCENT, marked(c.name, 20))
        for c in output.contributions
        if c.u and c.share is not None
    ]
    if not any(bar.share for bar in bars):
        return []
    bars = largest_first(bars)
    if output.correlation_share:
        bars.append(Bar("Correlations", output.correlation_share, SECOND))
    return bars


def largest_first(bars: list[Bar]) -> list[Bar]:
    bars = sorted(bars, key=lambda bar: -bar.share)
    if len(bars) > MOST_BARS:
        rest = bars[MOST_BARS - 1 :]
        bars[MOST_BARS - 1 :] = [Bar(f"{len(rest)} others", sum(bar.share for bar in rest), MUTED)]
    return bars


def _paint(axes: Axes, bars: list[Bar], name: str) -> None:
    _, shares, colours, _ = zip(*bars, strict=True)
    rows = range(len(bars))
    axes.barh(rows, [100 * share for share in shares], height=0.62, color=colours)
    for row, share in enumerate(shares):
        end = (100 * max(share, 0), row)
        axes.annotate(figures.share(share), end, (4, 0), textcoords="offset points", va="center_baseline")
    axes.set_yticks(rows, [bar.symbol or bar.name for bar in bars])
    axes.set_ylim(len(bars) - 0.4, -0.6)
    axes.axvline(0, color=MUTED, linewidth=0.6, clip_on=False)
    axes.locator_params(axis="x", nbins=6, steps=[1, 2, 5, 10])
    axes.xaxis.set_major_formatter(lambda tick, _: figures.to_place_of(float(tick), 0))
    axes.grid(axis="x")
    axes.set_xlabel(f"Share of the variance of {name} (%)")
