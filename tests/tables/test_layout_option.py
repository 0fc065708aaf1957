"""`labmu read --layout`."""

import json

import pytest

from labmu.cli import main
from labmu.tables import read_table

GROUPS = ",Cu,,Zn,\nDate,CPS,Conc.,CPS,Conc.\n2025-03-14,100,1.5,200,2.5\n"


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "export.csv"
    path.write_text(GROUPS)
    return str(path)


@pytest.mark.parametrize(
    ("flags", "layouts", "rows"),
    [
        ((), ["column-groups"], [3, 3]),
        (("--layout", "auto"), ["column-groups"], [3, 3]),
        (("--layout", "plain"), [], [3]),
    ],
)
def test_the_command_recognises_layouts_unless_told_not_to(file, capsys, flags, layouts, rows):
    assert main(["read", file, "--json", *flags]) == 0
    table = json.loads(capsys.readouterr().out)
    assert (table["layouts"], table["row_numbers"]) == (layouts, rows)


def test_the_preview_names_the_layout(file, capsys):
    assert main(["read", file]) == 0
    assert "Layout: a group of columns for each analyte or sample" in capsys.readouterr().out


def test_an_unknown_layout_is_refused(file, capsys):
    assert main(["read", file, "--json", "--layout", "wide"]) == 2
    assert [error["field"] for error in json.loads(capsys.readouterr().out)["errors"]] == ["layout"]


def test_the_function_reads_a_file_as_it_stands_by_default():
    names = [column.name for column in read_table(GROUPS).columns]
    assert names == ["Date", "Cu CPS", "Cu Conc.", "Zn CPS", "Zn Conc."]
