import pytest
from django.urls import reverse

from budgets.approaches.assays.reading import read_rows
from budgets.approaches.documents import draft_document, import_document
from budgets.approaches.table import ASSAYS
from budgets.library.catalogue import example
from labmu.tables import ReadOptions
from tests.support.forms import submit


@pytest.fixture
def budget(by):
    return import_document(example("trimmed-spearman-karber").document, by)


@pytest.mark.parametrize("slug", ["trimmed-spearman-karber", "ryegrass"])
def test_a_document_round_trips(by, slug):
    assert draft_document(import_document(example(slug).document, by)) == example(slug).document


def test_effects_are_typed_as_a_list(pages, budget):
    url = reverse("budget-setup", args=[budget.pk])
    assert "semicolons" in submit(pages, url, {"setup-effects": "10,50"}).text
    assert submit(pages, url, {"setup-effects": "12,5; 50 %"}).status_code == 302
    assert draft_document(budget).effects == [12.5, 50]
    page = pages.get(budget.get_absolute_url()).text
    assert "No LC12.5 from these data" in page
    assert "LC50 = 29.8 (23.9 to 37.2)" in page


@pytest.mark.parametrize(
    ("table", "text", "rows"),
    [
        (
            0,
            "Concentration (mg/L)\tNo. exposed\tNumber of dead\nControl\t20\t1\n1\t20\t2\n2,5\t20\t9",
            [[0, 20, 1], [1, 20, 2], [2.5, 20, 9]],
        ),
        (0, "Dose\tn\tDead\nControl\t9\t1\nControl\t9\t0\n4\t9\t2", [[0, 9, 1], [0, 9, 0], [4, 9, 2]]),
        (
            1,
            "Conc.\tRep 1\tRep 2\nControl\t7.6\t8\n2\t6.4\t\n4\t3\t2",
            [[0, 7.6], [0, 8], [2, 6.4], [4, 3], [4, 2]],
        ),
    ],
)
def test_tables_as_labs_write_them(table, text, rows):
    found, notes = read_rows(text, ReadOptions(), ASSAYS["dose-response"].tables[table])
    assert [list(row.values()) for row in found] == rows
    assert not any("Control" in note for note in notes)
