import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from budgets.approaches.model.rows_form import read_rows, rows_text
from budgets.models import TableRow
from budgets.models.numbers import numbers_text
from labmu.refusal import Refusal


@pytest.mark.parametrize(
    ("text", "how", "rows"),
    [
        ("1.5\n2.5", {}, [("", [1.5]), ("", [2.5])]),
        ("Product\tt\nPaper\t12\nBoard\t7", {}, [("Paper", [12]), ("Board", [7])]),
        ("01/02/2026\t1,5\t2,5\n02/02/2026\t3,5\t", {}, [("01/02/2026", [1.5, 2.5]), ("02/02/2026", [3.5])]),
        ("1\t5.5\n2\t6.5", {"first_column": "label"}, [("1", [5.5]), ("2", [6.5])]),
        ("1\t5.5\n2\t6.5", {"first_column": "value"}, [("", [1, 5.5]), ("", [2, 6.5])]),
        ("a\t1,234\nb\t2,345", {"decimal": "comma"}, [("a", [1.234]), ("b", [2.345])]),
    ],
)
def test_tables_as_they_are_pasted(text, how, rows):
    assert read_rows(text, **how) == rows


@pytest.mark.parametrize(
    ("text", "field", "said"),
    [
        ("1\t5.5\n2\t6.5", "first_column", "may be labels"),
        ("a\t1,234\nb\t2,345", "decimal", "Choose the decimal mark"),
        ("a\t1.5\nb\t<0.1\nc\t2.5", "table", "“<0.1” on line 2"),
        ("a\tn.d.\nb\t1.5\nc\t2.5", "table", "ine 1"),
        ("a\t1.5\nb\t\nc\t2.5", "table", "Line 2"),
        ("Product\tt\na\t1.5\nb\t2.5\nTotal\t4.0", "table", "Line 4"),
    ],
)
def test_a_doubt_is_refused_with_its_remedy(text, field, said):
    with pytest.raises(Refusal) as refused:
        read_rows(text)
    assert refused.value.problems[0].field == field
    assert said in refused.value.problems[0].message


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.lists(st.floats(-1e9, 1e9), min_size=1, max_size=4), min_size=1, max_size=6))
def test_a_stored_table_reads_back_as_it_was(table):
    rows = [(f"day {n}", values) for n, values in enumerate(table)]
    text = rows_text([TableRow(label=label, numbers=numbers_text(values)) for label, values in rows])
    assert read_rows(text, decimal="point") == rows
