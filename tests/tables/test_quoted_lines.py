import pytest

from labmu.tables import read_table
from tests.tables.arranged import arranged, values


@pytest.mark.parametrize("separator", ",;\t")
def test_whole_lines_in_quotes_are_split(separator):
    lines = ('"Photometer 7"', '"Sample,Result,Unit"', '"QC,0.51,mg/L"', '"QC,0.49,mg/L"')
    table = arranged(*(line.replace(",", separator) for line in lines))
    assert (table.layouts, values(table, "Result")) == (["quoted-lines"], [0.51, 0.49])


def test_cells_keep_their_own_quotes_inside():
    table = arranged('"Sample,Result"', '"""Soil, dry"",0.51"', '"""Soil, wet"",0.49"')
    assert values(table, "Sample") == ["Soil, dry", "Soil, wet"]


def test_one_column_of_quoted_numbers_is_not_split():
    table = read_table('"Lead, soil"\n"0,71"\n"0,68"\n')
    assert (table.layouts, values(table, "Lead, soil")) == ([], [0.71, 0.68])
