"""What stops a guess, what stops even a given mapping, and what stays quiet. All data are made up."""

import io
import json
import random
import re
from html import unescape

import pytest
import xlsxwriter

from budgets.models import Measurement
from budgets.qc.imports.levels import two_levels
from tests.support.forms import form_at, form_in

TWO_LEVELS = "Date,Kanal,Result\n" + "\n".join(
    f"2025-03-{13 + n},{name},{value}"
    for n, (name, value) in enumerate(zip("ABABAB", (1.01, 5.2, 0.98, 5.1, 1.03, 5.0), strict=True))
)
PT = "Round,Result,Assigned value,{}\nA,10.3,10.1,{}\nB,20.9,20.2,{}\nC,4.7,5.0,{}"
CASES = {
    "levels:Kanal": TWO_LEVELS,
    "levels": "Result\n1.01\n0.98\n1.03\n\nResult\n5.2\n5.1\n5.0",
    "levels:Sample ID": "Sample ID,Result\nQC-L 01,1.01\nQC-H 01,5.2\nQC-L 02,0.98\nQC-H 02,5.1",
    "unlike-columns:Rep 2": "Rep 1,Rep 2\n1.01,5120\n0.98,5200\n1.03,5080",
    "unused-analyte:Stoff": "Date,Stoff,Result\n"
    + "\n".join(f"2025-03-1{d},{name},5.0{d}" for d in (3, 4, 5) for name in ("Urea", "Glucose")),
    "result-column:Result": "Result,Conc.\n1.01,20.2\n0.98,19.6",
    "rows-left-out:Amount": "Sample,Date,Result\nQC,2025-03-13,1.1\nQC,2025-03-14,1.2\n"
    "Sample,Date,Amount\nQC,2025-03-15,1.3\nQC,2025-03-16,1.2",
    "pt-columns:SD": PT.format("SD,u", "0.02,0.2", "0.03,0.4", "0.01,0.1"),
    "pt-columns:u": PT.format("u", 25, 31, 28),
}


@pytest.mark.parametrize("concern", CASES)
def test_a_doubtful_guess_is_refused_until_it_is_accepted(send, concern):
    kind = "proficiency" if concern.startswith("pt") else "control"
    errors = send(CASES[concern], kind=kind)["errors"]
    assert f"add “{concern}” to `accept`" in errors[0]["message"]
    assert errors[0]["field"] in ("mapping", "rules", "accept")
    assert send(CASES[concern], kind=kind, dry_run=True)["errors"] == errors
    assert not Measurement.objects.exists()
    assert send(CASES[concern], kind=kind, accept=[concern])["created"] > 0


@pytest.mark.parametrize(
    ("text", "mapping", "word"),
    [
        (TWO_LEVELS, {"Result": "value"}, "Kanal"),
        ("Result,Units\n1.1,mg/L\n1.2,g/L", {"Result": "value"}, "Units"),
        ("Analyte,Result\nPb,5.1\nCd,5.2", {"Result": "value"}, "Analyte"),
        ("Conc,Area\n1.01,5120\n0.98,5200\n1.03,5080", {"Conc": "value", "Area": "value"}, "Area"),
    ],
)
def test_a_given_mapping_that_the_data_prove_wrong_is_refused(send, text, mapping, word):
    (error,) = send(text, mapping=mapping)["errors"]
    assert (error["field"], word in error["message"]) == ("mapping", True)


@pytest.mark.parametrize(
    ("text", "kind", "warnings"),
    [
        ("Result,Conc.\n1.01,20.2\n0.98,19.6", "control", 0),
        ("Result,Unit\n1.1,mg/L\n1.2,mg/L", "control", 1),
        (TWO_LEVELS, "readings", 1),
        ("Lot,Result\nA,1.01\nA,1.02\nA,1.00\nB,1.11\nB,1.12\nB,1.10", "control", 0),
    ],
)
def test_any_other_given_mapping_is_trusted(send, text, kind, warnings):
    assert len(send(text, kind=kind, mapping={"Result": "value"})["warnings"]) == warnings


