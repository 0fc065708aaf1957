"""Reading a file for an import: with its layout recognised, and with the answers that a profile remembers."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any

from labmu.refusal import Refusal
from labmu.tables import Ambiguity, ReadOptions, Table, read_table
from labmu.tables.layouts import names

_ALWAYS_APPLIED = ("header_row", "layout")


def read_export(
    content: bytes | str, given: ReadOptions, remembered: Mapping[str, Any], mapped: Collection[str] = ()
) -> tuple[Table, dict[str, Any]]:
    """The table, and the answers for the next such file. `mapped` are the columns of a given mapping."""
    kept = {
        name: remembered[name]
        for name in _ALWAYS_APPLIED
        if name in remembered and getattr(given, name) is None
    }
    options = replace(given, **kept)
    table, answered = _read(content, replace(options, layout=options.layout or "auto"), remembered)
    if mapped and options.layout is None and table.layouts and _may_mean_the_plain_table(table, mapped):
        with suppress(Refusal):
            plain, plain_options = _read(content, replace(options, layout="plain"), remembered)
            if {column.name for column in plain.columns}.issuperset(mapped):
                table, answered = plain, plain_options
    answers = {name: value for name, value in asdict(answered).items() if value not in (None, "auto")}
    return table, table.settled | answers


def _read(
    content: bytes | str, options: ReadOptions, remembered: Mapping[str, Any]
) -> tuple[Table, ReadOptions]:
    """A remembered answer only settles a question. What the file itself shows comes first."""
    while True:
        try:
            return read_table(content, options), options
        except Ambiguity as unclear:
            known = {
                question.option: remembered[question.option]
                for question in unclear.questions
                if question.option in remembered
                and getattr(options, question.option) is None
                and (question.option != "sheet" or remembered["sheet"] in dict(question.choices))
            }
            if not known:
                raise
            options = replace(options, **known)


def _may_mean_the_plain_table(table: Table, mapped: Collection[str]) -> bool:
    """A program may name the columns as they stand in the file, and so pick one analyte of a group."""
    present = {column.name for column in table.columns}
    return not present.issuperset(mapped) or names.COLUMN_GROUPS in table.layouts
