"""Next month's export: dropped on the page, or fetched from a folder. All data are made up."""

import argparse
import datetime
import os

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from budgets.models import ArrivedFile, Measurement
from labmu.cli import import_folder as command
from tests.support.forms import form_in
from tests.support.metals import metals_year
from tests.support.reading import page_text

METALS = ("Cd", "Pb", "Zn")
JULY = metals_year(4, datetime.date(2025, 7, 7), metals=METALS).content
NEW_LOT = metals_year(8, datetime.date(2025, 8, 4), metals=METALS, lot=1.2).content
IN_A_RUN = 5 * len(METALS)


@pytest.fixture
def take(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(command, "open_installation", lambda: None)

    def run(**files):
        for name, content in files.items():
            (path := tmp_path / f"{name}.xlsx").write_bytes(content)
            os.utime(path, (0, 0))
        status = command.run(argparse.Namespace(folder=tmp_path, method="metals", matrix=None))
        return status, capsys.readouterr().out

    return run


def test_a_file_that_needs_no_decision_is_stored_in_one_drop(lab, year, pages):
    page = pages.post(
        f"/{lab.route}analytes/file/", {"file": SimpleUploadedFile("july.xlsx", JULY)}, follow=True
    )
    assert f"{4 * IN_A_RUN} new results" in page_text(page)


def test_a_folder_is_taken_once_and_a_new_lot_waits_on_the_page(lab, year, pages, take):
    assert take(a=JULY) == (
        0,
        f"a.xlsx: imported. 0 new budgets and {4 * IN_A_RUN} new results, 0 already there.\n",
    )
    assert take() == (0, "")
    for status, said in (take(b=NEW_LOT), take()):
        assert (status, "Is it a new lot?" in said, Measurement.objects.count()) == (1, True, 28 * IN_A_RUN)
    assert "b.xlsx waits for a decision" in page_text(pages.get(f"/{lab.route}analytes/"))

    url = pages.post(f"/methods/files/{ArrivedFile.objects.last().pk}/").url
    page = pages.get(url)
    form, fields = page.context["form"], form_in(page.text, url)
    fields["confirm"] = form.digest()
    assert pages.post(url, fields).status_code == 200  # the question is still open
    assert pages.post(url, fields | {form.steps[0][1]: "new"}).status_code == 302
    assert (take(), Measurement.objects.count()) == ((0, ""), 36 * IN_A_RUN)


def test_an_unreadable_file_waits_until_it_is_dismissed(lab, year, pages, take):
    assert take(broken=b"PK\x03\x04 not a workbook")[0] == 1
    pages.post(f"/methods/files/{ArrivedFile.objects.get().pk}/", {"dismiss": "1"})
    assert take() == (0, "")
