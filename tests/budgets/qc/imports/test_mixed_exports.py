"""One export with controls, duplicates and a reference material. All data are made up."""

import re
from html import unescape

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from budgets.models import Measurement, PTResult, Series, SeriesImport
from budgets.qc.imports.guessing import guess_mapping
from labmu.audit import trail, verification
from labmu.metrology.unit_spelling import places_between
from labmu.tables import read_table
from tests.support.forms import form_at, form_in

HEAD = "Date,Sample ID,Sample type,Parameter,Result,Duplicate result,Unit,Note\n"
PT = "Round\tOur result\tAssigned value\tSDPA\tNo. of labs\tUnit\nA\t3.21\t3.1\t0.2\t25\tmg/L\n"


def export(month):
    rows = []
    for day, control in enumerate(["1.9", "2.0", "2.1"], 1):
        date = f"2026-{month:02}-{day:02}"
        rows.append(f"{date},QC-2.0,Control sample,Nitrate,{control},,mg/L,{'new eluent' * (day == 2)}")
        rows.append(f"{date},CRM-17,CRM,Nitrate,5.{day},,mg/L,")
        rows += [f"{date},W{month}-{day}{n},Duplicate,Nitrate,{n}.4,{n}.5,mg/L," for n in range(3)]
    return {"file": SimpleUploadedFile("lims.csv", (HEAD + "\n".join(rows)).encode())}


class Preview:
    """Keeps the form as a browser does: each answer is sent with all that the last page held."""

    def __init__(self, pages, series, upload):
        self.pages, self.fields = pages, {}
        self.url = pages.post(f"{reverse('series-import')}?series={series.pk}", upload).url
        self._read(pages.get(self.url))

    def answer(self, **answers):
        self._read(self.pages.post(self.url, self.fields | answers))
        return self.text

    def press_import(self, **answers):
        return self.answer(**answers, **{"import": ""})

    def _read(self, response):
        self.text = unescape(response.text).replace("\xa0", " ")
        if response.status_code == 200:
            self.fields = form_in(response.text, self.url)


@pytest.fixture
def control(pages, by):
    series = trail.save(Series(name="Control", kind="control"), by)
    Preview(pages, series, export(1)).press_import(sample_types=["Control sample"])
    return series


def test_only_the_chosen_type_is_previewed_and_imported_with_its_remarks(pages, by):
    series = trail.save(Series(name="Control", kind="control"), by)
    preview = Preview(pages, series, export(1))
    assert re.findall(r"(\w[\w ]*): (\d) rows", preview.text) == [
        ("Duplicate", "9"),
        ("Control sample", "3"),
        ("CRM", "3"),
    ]
    assert "CRM-17" not in preview.answer(sample_types=["Control sample"])
    preview.press_import()
    assert list(series.measurements.values_list("value", "remark")) == [
        (1.9, ""),
        (2, "new eluent"),
        (2.1, ""),
    ]
    assert [s.name for s in pages.get(reverse("series-list"), {"q": "qc-2.0"}).context["page"]] == ["Control"]


def test_two_controls_are_never_mixed(pages, by):
    preview = Preview(pages, trail.save(Series(name="Control", kind="control"), by), export(1))
    text = preview.press_import(sample_types=["Control sample", "CRM"])
    assert "Nitrate, CRM-17: 3 results, mean 5.20 mg/L" in text
    assert not Measurement.objects.exists()


def test_the_same_file_is_used_again_and_singles_among_duplicates_are_doubted(pages, by, control):
    series = trail.save(Series(name="Duplicates", kind="replicates"), by)
    start = pages.get(reverse("series-import"), {"series": series.pk, "step": 2, "steps": 3})
    assert all(text in start.text for text in ("Step 2 of 3", "Use lims.csv again", ">Skip<"))
    preview = Preview(pages, series, {"again": start.context["last"].pk})
    assert "No second result was found for 3 samples" in preview.answer(sample_types=["CRM"])
    preview.press_import(sample_types=["Duplicate"])
    assert series.measurements.count() == 18


def test_a_sample_and_its_duplicate_may_be_of_two_types(pages, by):
    series = trail.save(Series(name="Duplicates", kind="replicates"), by)
    text = "Sample,Type,Result\nA,Routine,1.1\nB,Routine,2.5\nA,Dup,1.3\nQC,Control,9.5\n"
    Preview(pages, series, {"text": text}).press_import(sample_types=["Routine", "Dup"])
    assert list(series.measurements.values_list("group", "value")) == [("A", 1.1), ("A", 1.3)]


