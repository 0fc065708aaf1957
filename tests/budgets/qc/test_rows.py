import random

import pytest

from budgets.models import Series
from budgets.qc.series.services import save_series
from labmu.audit import reasons, trail


@pytest.mark.parametrize(
    ("pasted", "actions"),
    [
        ([1, 2, 3, 4], []),
        ([1, 3, 4], ["deleted"]),
        ([1, 9, 3, 4], ["changed"]),
        ([1, 2, 3, 4, 5], ["created"]),
    ],
)
def test_only_what_differs_is_touched(by, pasted, actions):
    series = save_series(Series(name="made up"), by, [1.0, 2.0, 3.0, 4.0])
    before = trail.history(series).first().pk
    with reasons.because("Misread"):
        save_series(series, by, pasted)
    assert series.values() == pasted
    assert [entry.action for entry in trail.history(series).filter(pk__gt=before)] == actions


def test_the_series_always_reads_like_the_last_paste(by):
    series, chance = Series(name="made up"), random.Random(1)
    for _ in range(150):
        pasted = [float(chance.randrange(3)) for _ in range(chance.randrange(7))]
        with reasons.because("Misread"):
            assert save_series(series, by, pasted).values() == pasted