def test_duplicates_of_many_levels_are_no_concern_but_two_analytes_in_one_group_are(send):
    rows = [f"S{n},{name},{n * value}" for n in range(1, 7) for name, value in (("x", 1), ("y", 1.02))]
    assert send("Sample,Kanal,Result\n" + "\n".join(rows), kind="replicates")["created"] == 12
    rows = [f"S{n},{name},{n * value}" for n in range(1, 7) for name, value in (("x", 1), ("y", 4))]
    assert (
        "Kanal" in send("Sample,Kanal,Result\n" + "\n".join(rows), kind="replicates")["errors"][0]["message"]
    )


@pytest.mark.parametrize(("mean", "rsd"), [(10, 0.01), (10, 0.1), (10, 0.3), (0.1, 3)])
def test_groups_of_one_material_hardly_ever_look_like_levels(mean, rsd):
    rng, alarms = random.Random(1), 0
    for _ in range(300):
        keys = [rng.randrange(rng.choice((2, 4, 12))) for _ in range(rng.randint(10, 60))]
        alarms += two_levels(keys, [rng.gauss(mean, rsd * mean) for _ in keys]) is not None
    assert alarms <= 6


def test_levels_that_differ_twofold_are_found():
    rng = random.Random(2)
    for _ in range(300):
        keys = [0, 1] * rng.randint(3, 20)
        assert two_levels(keys, [(1 + key) * rng.gauss(1, 0.03) for key in keys])


def test_hidden_rows_are_pointed_out(send):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["Result", 1.1, 1.2, 1.3])
        sheet.set_row(2, options={"hidden": True})
    assert "hides are imported too: 3." in send(content.getvalue(), filename="qc.xlsx")["warnings"][0]


def test_the_page_asks_and_one_button_settles_it(pages, stored):
    url = pages.post("/series/import/", {"text": TWO_LEVELS}).url
    asked = pages.post(url, form_at(pages, url) | {"name": "QC", "import": ""}).text
    assert "Answer the question below first" in asked
    assert not stored()
    fix = unescape(re.search(r'name="fix" value="([^"]+)"', asked)[1])
    assert json.loads(fix)[1] == {"Kanal": "analyte"}
    fixed = pages.post(url, form_in(asked, url) | {"fix": fix}).text
    pages.post(url, form_in(fixed, url) | {"import": ""})
    assert stored() == {"A": [1.01, 0.98, 1.03], "B": [5.2, 5.1, 5.0]}


def test_an_accepted_column_is_not_asked_about_in_the_series_next_import(pages, stored):
    concern = "unused-analyte:Stoff"
    url = pages.post("/series/import/", {"text": CASES[concern]}).url
    series = pages.post(url, form_at(pages, url) | {"name": "QC", "accept": concern, "import": ""}).url
    again = f"/series/import/?series={series.split('/')[-2]}"
    url = pages.post(again, {"text": CASES[concern].replace("-03-", "-04-")}).url
    pages.post(url, form_at(pages, url) | {"import": ""})
    assert len(stored()["QC"]) == 12


def test_a_warning_about_many_series_is_said_once_and_they_come_first(pages, send):
    def month(number, factor):
        rows = [
            f"2025-0{number}-1{day},{name},{(factor if name != 'Al' else 1) * (5 + day / 100):.2f}"
            for day in (3, 4, 5)
            for name in ("Al", "Cd", "Pb", "Zn")
        ]
        return "\n".join(["Date,Analyte,Result", *rows])

    send(month(1, 1))
    page = pages.post("/series/import/", {"text": month(2, 2)}, follow=True)
    assert page.context["warnings"] == [
        "Cd: The mean of 3 results is 10.1. The series averages 5.04. Check that they are results on the "
        "same material. 2 more series have this warning, “another level”."
    ]
    rows = [(row.plan.series.name, row.n, row.mean, row.s) for row in page.context["series_rows"]]
    assert (rows[0], rows[-1]) == (("Cd", 3, "10.080", "0.020"), ("Al", 3, "5.040", "0.010"))
