"""Next month's file. All data are made up."""

import datetime

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from budgets.models import ImportProfile, Measurement, Method, Plan
from tests.support.forms import form_at, form_in
from tests.support.metals import CERTIFICATE, RULES, metals_year

SET_UP = "methods/analytes/set-up/"
JULY = datetime.date(2025, 7, 7)
JANUARY = "Tag;Kanal;Wert;Rest\n13/01/2025;Urea;1,25;7\n14/01/2025;Urea;1,27;8"
FEBRUARY = "Tag;Kanal;Wert;Rest\n03/02/2025;Urea;1,260;7\n04/02/2025;Urea;1,280;8"
ROLES = {"Tag": "date", "Kanal": "analyte", "Wert": "value"}


@pytest.fixture
def metals(send):
    ranges = [
        {"to": 2, "basis": "absolute", "uses": ["Low"]},
        {"from": 2, "basis": "relative", "uses": ["High"]},
    ]
    keys = {"name": "Metals", "rules": RULES, "ranges": ranges, "certificates": CERTIFICATE}
    send(metals_year(6).content, SET_UP, "year.xlsx", save_profile="ICP-MS", **keys)
    return ImportProfile.objects.get()


def test_a_profile_gives_the_roles_and_answers_what_a_short_file_cannot_show(send, stored):
    send(JANUARY, mapping=ROLES, name="Analyser", save_profile="Analyser 1")
    assert send(FEBRUARY, filename="other.csv", profile="analyser 1")["created"] == 2
    assert stored() == {"Analyser: Urea": [1.25, 1.27, 1.26, 1.28]}
    assert Measurement.objects.order_by("id").last().date == datetime.date(2025, 2, 4)


def test_a_dry_run_saves_no_profile_and_an_unknown_one_is_refused(send):
    send(JANUARY, mapping=ROLES, save_profile="Analyser 1", dry_run=True)
    assert send(FEBRUARY, profile="Analyser 1")["errors"][0]["field"] == "profile"


def test_the_page_finds_the_profile_that_fits_and_needs_one_confirmation(pages, send, stored):
    send(JANUARY, mapping=ROLES, name="Analyser", save_profile="Analyser 1")
    send("Result\n1.5", save_profile="Balance")
    url = pages.post("/series/import/", {"text": FEBRUARY, "profile": ""}).url
    pages.post(url, form_at(pages, url) | {"import": ""})
    assert stored()["Analyser: Urea"] == [1.25, 1.27, 1.26, 1.28]
    assert "profile=" not in pages.post("/series/import/", {"text": FEBRUARY, "profile": "none"}).url


def test_a_set_up_needs_only_the_file_and_the_profile(send, metals):
    answer = send(metals_year(2, JULY).content, SET_UP, "july.xlsx", profile="ICP-MS")
    assert [(each["created"], len(each["ranges"])) for each in answer["analytes"]] == [(10, 2)] * 5


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"high": "ICV"}, "No row is found for “High”. No rule matches “ICV *”"),
        ({"metals": ("As", "Cd", "Cu", "Zn")}, "Missing columns: “Pb”."),
    ],
)
def test_a_file_that_no_longer_fits_says_what_changed(send, metals, changes, said):
    content = metals_year(3, JULY, **changes).content
    (error,) = send(content, SET_UP, "july.xlsx", profile="ICP-MS")["errors"]
    assert (error["field"], said in error["message"]) == ("profile", True)
    assert "errors" not in send(content, SET_UP, "july.xlsx", profile="ICP-MS", accept=["changed"])


def test_the_page_holds_a_changed_file_until_that_is_accepted_and_keeps_the_ranges(pages, metals):
    start = f"/{SET_UP}?method={Method.objects.first().pk}"
    file = SimpleUploadedFile("july.xlsx", metals_year(3, JULY, high="ICV").content)
    url = pages.post(start, {"file": file, "profile": metals.pk}).url
    page, before = pages.get(url), Measurement.objects.count()
    fields = form_in(page.text, url) | {"confirm": page.context["form"].digest()}
    assert "No rule matches “ICV *”" in pages.post(url, fields).text
    assert Measurement.objects.count() == before
    pages.post(url, fields | {"accept": "changed"})
    assert Measurement.objects.count() == before + 5 * 3 * 4
    assert "accept" not in ImportProfile.objects.get().options
    assert Plan.objects.get().ranges == metals.options["ranges"]
