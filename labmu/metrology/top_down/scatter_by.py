"""A component's results, split by their instrument, reagent lot, analyst or matrix."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from labmu.metrology.statistics import mean, sd
from labmu.metrology.top_down.estimate import KindFigures
from labmu.metrology.top_down.provenance import Context

FIELDS = ("instrument", "reagent_lot", "analyst", "matrix")
MOST_GROUPS = 30  # with more, the field names runs and not conditions


class Sample(NamedTuple):
    """The summary of some results. `s` is 0 for a single result."""

    n: int
    mean: float
    s: float

    @classmethod
    def of(cls, values: Sequence[float]) -> "Sample":
        return cls(len(values), mean(values), sd(values) if len(values) > 1 else 0.0)


class Subgroup(KindFigures):
    """`mean` and `s` are absolute."""

    name: str
    n: int
    mean: float
    s: float | None


class Split(KindFigures):
    """`within` is the scatter pooled within the groups, in the component's basis.

    A split by several `fields` together lists no groups.
    """

    fields: list[str]
    groups: list[Subgroup]
    within: float | None


def pooled_sd(samples: Iterable[Sample], relative: bool = False) -> float | None:
    """√(Σ(nᵢ − 1)sᵢ² / Σ(nᵢ − 1)), with each s over its own mean if `relative` (CALA P19-02, 6.1.2)."""
    repeated = [each for each in samples if each.n > 1]
    if not repeated or (relative and not all(each.mean for each in repeated)):
        return None
    terms = (math.sqrt(each.n - 1) * each.s / (abs(each.mean) if relative else 1) for each in repeated)
    return math.hypot(*terms) / math.sqrt(sum(each.n - 1 for each in repeated))


def merged(samples: Sequence[Sample]) -> Sample:
    """The summary that all their results would have as one set, with the differences between them."""
    n = sum(each.n for each in samples)
    centre = math.fsum(each.n * each.mean for each in samples) / n
    squares = math.fsum((each.n - 1) * each.s**2 + each.n * (each.mean - centre) ** 2 for each in samples)
    return Sample(n, centre, math.sqrt(squares / (n - 1)) if n > 1 else 0.0)


def splits(lots: Sequence[tuple[Sequence[float], Sequence[Context]]], relative: bool) -> dict[str, Any]:
    """The key `splits` of a component's details, if any field differs among its results.

    `lots` has the values and the context of each lot. Lots differ in level, so scatter is taken within them.
    """
    rows = [(i, *row) for i, (values, about) in enumerate(lots) for row in zip(values, about, strict=False)]
    varying = [f for f in FIELDS if 1 < len({getattr(about, f) for *_, about in rows}) <= MOST_GROUPS]
    found = []
    for fields in [*([field] for field in varying), *([varying] if len(varying) > 1 else [])]:
        cells: dict[tuple[str, ...], dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
        for lot, value, about in rows:
            cells[tuple(getattr(about, field) for field in fields)][lot].append(value)
        samples = {key: [Sample.of(values) for values in cells[key].values()] for key in sorted(cells)}
        groups = [
            {"name": key[0], "n": merged(own).n, "mean": merged(own).mean, "s": pooled_sd(own)}
            for key, own in samples.items()
            if len(fields) == 1
        ]
        within = pooled_sd((each for own in samples.values() for each in own), relative)
        found.append({"fields": fields, "groups": groups, "within": within})
    return {"splits": found} if found else {}
