"""Slips in a table or in its preview. All data are made up."""

from django.urls import reverse

from budgets.models import Series
from budgets.qc.imports.plan import Choices
from budgets.qc.imports.results import plan_results
from labmu.tables import read_table
from tests.support.analytes import certificates, long_export
from tests.support.forms import form_at, form_in


def test_a_no_break_space_makes_no_other_sample_type(db):
    table = read_table("Type\tResult\nQC low\t1.5\nQC\xa0low\t1.6\nBlank\t0.1\n")
    choices = Choices("control", sample_types=["QC low"])
    assert plan_results(table, {"Type": "sample_type", "Result": "value"}, choices).new == 2


def test_a_slip_in_the_row_of_headings_loses_no_other_answer(pages):
    url = pages.post(f"{reverse('series-import')}?kind=control", {"text": "Result\tBy\n1.5\tAB\n2.5\tCD"}).url
    answers = form_at(pages, url) | {"name": "Lead <low>", "column_1": "analyst"}
    kept = form_in(pages.post(url, answers | {"header_row": "q"}).text, url)
    pages.post(url, kept | {"header_row": "", "import": ""})
    assert Series.objects.get(name="Lead <low>").measurements.first().analyst == "AB"


def test_nor_does_it_lose_the_set_up_of_many_analytes(pages):
    url = pages.post(reverse("analytes-set-up"), {"text": long_export(["Pb"], days=3)}).url
    typed = {"name": "Metals", "certificates": certificates(["Pb"])}
    slip = form_at(pages, url) | typed | {"header_row": "q", "confirm": "0"}
    kept = form_in(pages.post(url, slip).text, url)
    assert "confirm" not in kept
    assert form_in(pages.post(url, kept | {"header_row": ""}).text, url).items() >= typed.items()
