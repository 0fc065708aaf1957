"""All data here are made up."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from budgets.models import (
    Budget,
    Certificate,
    CertifiedValue,
    DataSet,
    Method,
    Range,
    RangeComponent,
    ReferenceMaterial,
    Series,
)
from budgets.qc.series.services import save_series
from labmu.audit import trail
from tests.support.forms import form_at, form_in, submit

CERTIFICATE = {"name": "Soil", "lot": "7", "value": "2,0", "plus_minus": "0.1", "divisor": "2"}


@pytest.fixture
def series(by):
    method = trail.save(Method(name="Lead in soil", analyte="Pb", unit="mg/kg"), by)
    return save_series(Series(name="CRM", kind="control", method=method), by, [2.0, 2.1, 2.2])


@pytest.fixture
def url(series):
    return f"{reverse('material-new')}?series={series.pk}&next=/budgets/"


def test_one_screen_enters_the_certificate_and_links_the_series(pages, series, url):
    assert {"analyte": "Pb", "unit": "mg/kg", "divisor": ""}.items() <= form_at(pages, url).items()
    file = SimpleUploadedFile("scan.html", b"<p>made up</p>")
    assert submit(pages, url, CERTIFICATE | {"file": file, "expiry": "2001-01-01"}).url == "/budgets/"
    series.refresh_from_db()
    page = pages.get(series.certified_value.get_absolute_url()).text
    assert all(text in page for text in ("Expired", "2.100\xa0mg/kg", "0.100\xa0mg/kg", "5.00\xa0%"))
    sent = pages.get(reverse("certificate", args=[Certificate.objects.get().pk]))
    assert (sent.content, sent["Content-Disposition"]) == (
        b"<p>made up</p>",
        'attachment; filename="scan.html"',
    )
    assert "Soil" in pages.get(reverse("materials"), {"q": "pb"}).text


@pytest.mark.parametrize(
    "change", [{"divisor": ""}, {"divisor": "0"}, {"unit": "mmol/kg"}, {"plus_minus": "-1"}]
)
def test_a_refused_certificate_stores_nothing(pages, url, change):
    assert list(submit(pages, url, CERTIFICATE | change).context["form"].errors) == list(change)
    assert not ReferenceMaterial.objects.exists()


def test_a_file_over_20_mb_is_refused(pages, url):
    file = SimpleUploadedFile("scan.pdf", bytes(20 * 2**20 + 1))
    assert "larger than 20 MB" in submit(pages, url, CERTIFICATE | {"file": file}).text


def test_a_stored_value_is_chosen_and_then_keeps_its_unit(pages, series, url):
    submit(pages, reverse("material-new"), CERTIFICATE | {"unit": "mg/kg"})
    certified = CertifiedValue.objects.get()
    assert "Keep one of them" in submit(pages, url, CERTIFICATE | {"stored": certified.pk}).text
    submit(pages, url, {"stored": certified.pk})
    assert certified.series.get() == series
    page = submit(pages, reverse("certified-value-edit", args=[certified.pk]), {"unit": "g/kg"}).text
    assert "uses this value and is in mg/kg" in page


def test_a_second_analyte_joins_its_lot(pages, db):
    for analyte in ("Pb", "Cd", "Cd"):
        submit(pages, reverse("material-new"), CERTIFICATE | {"analyte": analyte})
    assert [c.analyte for c in ReferenceMaterial.objects.get().certified_values.all()] == ["Cd", "Pb"]


def test_the_file_outlasts_any_number_of_mistakes(pages, url):
    file = SimpleUploadedFile("cert.pdf", b"%PDF- made up")
    page = submit(pages, url, CERTIFICATE | {"file": file, "value": "two"})
    page = pages.post(url, form_in(page.text, url) | {"value": "2", "divisor": "0"})
    assert "Attach “cert.pdf”" in page.text
    pages.post(url, form_in(page.text, url) | {"divisor": "2"})
    assert bytes(Certificate.objects.get(filename="cert.pdf").content) == b"%PDF- made up"


def test_figures_are_copied_as_printed_and_a_prefix_is_converted(pages, url):
    printed = {"value": "2000", "plus_minus": "± 120", "divisor": "k = 2", "unit": "µg/kg"}
    submit(pages, url, CERTIFICATE | printed)
    page = pages.get(ReferenceMaterial.objects.get().get_absolute_url()).text.replace("\xa0", " ")
    assert "(2000 ± 120) µg/kg, k = 2 is stored as" in page
    assert ">(2.00 ± 0.12) mg/kg, k = 2<" in page


def test_a_value_far_from_the_results_or_from_the_stored_one_is_asked_about(pages, url):
    submit(pages, reverse("material-new"), CERTIFICATE | {"analyte": "Pb"})
    page = submit(pages, url, CERTIFICATE | {"value": "8.4"})
    assert "which is 25\xa0% of the certified value" in page.text  # 2.1 / 8.4
    assert "is already stored, with 2.0 ± 0.1" in page.text
    assert CertifiedValue.objects.count() == 1
    pages.post(url, form_in(page.text, url) | {"checked": page.context["form"].doubts_digest()})
    assert Series.objects.get().certified_value.value == 8.4


def test_a_material_names_the_budgets_that_use_it(pages, by, series, url):
    submit(pages, url, CERTIFICATE)
    range_ = trail.save(Range(budget=trail.save(Budget(title="Lead by QC", approach="top-down"), by)), by)
    component = trail.save(RangeComponent(range=range_, kind="control"), by)
    trail.save(DataSet(component=component, series=series), by)
    assert "Lead by QC" in pages.get(ReferenceMaterial.objects.get().get_absolute_url()).text
