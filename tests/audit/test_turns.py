"""Long writing in short transactions."""

from budgets.models import Method
from labmu.audit import trail, turns


def test_each_turn_learns_what_others_wrote_in_between(by, monkeypatch):
    monkeypatch.setattr(turns, "TURN_SECONDS", -1)
    ours, theirs = (trail.save(Method(name=name), by) for name in ("Ours", "Theirs"))
    seen = []

    def rename(method):
        method.name += " again"
        trail.save(method, by)

    def store(_):
        seen.append((work.others_changed([ours]), work.others_changed([theirs])))
        rename(ours)

    work = turns.Turns(progress=lambda fraction: rename(theirs))
    work.write([1, 2], store)
    assert seen == [(False, False), (False, True)]
