"""The rules by which a control chart marks a run. Results are given as z: their distance from the centre
in s."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple


class Rule(NamedTuple):
    """`is_broken` gets the latest `length` results, or fewer at the start. The last is the one to be judged.

    A rule that is `within_a_run` gets only results of the same day.
    """

    code: str
    words: str
    length: int
    is_broken: Callable[[Sequence[float]], bool]
    within_a_run: bool = False


def _on_one_side(z: Sequence[float], beyond: float, count: int) -> bool:
    side = 1 if z[-1] > 0 else -1
    return side * z[-1] > beyond and sum(side * each > beyond for each in z) >= count


def _is_a_trend(z: Sequence[float]) -> bool:
    return len(z) == 7 and (all(a < b for a, b in pairwise(z)) or all(a > b for a, b in pairwise(z)))


def _is_too_wide(z: Sequence[float]) -> bool:
    return (z[-1] > 2 and min(z) < -2) or (z[-1] < -2 and max(z) > 2)


_ACTION = Rule("1-3s", "Past an action limit", 1, lambda z: abs(z[-1]) > 3)
RULE_SETS: dict[str, list[Rule]] = {
    "nordtest": [
        _ACTION,
        Rule("2-of-3-2s", "Two of three past the same warning limit", 3, lambda z: _on_one_side(z, 2, 2)),
        Rule("7-trend", "Seven in a row rise, or fall", 7, _is_a_trend),
        Rule(
            "10-of-11",
            "Ten of eleven on one side of the centre",
            11,
            lambda z: len(z) == 11 and _on_one_side(z, 0, 10),
        ),
    ],
    "westgard": [
        _ACTION,
        Rule("2-2s", "Two in a row past the same warning limit", 2, lambda z: _on_one_side(z, 2, 2)),
        Rule("R-4s", "Past both warning limits on one day", 20, _is_too_wide, within_a_run=True),
        Rule(
            "4-1s", "Four in a row over 1 s from the centre, on one side", 4, lambda z: _on_one_side(z, 1, 4)
        ),
        Rule("10-x", "Ten in a row on one side of the centre", 10, lambda z: _on_one_side(z, 0, 10)),
    ],
    "limits": [_ACTION],
}


def broken_at(position: int, z: Sequence[float], days: Sequence[object], rule_set: str) -> list[Rule]:
    """The rules that the result at this position breaks, together with those before it."""
    broken = []
    for rule in RULE_SETS[rule_set]:
        places: Sequence[int] = range(max(position + 1 - rule.length, 0), position + 1)
        if rule.within_a_run:
            places = [i for i in places if i == position or (days[i] and days[i] == days[position])]
        if rule.is_broken([z[i] for i in places]):
            broken.append(rule)
    return broken
