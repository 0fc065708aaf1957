"""The table in which a method is reviewed, and the review that changes nothing. All data are made up."""

import datetime
import re

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from django.utils.html import strip_tags

from budgets.cache import cache
from budgets.models import Method, Revision
from tests.api.calls import answer
from tests.support.analytes import long_export
from tests.support.forms import form_in
from tests.support.metals import metals_year
from tests.support.reading import page_text
from tests.support.revisions import run_jobs


def names(page):
    return [row.name for row in page.context["rows"]]


def controls(lab, count):
    lab.export(
        long_export([f"A{n:02}" for n in range(count)], 8), name="Many", sample_types={"QC": "control"}
    )


def test_it_sorts_filters_and_follows_a_change_at_once(lab, year, pages):
    url, rows = f"/{lab.route}analytes/", lab.rows()
    largest_first = sorted(rows, key=lambda name: -rows[name]["ranges"][1]["U"])
    assert names(pages.get(url, {"order": "U"})) == largest_first
    assert names(pages.get(url, {"q": "pb"})) == ["Pb"]
    lab.approve_all()
    lab.plan(analytes=[{"method": rows["Zn"]["method"], "splits": [100]}])
    page = pages.get(url, {"show": "changed"})
    assert names(page) == ["Zn"]
    assert f"(up to {rows['Zn']['ranges'][0]['to']:g} µg/L)" in page_text(page)


def test_its_queries_do_not_grow(lab, pages):
    counts = []
    for size in (2, 12):
        controls(lab, size)
        lab.approve_all()
        cache.clear()
        url = f"/{lab.route}analytes/"
        with CaptureQueriesContext(connection) as queries:
            assert len(names(pages.get(url))) == size
        counts.append(len(queries))
    assert counts[1] <= counts[0]


def test_a_review_with_no_change_moves_the_date_and_makes_no_revision(lab, year):
    lab.approve_all()
    due = timezone.localdate() + datetime.timedelta(500)
    body = lab.signature | {"review_due": str(due)}
    assert len(answer(lab.approver, "POST", f"{lab.route}analytes/review/", body)["done"]) == 3
    assert [revision.next_review for revision in Revision.objects.all()] == [due] * 3
    assert answer(lab.analyst, "GET", "audit-trail/verification/")["sound"]


def test_a_U_that_has_grown_needs_a_revision(lab, year):
    lab.approve_all()
    later = metals_year(10, datetime.date(2025, 7, 7), metals=("Cd", "Pb", "Zn"), lot=1.3)
    lab.export(later.content, profile="Metals")
    batch = answer(lab.approver, "POST", f"{lab.route}analytes/review/", lab.signature)
    assert (batch["done"], len(batch["left_out"])) == ([], 3)


def test_the_register_says_a_methods_name_once(lab, year, pages):
    lab.approve_all()
    text = strip_tags(re.sub(r'<span class="unseen">.*?</span>', "", pages.get("/").text))
    assert (text.count("Metals"), all(metal in text.split() for metal in ("Cd", "Pb", "Zn"))) == (1, True)


def test_many_analytes_are_submitted_by_a_job(lab, pages, monkeypatch):
    monkeypatch.setattr("budgets.methods.long_work.MOST_AT_ONCE", 2)
    controls(lab, 3)
    url = f"/methods/{Method.objects.first().pk}/analytes/submit/"
    fields = form_in(pages.post(url, {"budget": [row["budget"] for row in lab.rows().values()]}).text, url)
    waiting = pages.post(
        url, fields | {name: "Made up." for name in fields if name.startswith("justify")}
    ).url
    assert ("Submitting" in page_text(pages.get(waiting)), Revision.objects.count()) == (True, 0)
    run_jobs()
    assert "3 analytes submitted" in page_text(pages.get(waiting, follow=True))
