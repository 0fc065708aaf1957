"""All data are made up."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from budgets.models import HeldUpload, Measurement, ReferenceMaterial, Series
from budgets.qc.imports.guessing import guess_kind
from labmu.audit import trail
from labmu.tables import read_table
from tests.api.calls import answer, refused
from tests.support.analytes import certificates
from tests.support.forms import submit

GERMAN = "Datum;Ergebnis (mg/kg);Prüfer\n06.01.2025;0,71;AÖ\n07.01.2025;0,68;BÉ\n".encode("cp1252")
AMBIGUOUS = "Date\tResult\n03/04/2025\t1.5\n05/04/2025\t2.5\n"


def test_a_file_is_previewed_and_imported_once(pages, by):
    series = trail.save(Series(name="Control", kind="control"), by)
    start = f"{reverse('series-import')}?series={series.pk}&next=/methods/"
    preview = pages.post(start, {"file": SimpleUploadedFile("qc.csv", GERMAN)}).url
    assert "2 new results, 0 already there" in pages.get(preview).text
    assert "No column is “Result”" in submit(pages, preview, {"column_1": ""}).text
    assert submit(pages, preview, {"import": ""}).url == "/methods/"
    assert list(series.measurements.values_list("value", "analyst")) == [(0.71, "AÖ"), (0.68, "BÉ")]
    assert (trail.history(series)[0].channel, trail.history(series)[0].reason) == ("import", "qc.csv")
    assert HeldUpload.objects.get().state == "imported"
    assert "imported already" in pages.get(preview, follow=True).text


def test_a_question_is_asked_and_stays_in_view(pages):
    preview = pages.post(reverse("series-import"), {"text": AMBIGUOUS}).url
    assert 'type="radio" name="date_order"' in pages.get(preview).text
    page = submit(pages, preview, {"date_order": "dmy", "name": "Blank"})
    assert 'name="date_order"' in page.text
    layout = page.context["form"]["layout"].value()
    answers = {
        "date_order": "dmy",
        "name": "Blank",
        "layout": layout,
        "column_0": "date",
        "column_1": "value",
    }
    pages.post(preview, answers | {"import": ""})
    assert [str(m.date) for m in Series.objects.get(name="Blank").measurements.all()] == [
        "2025-04-03",
        "2025-04-05",
    ]


def test_materials_have_their_page(pages):
    text = "Material\tValue\t±\tDivisor\nSoil\t12.5\t0.4\t2\n"
    assert (
        "1 new certified value," in pages.post(reverse("material-import"), {"text": text}, follow=True).text
    )


def test_the_api_takes_a_file_and_can_run_dry(pages):
    def send(**more):
        body = {"file": SimpleUploadedFile("qc.csv", GERMAN), "kind": "control", **more}
        return pages.post("/api/v1/series/import/", body).json()

    assert send(dry_run="true")["series"] == [
        {"id": None, "name": "qc", "unit": "mg/kg", "method": None, "created": 2, "unchanged": 0}
    ]
    assert not Measurement.objects.exists()
    assert [send(mapping='{"Ergebnis (mg/kg)": "value"}')["created"], send()["created"]] == [2, 0]


def test_the_api_names_the_option_that_settles_an_ambiguity(pages):
    body = {"text": AMBIGUOUS, "kind": "control", "name": "Blank"}
    refused = pages.post("/api/v1/series/import/", body, "application/json")
    assert (refused.status_code, refused.json()["errors"][0]["field"]) == (400, "date_order")
    assert (
        pages.post("/api/v1/series/import/", body | {"date_order": "mdy"}, "application/json").json()[
            "created"
        ]
        == 2
    )


def test_one_click_imports_with_the_guessed_kind(pages):
    preview = pages.post(reverse("series-import"), {"file": SimpleUploadedFile("qc.csv", GERMAN)}).url
    assert submit(pages, preview, {"import": ""}).url == Series.objects.get(kind="control").get_absolute_url()


@pytest.mark.parametrize(
    ("names", "kind"), [("AABBCCDDEE", "replicates"), ("AABB", "control"), ("ABCDE" * 3, "control")]
)
def test_many_samples_in_two_rows_each_are_taken_for_duplicates(names, kind):
    rows = "".join(f"W-{name}\t1.{n}5\n" for n, name in enumerate(names))
    assert guess_kind(read_table(f"Sample\tResult\n{rows}")) == kind


@pytest.mark.parametrize(
    ("page", "text"), [("/series/import/", "Result\n1.5\n1.6"), ("/materials/import/", certificates(["Pb"]))]
)
def test_a_missing_name_is_a_fault_only_once_import_is_pressed(pages, page, text):
    preview = pages.post(page, {"text": text}).url
    shown = pages.get(preview).text
    assert "Give a name above" in shown
    assert "needs a name" not in shown
    assert "needs a name" in submit(pages, preview, {"import": ""}).text


def test_the_table_of_one_certificate_gets_its_material_from_the_page(pages):
    preview = pages.post("/materials/import/", {"text": certificates(["Pb", "Cd"])}).url
    submit(pages, preview, {"name": "Soil", "lot": "007", "import": ""})
    material = ReferenceMaterial.objects.get()
    assert (str(material), material.certified_values.count()) == ("Soil, lot 007", 2)


def test_a_program_names_the_material_once(pages):
    route, body = "materials/import/", {"text": certificates(["Pb", "Cd"])}
    assert refused(pages, "POST", route, body) == ["name"]
    assert refused(pages, "POST", route, body | {"name": "x" * 301, "dry_run": True}) == ["name"]
    with_column = "Material,Certified value,±,Divisor\nSoil,10,0.4,2"
    assert refused(pages, "POST", route, {"text": with_column, "name": "Sand"}) == ["name"]
    body |= {"name": "Soil", "lot": "007"}
    assert [answer(pages, "POST", route, body)["created"] for _ in range(2)] == [2, 0]
    assert str(ReferenceMaterial.objects.get()) == "Soil, lot 007"
