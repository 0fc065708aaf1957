"""A made-up export read with its layout recognised."""

from labmu.tables import ReadOptions, read_table


def arranged(*lines):
    return read_table("\n".join(lines), ReadOptions(layout="auto"))


def values(table, *names):
    """The values of each named column. One name gives its list alone."""
    columns = {column.name: column.values for column in table.columns}
    return [columns[name] for name in names] if len(names) > 1 else columns[names[0]]


def names(table):
    return [column.name for column in table.columns]


def noted(table):
    return " ".join(table.notes)
