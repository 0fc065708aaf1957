"""Which lines enter the sum: sources counted twice, and the one-third rule (CALA P19-02, A1.6.1)."""

import math
from collections.abc import Sequence
from itertools import combinations

from labmu.metrology.findings import listed
from labmu.metrology.top_down.component import BaseComponent
from labmu.metrology.top_down.document import Range, Source
from labmu.metrology.top_down.lines import Line
from labmu.metrology.top_down.result import SourceResult


def select(part: Range, lines: Sequence[Line]) -> None:
    """Decide which of a range's lines count towards U."""
    if part.counted_twice == "larger":
        _take_the_larger([line for line in lines if line.included])
    if part.counted_twice == "pool":
        _pool([line for line in lines if line.included])
    if part.drop_below_third:
        _drop_below_third([line for line in lines if line.included])


def shared_sources(a: Line, b: Line) -> list[str]:
    """The sources that both lines cover.

    Precision and bias are different effects of a source, so only lines of one role can repeat it.
    """
    ticked = [name for name in a.component.covers if name in b.component.covers] if a.role == b.role else []
    return ticked or ["the bias"] * _measure_one_bias(a.component, b.component)


def _measure_one_bias(a: BaseComponent, b: BaseComponent) -> bool:
    """Whether both lines measure the same bias.

    Materials, PT results and recoveries each show the whole bias, unless both name what they cover.
    """
    return all(c.ROLE == (c.role or c.ROLE) == "bias" for c in (a, b)) and not (a.covers and b.covers)


def measuring_one_bias(part: Range) -> list[int]:
    """The positions of the components that measure a bias which another measures too."""
    pairs = combinations(enumerate(part.components), 2)
    return sorted({k for (i, a), (j, b) in pairs if _measure_one_bias(a, b) for k in (i, j)})


def _take_the_larger(lines: Sequence[Line]) -> None:
    kept: list[Line] = []
    for line in sorted(lines, key=lambda line: -line.u):
        if larger := next((other for other in kept if shared_sources(line, other)), None):
            sources = listed(shared_sources(line, larger))
            line.why_excluded = f"“{larger.name}” also covers {sources}, and is the larger component."
        else:
            kept.append(line)


def _pool(lines: Sequence[Line]) -> None:
    """Pool the lines.

    Variances are weighted by their degrees of freedom, or equally if any of those is infinite.

    Biases weigh equally too: one material's counts as known, and would outweigh any number of PT results.
    """
    pools: list[list[Line]] = []
    for line in lines:
        joined = [pool for pool in pools if any(shared_sources(line, other) for other in pool)]
        pools = [pool for pool in pools if pool not in joined]
        pools.append([line, *(other for pool in joined for other in pool)])
    for pool in pools:
        total = sum(line.estimate.dof for line in pool)
        for line in pool:
            by_dof = math.isfinite(total) and line.role != "bias"
            line.weight = line.estimate.dof / total if by_dof else 1 / len(pool)
        for line in pool:
            line.pooled_u = math.hypot(*(member.contribution for member in pool))


def _drop_below_third(lines: Sequence[Line]) -> None:
    largest = max(lines, key=_size)
    for line in lines:
        # Exactly a third stays, however the division rounds.
        if 3 * _size(line) < _size(largest) * (1 - 1e-12):
            line.why_excluded = f"It is under a third of the largest component, “{largest.name}”."
            line.negligible = True


def _size(line: Line) -> float:
    return line.u if line.pooled_u is None else line.pooled_u


def source_row(source: Source, position: int, part: Range, lines: Sequence[Line]) -> SourceResult:
    covering = [line for line in lines if line.counts and source.name in line.component.covers]
    summed = [line for line in covering if line.included and part.counted_twice == "keep"]
    twice = any(a.role == b.role for a, b in combinations(summed, 2))
    return SourceResult(
        name=source.name,
        branch=source.branch,
        range=position,
        covered_by=[line.name for line in covering],
        status="twice" if twice else "covered" if covering else "uncovered",
    )
