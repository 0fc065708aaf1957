import pytest

from budgets.approaches.services import delete_budget
from budgets.models import Method, Series
from labmu.audit import trail
from labmu.audit.models import Entry
from labmu.audit.reasons import because
from labmu.refusal import Refusal


def test_a_change_records_who_and_both_values(by):
    method = trail.save(Method(name="Lead", loq=0.5), by)
    method.loq = 0.2
    trail.save(method, by)
    trail.save(method, by)
    changed, created = trail.history(method)
    assert (changed.username, changed.channel, changed.changes) == ("analyst", "page", {"loq": [0.5, 0.2]})
    assert created.changes == {"name": [None, "Lead"], "loq": [None, 0.5]}


def test_there_is_no_way_round_the_trail(by):
    with pytest.raises(TypeError):
        Method(name="Lead").save()
    with pytest.raises(TypeError):
        Method.objects.create(name="Lead")


def test_a_deleted_record_leaves_its_data(ph_budget, by):
    with because("A trial"):
        delete_budget(ph_budget, by)
    assert not Series.objects.exists()
    deleted = Entry.objects.filter(action="deleted", record_type="budgets.measurement")
    assert [182.4, 182.6, 182.2, 182.1, 182.7] in [entry.changes["value"][0] for entry in deleted]


def test_a_record_in_use_stays(ph_budget, by):
    with pytest.raises(Refusal, match="used by budget “pH of tap water”"):
        trail.delete(ph_budget.method, by)


@pytest.mark.parametrize(
    "fields", [{"name": "a\0b"}, {"name": "x" * 301}, {"name": "a", "loq": float("nan")}]
)
def test_what_a_database_could_not_hold_is_refused(by, fields):
    with pytest.raises(Refusal) as refusal:
        trail.save(Method(**fields), by)
    assert refusal.value.problems[0].field == list(fields)[-1]


def test_a_password_s_hash_stays_out(analyst):
    assert analyst.password not in str(trail.history(analyst).get().changes)
