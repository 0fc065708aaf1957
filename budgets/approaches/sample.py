"""A sample's result as it is asked about, and how one is read from plain data."""

import datetime
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from labmu.metrology.messages import shown
from labmu.metrology.schema import LARGEST, did_you_mean
from labmu.refusal import Refusal
from labmu.tables import read_number

LONGEST_TEXT = 300
SURROGATE = re.compile("[\ud800-\udfff]")


class Status(StrEnum):
    OK = "ok"
    INVALID = "invalid"
    UNKNOWN_METHOD = "unknown-method"
    AMBIGUOUS_METHOD = "ambiguous-method"
    NO_APPROVED_REVISION = "no-approved-revision"
    WRONG_UNIT = "wrong-unit"
    CENSORED = "censored"
    BELOW_LOQ = "below-loq"
    OUT_OF_RANGE = "out-of-range"
    INPUTS_NEEDED = "inputs-needed"
    VALUE_DISAGREES = "value-disagrees"
    NO_UNCERTAINTY = "no-uncertainty"
    UNKNOWN_SPECIFICATION = "unknown-specification"
    WRONG_SPECIFICATION = "wrong-specification"
    BATCH_LIMIT = "batch-limit"


class Bound(NamedTuple):
    limit: float
    is_below: bool


class Unanswered(Exception):
    """Why a sample gets no U. `statement` is what may be reported even so, such as "< 0.5"."""

    def __init__(
        self, status: Status, message: str, statement: str | None = None, bound: Bound | None = None
    ) -> None:
        self.status, self.message, self.statement, self.bound = status, message, statement, bound


@dataclass(frozen=True, slots=True)
class Sample:
    """`method` is a LIMS code, or else a name. `id` and `sample` are the caller's, and only come back.

    `value` is as reported, so `dilution` is already in it. It may be text, such as "<0.5", and with a
    `qualifier` it is a bound.
    `output` chooses among a model's results. `specification` is an id, a name, or limits with their rule.
    """

    id: str | int | None = None
    sample: str = ""
    method: str = ""
    method_id: int | None = None
    analyte: str = ""
    matrix: str = ""
    qualifier: str = ""
    value: float | str | None = None
    unit: str = ""
    dilution: float = 1.0
    tested_on: datetime.date | None = None
    inputs: Mapping[str, Any] = field(default_factory=dict)
    output: str = ""
    specification: int | str | Mapping[str, Any] | None = None


def number(given: Any, name: str) -> float:
    if isinstance(given, str):
        given = read_number(read_text(given, name), field=name)
    if isinstance(given, bool) or not isinstance(given, int | float):
        raise Refusal(name, f"Give a number, not {shown(given)}.")
    if not abs(given) < LARGEST or (given and abs(given) < 1 / LARGEST) or math.isnan(given):
        raise Refusal(name, "This is too large or too small to be a result, or is not a number. Check it.")
    return float(given)


def read_sample(row: Any) -> Sample:
    return Sample(**read_keys(row, READERS))


def read_keys(row: Any, readers: Mapping[str, Any]) -> dict[str, Any]:
    """A key that is null or empty counts as left out."""
    if not isinstance(row, Mapping):
        raise Refusal("", f"A result is an object with a method and a value, but this is {shown(row)}.")
    given = {}
    for key, entry in row.items():
        if not (read := readers.get(key)):
            hint = (
                did_you_mean("tested_on" if key == "date" else key, readers) or f" Use {', '.join(readers)}."
            )
            raise Refusal("", f"{shown(key)} is not a known key.{hint}")
        if entry is not None and entry != "":
            given[key] = read(entry, key)
    return given


def id_of(row: Any) -> str | int | None:
    """Even a row that cannot be read is answered under its id, if it has one."""
    try:
        return _name(row.get("id"), "id") if isinstance(row, Mapping) else None
    except Refusal:
        return None


def _name(given: Any, name: str, longest: int = LONGEST_TEXT) -> str | int:
    if type(given) is int:
        return given
    if not isinstance(given, str) or len(given) > longest or SURROGATE.search(given):
        raise Refusal(name, f"Give text of up to {longest} characters, or a whole number.")
    return given


def read_text(given: Any, name: str, longest: int = LONGEST_TEXT) -> str:
    return str(_name(given, name, longest)).strip()


def _whole(given: Any, name: str) -> int:
    if not (found := number(given, name)).is_integer():
        raise Refusal(name, "Give a whole number.")
    return int(found)


def read_date(given: Any, name: str) -> datetime.date:
    try:
        return datetime.datetime.fromisoformat(str(given).strip()).date()
    except ValueError:
        raise Refusal(name, f"{shown(given)} is not a date. Write it like 2026-03-31.") from None


def _qualifier(given: Any, name: str) -> str:
    if given not in ("<", ">"):
        raise Refusal(name, "Give “<” or “>” where the value is only a bound. Otherwise leave it out.")
    return str(given)


def _inputs(given: Any, name: str) -> Mapping[str, Any]:
    if not isinstance(given, Mapping):
        raise Refusal(name, 'Give each input by its name, such as {"Ex": 9.3}.')
    return given


READERS: dict[str, Any] = {
    **dict.fromkeys(("sample", "method", "analyte", "matrix", "unit", "output"), read_text),
    "id": _name,
    "method_id": _whole,
    "value": lambda given, name: read_text(given, name) if isinstance(given, str) else number(given, name),
    "qualifier": _qualifier,
    "dilution": number,
    "tested_on": read_date,
    "inputs": _inputs,
    "specification": lambda given, name: given if isinstance(given, Mapping) else _name(given, name),
}
