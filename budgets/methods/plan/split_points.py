"""Proposing where one range of an analyte ends and the next begins."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

from budgets.approaches.top_down.document import Part, component_part, range_part
from budgets.approaches.top_down.guides.medical import between
from budgets.models import Basis, Range
from budgets.models.parts import parse_part
from labmu.metrology import TopDownDocument
from labmu.metrology.top_down import document
from labmu.metrology.top_down.budget import range_budget
from labmu.refusal import Refusal

Bounds = tuple[float | None, float | None]
# It gives the range at a position, with these bounds.
Build = Callable[[int, Bounds], tuple[Range, list[Part]]]
_MOST_TRIES = 4
_LEVELS_APART = 10  # the factor that stands in where a control has no result


def propose_splits(bases: Sequence[str], levels: Sequence[float | None], build: Build) -> list[float]:
    """An absolute and a relative range are split where their U meet. Others are split between their
    controls."""
    known = _rising(levels)
    splits = [between(low, high) for low, high in pairwise(known)]
    for i in range(len(splits)):
        if (bases[i], bases[i + 1]) == (Basis.ABSOLUTE, Basis.RELATIVE):
            ends = splits[i - 1] if i else None, splits[i + 1] if i + 1 < len(splits) else None
            splits[i] = _where_U_meet(build, i, splits[i], ends, known[i + 1])
    return splits


def _rising(levels: Sequence[float | None]) -> list[float]:
    first = next((level / _LEVELS_APART**i for i, level in enumerate(levels) if level), 1.0)
    known = [first]
    for level in levels[1:]:
        known.append(level if level and level > 1.05 * known[-1] else known[-1] * _LEVELS_APART)
    return known


def _where_U_meet(build: Build, i: int, start: float, ends: Bounds, highest: float) -> float:
    """Moving the split moves duplicates from one range to the other, so it is found in a few tries."""
    misfits: dict[float, float] = {}
    split = start
    while split not in misfits and len(misfits) < _MOST_TRIES and (ends[0] or 0) < split <= highest:
        try:
            meet = _U(*build(i, (ends[0], split))) / _U(*build(i + 1, (split, ends[1])))
            misfits[split] = abs(math.log(meet / split))
        except (Refusal, ArithmeticError, ValueError):  # no data yet, or no scatter
            break
        split = float(f"{meet:.2g}")
    return min(misfits, key=misfits.__getitem__, default=start)


def _U(range_: Range, parts: list[Part]) -> float:
    """Components that still lack their data are passed over, as when the certificate comes later."""
    components = [_bare(component_part(part)) for part in parts if part.series or part.component.has_size]
    part = parse_part(document.Range, range_part(range_) | {"components": components})
    whole = TopDownDocument.model_construct(format="labmu-budget/1", approach="top-down", ranges=[part])
    return range_budget(whole, part).result.U


def _bare(data: object) -> object:
    """Without the context of each result, which takes long to check and changes no U."""
    if isinstance(data, dict):
        return {key: _bare(value) for key, value in data.items() if key not in ("context", "left_out")}
    return [_bare(each) for each in data] if isinstance(data, list) and isinstance(data[0], dict) else data
