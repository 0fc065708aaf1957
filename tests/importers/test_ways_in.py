import json
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from budgets.approaches.calculations import draft_result
from budgets.models import Budget
from labmu.cli import main
from tests.importers.reading import SHEET, SHEET_U, suncal
from tests.support.forms import submit

TWO = suncal() + suncal("std: 2")


def stored_u():
    return pytest.approx(draft_result(Budget.objects.get()).outputs[0].u)


def test_the_command(tmp_path, capsys):
    (path := tmp_path / "budget").write_text(SHEET, encoding="utf-8")
    assert main(["evaluate", str(path), "--json", "--value", "2,5", "--unit", "mg/L"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["outputs"][0]["u"] == pytest.approx(SHEET_U)
    assert printed["notes"]


def test_the_page_asks_which_calculation_and_keeps_the_file(pages):
    url = reverse("budget-import")
    page = pages.post(url, {"file": SimpleUploadedFile("two.yaml", TWO.encode())}).text
    assert 'type="radio" name="calculation" value="2"' in page
    assert not Budget.objects.exists()
    kept = dict(re.findall(r'name="(kept\w*)" value="([^"]*)"', page))
    assert "Other calculations" in pages.post(url, kept | {"calculation": "2"}, follow=True).text
    assert stored_u() == 2
    assert Budget.objects.get().title == "two"


def test_a_budget_with_no_equation(pages):
    url = submit(pages, reverse("budget-new"), {"title": "Lead & tin", "start": "sources"}).url
    page = submit(pages, url, {"rows": "Flask; 1; rectangular; 2"}).text
    assert "contradicts" in page
    assert "Flask; 1; rectangular; 2" in page
    assert not Budget.objects.exists()
    response = submit(pages, url, {"rows": SHEET, "name": "c", "value": "2.5", "unit": "mg/L"})
    assert response.url == Budget.objects.get(title="Lead & tin").get_absolute_url()
    assert "2.500 ± 0.072" in pages.get(response.url).text
