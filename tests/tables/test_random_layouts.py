"""Known results come back from any layout, with their analyte, unit and date."""

import pytest

from labmu.tables import ReadOptions, read_table
from labmu.tables.units import without_unit
from tests.support.layouts import written


def rows_of(table, label):
    """The indexes of the rows that name the analyte, or None if no column holds it."""
    column = next((each for each in table.columns if each.type == "text" and label in each.values), None)
    return column and [index for index, value in enumerate(column.values) if value == label]


def check(file):
    table = read_table(file.content, ReadOptions(layout="auto"))
    assert not table.unread
    for name, values in file.truth.items():
        label = file.labels[name]
        if rows := rows_of(table, label):
            columns = [column.take(rows) for column in table.columns]
            (results,) = [column for column in columns if column.values == values]
        elif len(file.truth) == 1 and file.kind == "analyte-blocks":
            columns = table.columns  # the bare title of a single block may be that of the file
            (results,) = [column for column in columns if column.values == values]
        else:
            columns = table.columns
            (results,) = [column for column in columns if without_unit(column.name) == label]
            assert results.values == values
        texts = [set(column.values) for column in columns if column.type == "text"]
        assert results.unit == file.units[name] or {file.units[name]} in texts
        (dates,) = [column for column in columns if column.type == "date"]
        assert [day.toordinal() for day in dates.values] == [day.toordinal() for day in file.dates]
        # Above the blocks, a line that never varies is kept only if its word is known.
        assert {file.sample} in texts or table.layouts[-1] == "other-blocks"


@pytest.mark.parametrize("first", range(0, 210, 35))
def test_known_results_come_back_from_random_layouts(first):
    for seed in range(first, first + 35):
        file = written(seed)
        try:
            check(file)
        except Exception as error:
            error.add_note(f"Seed {seed}: {file.layout}")
            raise
