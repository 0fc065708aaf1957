from django.db import connection
from django.test.utils import CaptureQueriesContext

from benchmarks.scale_data import Laboratory
from budgets.approaches.calculations import draft_result
from budgets.approaches.documents import draft_document
from budgets.cache import ContentCache
from budgets.models import Measurement
from budgets.rendering.charts import runs
from budgets.rendering.charts.quality_control import ControlPoint, control_chart
from labmu.metrology import evaluate


def test_no_page_asks_more_of_a_larger_laboratory(db, client):
    lab = Laboratory(results_each=20)
    client.force_login(lab.author.user)

    def queries(path):
        with CaptureQueriesContext(connection) as captured:
            assert client.get(path).status_code == 200
        return len(captured)

    lab.grow_to(2)
    client.get("/")
    few = {path: queries(path) for path in lab.pages().values()}
    lab.grow_to(12)
    # More of the same results, since a new finding would need queries for its link.
    same = list(lab.series.measurements.values("value", "date")) * 3
    Measurement.objects.bulk_create(Measurement(series=lab.series, **row) for row in same)
    assert {path: queries(path) for path in few} == few


def test_a_chart_is_drawn_again_only_when_its_content_changes(monkeypatch):
    drawn = []
    monkeypatch.setattr("budgets.cache.cache", ContentCache(10**6))
    monkeypatch.setattr(runs, "draw", lambda paint, **margins: drawn.append(paint) or str(len(drawn)))

    def chart(last, unit="mg"):
        return control_chart([ControlPoint(x, None, False) for x in (1.0, 2.0, last)], unit).svg

    assert [chart(3.0), chart(3.0), chart(3.0000001), chart(3.0, "g"), chart(3.0)] == list("11231")


def test_a_cached_result_follows_the_draft(ph_budget):
    for ph_budget.k in (2, 3, 2):
        assert draft_result(ph_budget).outputs[0].k == ph_budget.k
        assert draft_result(ph_budget) == evaluate(draft_document(ph_budget), simulate=False)


def test_the_cache_drops_what_was_used_longest_ago_and_gives_copies():
    cache, made = ContentCache(most_bytes=2500), []
    for key in "abacab":
        value = cache.get_or_make(key, lambda key=key: made.append(key) or [key * 1000])
        assert value.pop() == key * 1000
    assert made == list("abcb")


def test_what_has_no_content_to_compare_is_not_cached():
    cache, numbers = ContentCache(most_bytes=1000), (n for n in range(2))
    assert [cache.get_or_make(numbers, lambda: next(numbers)) for _ in range(2)] == [0, 1]


def test_a_value_larger_than_the_cache_is_returned_and_pushes_nothing_out():
    cache = ContentCache(most_bytes=100)
    assert [cache.get_or_make(n, lambda n=n: "a" * n) for n in (1, 200)] == ["a", "a" * 200]
    assert cache.get_or_make(1, lambda: "made again") == "a"
