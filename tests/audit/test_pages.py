import csv
import io
import re
from pathlib import Path

import pytest
from django.urls import reverse
from django.utils import timezone

from budgets.models import Method
from labmu.audit import chain, export, trail
from labmu.audit.actor import COMMAND_LINE
from labmu.audit.models import Entry
from labmu.audit.record import trailed_models
from labmu.forms.history import SearchForm
from labmu.web.tags import history_url
from simulations.models import Job
from tests.support.reading import page_text


def test_a_history_has_labels_names_reasons_and_zones(pages, series, by, settings):
    settings.TIME_ZONE = "Asia/Tokyo"
    series.method = trail.save(Method(name="Lead in water"), by)
    trail.save(series, by)
    page = page_text(pages.get(history_url(series)))
    for words in ("Method: empty → Lead in water", "Value: 2.0 → 2.75", "Reason: =Misread", " JST"):
        assert words in page
    assert "3 measurements created" in page
    assert "2026-01-05" not in page
    assert "2026-01-05" in page_text(
        pages.get(reverse("audit-entry", args=[Entry.objects.get(reason="qc.csv").id]))
    )


def test_one_measurement_has_its_own_history_from_its_import_on(pages, series):
    page = page_text(pages.get(history_url(series.measurements.get(value=2.75))))
    assert "Reason: qc.csv Value: 2.0" in page
    assert "2.0 → 2.75" in page
    assert "2 measurements" not in page


def test_a_revisions_history_holds_its_justification_and_report(pages, revision):
    assert trail.history(revision).count() == 4
    assert "State: In review → Approved" in page_text(pages.get(history_url(revision)))


def test_the_trail_names_acts_and_folds_jobs(pages, revision):
    trail.save(Job(budget=revision.budget, kind="evaluate"), COMMAND_LINE)
    page = page_text(pages.get(reverse("audit")))
    for act in ("submitted", "is now approved"):
        assert f"Revision {revision} {act}" in page
    kinds = [
        {line.entry.record_type for line in pages.get(reverse("audit"), query).context["lines"]}
        for query in ({}, {"all": 1}, {"record_type": "simulations.job"})
    ]
    assert ["simulations.job" in each for each in kinds] == [False, True, True]


def test_each_kind_of_record_is_offered_once_under_a_name_of_its_own(db):
    choices = list(SearchForm().fields["record_type"].choices)[1:]
    kinds = [kind for key, name in choices for kind in ([(key, name)] if isinstance(name, str) else name)]
    assert sorted(key for key, _ in kinds) == sorted(trailed_models())
    assert len({name for _, name in kinds}) == len(kinds)
    assert "budgets.flag" in dict(dict(choices)["Revision"])


def test_a_deleted_record_keeps_its_history(pages, by):
    url = history_url(method := trail.save(Method(name="Old"), by))
    trail.delete(method, by)
    assert "Old (deleted)" in page_text(pages.get(url))


@pytest.mark.parametrize(
    ("query", "count"),
    [
        ({"q": "misread"}, 1),
        ({"q": "5.25"}, 1),
        ({"username": "analyst", "record_type": "budgets.series"}, 1),
        ({"channel": "command"}, 1),
        ({"date_to": "2020-01-01"}, 0),
        ({"date_from": "today", "date_to": "today"}, 7),
    ],
)
def test_the_page_the_api_and_the_exports_search_alike(pages, series, query, count):
    query = {key: str(timezone.localdate()) if value == "today" else value for key, value in query.items()}
    of_api = {"search" if key == "q" else key: value for key, value in query.items()}
    assert len(pages.get(reverse("audit"), query).context["lines"]) == count
    assert pages.get(reverse("api-history"), of_api).json()["count"] == count
    for name, parameters in (("audit", query), ("api-history", of_api)):
        assert len(pages.get(reverse(f"{name}-jsonl"), parameters).getvalue().splitlines()) == count
        assert len(pages.get(reverse(f"{name}-csv"), parameters).getvalue().splitlines()) == count + 1


def test_a_bad_search_is_refused(pages):
    assert "Enter a valid date" in page_text(pages.get(reverse("audit-csv"), {"date_from": "soon"}))
    assert pages.get(reverse("api-history-csv"), {"date_to": "9999-12-31"}).status_code == 400


def test_no_cell_is_a_formula(by):
    trail.save(Method(name="A;=1"), by, "=1+1")
    *_, row = csv.DictReader(
        io.StringIO(b"".join(export.csv_chunks(Entry.objects.all())).decode("utf-8-sig"))
    )
    assert (row["reason"], row["label"], row["hash"]) == ("'=1+1", "method A;'=1", chain.head().hash)


def test_the_manuals_script_checks_an_export(series, tmp_path, monkeypatch, capsys):
    manual = (Path(__file__).parents[2] / "docs/reference/audit-trail.md").read_text(encoding="utf-8")
    (tmp_path / "audit-trail.jsonl").write_bytes(b"".join(export.jsonl_chunks(Entry.objects.all())))
    monkeypatch.chdir(tmp_path)
    exec(re.search("```python(.*?)```", manual, re.DOTALL)[1], {})
    assert capsys.readouterr().out == f"Head: {chain.head().hash}\n"


def test_a_viewer_verifies(pages, revision, make_user):
    page, route = reverse("audit-verify"), reverse("api-history-verification")
    pages.force_login(make_user("viewer"))
    assert "The audit trail is sound" in page_text(pages.get(page))
    assert "fails its check" in page_text(pages.get(page, {"expect": "a" * 64}))
    assert "64 characters" in page_text(pages.get(page, {"expect": "abc"}))
    assert pages.get(route).json()["head"] == chain.head()._asdict()


def test_users_are_named_and_their_passwords_are_not_shown(pages, revision, analyst):
    assert "(deleted)" not in page_text(pages.get(history_url(revision)))
    assert "Password: (secret)" in page_text(pages.get(history_url(analyst)))
