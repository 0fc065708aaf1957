import contextlib
import json
from datetime import date

from hypothesis import given
from hypothesis import strategies as st

from labmu.refusal import Refusal
from labmu.tables import ReadOptions, read_table

PIECES = [
    *(
        "1",
        "0,5",
        "1.234",
        "1e308",
        "²",
        "٣",
        "03/04/25",
        "31.12.99",
        "4 Mar 2025",
        " 10:30",
        "<",
        "ND",
        "n/a",
    ),
    *("Date", "Sample", "Mean", "n", "mg/kg", "%", "#N/A", "---", "sep=", "é", '"', " ", ",", ";", ";", "\t"),
    *"\n\n\n",
]
OPTIONS = st.builds(
    ReadOptions,
    decimal=st.sampled_from([None, ","]),
    date_order=st.sampled_from([None, "ymd"]),
    separator=st.sampled_from([None, None, "space", "none"]),
    header_row=st.sampled_from([None, None, 0, 2]),
    layout=st.sampled_from([None, "auto"]),
)


@given(st.binary() | st.text() | st.lists(st.sampled_from(PIECES), max_size=60).map("".join), OPTIONS)
def test_any_content_gives_a_table_or_a_refusal(content, options):
    with contextlib.suppress(Refusal):
        table = read_table(content, options)
        assert {len(column.values) for column in table.columns} == {len(table.row_numbers)}
        assert json.dumps(table.as_json(), allow_nan=False, ensure_ascii=False).encode()


@given(
    st.lists(st.tuples(st.dates(date(1950, 1, 1), date(2099, 1, 1)), st.floats(-1e9, 1e9)), min_size=1),
    st.sampled_from(["%Y-%m-%d", "%d.%m.%Y", "%d %b %Y"]),
    st.sampled_from([(",", "."), (";", ","), ("\t", ","), ("\t", ".")]),
    st.sampled_from(["utf-8", "utf-16", "cp1252"]),
)
def test_a_table_reads_back_as_written(rows, spelling, marks, encoding):
    separator, decimal = marks
    lines = [f"{day:{spelling}}{separator}{f'{x:.4f}'.replace('.', decimal)}" for day, x in rows]
    days, values = read_table("\n".join([f"Day{separator}Résultat", *lines]).encode(encoding)).columns
    assert list(zip(days.values, values.values, strict=True)) == [(day, round(x, 4)) for day, x in rows]