def test_the_next_import_starts_from_the_last_ones_answers(pages, control):
    preview = Preview(pages, control, export(2))
    assert "3 new results" in preview.text
    preview.press_import(column_7="")
    assert Preview(pages, control, export(3)).fields["column_7"] == ""
    assert control.values() == [1.9, 2, 2.1] * 2


def test_another_level_is_stored_only_after_its_warning_and_can_be_undone(pages, by, control):
    preview = Preview(pages, control, export(2))
    text = preview.press_import(sample_types=["CRM"])
    assert "The mean of 3 results is 5.20 mg/L. The series averages 2.00 mg/L." in text
    assert "The series was last filled from “QC-2.0”" in text
    assert control.measurements.count() == 3
    preview.press_import()
    trail.save(Measurement(series=control, value=2.05), by)
    undo = re.search(r'href="([^"]+)">Undo this import', pages.get(control.get_absolute_url()).text)[1]
    assert "Give the reason" in pages.post(undo, form_at(pages, undo)).text
    assert control.measurements.count() == 7
    pages.post(undo, form_at(pages, undo) | {"correction_reason": "Wrong rows"})
    assert control.values() == [1.9, 2, 2.1, 2.05]
    entry = trail.history(control).get(action="deleted", record_type="budgets.measurement")
    assert (entry.changes["value"][0], entry.reason) == ([5.1, 5.2, 5.3], "Wrong rows")
    assert verification.verify().sound
    assert Preview(pages, control, export(2)).fields["sample_types"] == ["Control sample"]


def test_a_program_chooses_rows_hears_the_warnings_and_undoes(pages, control):
    def send(**more):
        return pages.post("/api/v1/series/import/", export(2) | {"series": control.pk} | more).json()

    assert send()["errors"][0]["field"] == "sample_types"
    assert len(send(sample_types='["crm"]')["warnings"]) == 2
    route = f"/api/v1/series-imports/{SeriesImport.objects.first().pk}/"
    assert pages.delete(route).status_code == 400
    assert pages.delete(f"{route}?reason=Wrong").status_code == 204
    assert control.values() == [1.9, 2, 2.1]


def test_a_pt_row_in_another_unit_is_marked_and_can_be_edited_or_converted(pages, by):
    series = trail.save(Series(name="PT", kind="proficiency"), by)
    preview = Preview(pages, series, {"text": (text := PT + "B\t2480\t2400\t150\t36\tµg/L\n")})
    assert '<td class="refused">µg/L' in preview.text
    edit = re.search(r'href="([^"]+)">Edit the pasted cells', preview.text)[1]
    assert form_at(pages, edit)["text"] == text
    assert "The assigned value has no uncertainty in 2 rows" in preview.answer(convert_units="on")
    preview.press_import(sigma_pt_is_s_R="on")
    last = PTResult.objects.last()
    assert (last.result, last.assigned, last.remark) == (2.48, 2.4, "(Converted from µg/L.)")
    assert last.assigned_uncertainty == pytest.approx(0.15 / 6)


@pytest.mark.parametrize(
    ("given", "wanted", "places"),
    [
        ("µg/L", "mg/l", -3),
        ("mg/dL", "mg/L", 1),
        ("µg/g", "mg/kg", 0),
        ("mmol/L", "µmol/L", 3),
        ("mg/m³", "ng/m³", 6),
        ("mg/L", "mg/kg", None),
        ("mg/L", "mmol/L", None),
        ("MG/L", "µg/L", None),
        ("%", "mg/kg", None),
    ],
)
def test_only_prefixes_are_converted(given, wanted, places):
    assert places_between(given, wanted) == places


def test_a_short_export_keeps_two_levels_apart_among_routine_samples():
    rows = [f"2026-01-1{day},{name},QC,1.5" for day in (3, 4) for name in ("Low", "High")]
    rows += [f"2026-01-13,W{n},Routine,2.5" for n in range(20)]
    table = read_table("\n".join(["Date,Sample ID,Type,Result", *rows]))
    assert guess_mapping(table, "control")["Sample ID"] == "control"
