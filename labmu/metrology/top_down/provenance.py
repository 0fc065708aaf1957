"""Where results came from, and which were left out. None of it changes U."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from labmu.metrology.messages import shown
from labmu.metrology.schema import Flag, Part, Text
from labmu.refusal import Refusal


def _day(given: object) -> datetime.date:
    try:
        # A number is no date, though 20250131 would pass as one.
        return datetime.datetime.fromisoformat("" if isinstance(given, int) else str(given)).date()
    except ValueError:
        raise Refusal("", f"{shown(given)} is not a date. Write it as year-month-day: 2025-01-31.") from None


Day = Annotated[datetime.date, BeforeValidator(_day)]


class Window(Part):
    start: Day | None = Field(None, alias="from")
    to: Day | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.start and self.to and self.start > self.to:
            raise Refusal("to", "The window ends before it starts. Swap its dates.")
        return self


@dataclass(frozen=True)
class ContextField:
    """Marks a text of `Context` as a field of every QC result.

    `label` heads its column. An import suggests the field for a column whose heading matches the pattern
    `heading`, in lower case and without accents. `is_code` is true for a text such as a batch number: the
    search box finds a result by it, and a table keeps it on one line.
    """

    label: str
    heading: str
    is_code: bool = False


_ANALYST = (
    r"analyst|analista|operat|operador|pruee?fer|prufer|bearbeiter|techni|tecnico|initials|kurzel|\bby$"
)
_LOT = r"(?=.*(\blote?\b|charge\b|batch\b))"
_CONTROL_LOT = rf"^{_LOT}.*(\bi?qc\b(?! batch)|control|kontroll)"
_REAGENT_LOT = rf"^{_LOT}.*(reagen|reacti[fv]|[ck]alibra[td]|\bkit\b)"
_MATRIX = r"^(sample )?(matrix|matrice|matriz)( group| type| name)?$|commodity|warengruppe"


# To add a text to QC results, declare it here and give the Measurement model a field of the same name.
# Forms, the API, imports, tables, documents, reports and workbooks all follow CONTEXT_FIELDS.
class Context(Part):
    """`analysts` says who made each result of a group, in their order."""

    label: Text = ""
    date: Day | None = None
    analyst: Annotated[Text, ContextField("Analyst", _ANALYST)] = ""
    analysts: list[Text] = []
    batch: Annotated[
        Text, ContextField("Batch", r"batch|\brun\b|charge|\blote?\b|^serie$|lauf\b|sequen", is_code=True)
    ] = ""
    instrument: Annotated[
        Text, ContextField("Instrument", r"instrument|gerat|appareil|equip|device|analy[sz]er\b")
    ] = ""
    control_lot: Annotated[Text, ContextField("Control lot", _CONTROL_LOT, is_code=True)] = ""
    reagent_lot: Annotated[Text, ContextField("Reagent or calibrator lot", _REAGENT_LOT, is_code=True)] = ""
    matrix: Annotated[Text, ContextField("Matrix", _MATRIX)] = ""


CONTEXT_FIELDS: dict[str, ContextField] = {
    name: mark
    for name, field in Context.model_fields.items()
    for mark in field.metadata
    if isinstance(mark, ContextField)
}


class LeftOut(Context):
    """An excluded or censored result, as it was written. `for_cause` marks a censored one that is excluded
    too."""

    text: Text
    reason: Text
    for_cause: Flag = False


@lru_cache(maxsize=8192)
def _shared_context(*items: tuple[str, str]) -> object:
    try:
        return Context.model_validate(dict(items))
    except ValueError:  # it is refused again in its place, with its path
        return dict(items)


def _checked_once(entries: object) -> object:
    """All analytes of a run have the same context, and checking it took most of a large method's time."""

    def shared(entry: object) -> object:
        if type(entry) is dict and all(type(text) is str and len(text) <= 100 for text in entry.values()):
            return _shared_context(*entry.items())
        return entry

    return list(map(shared, entries)) if type(entries) is list else entries


class Traced(Part):
    context: Annotated[list[Context], BeforeValidator(_checked_once)] = []
    left_out: list[LeftOut] = []

    def check_context(self, key: str, entries: int) -> None:
        if self.context and len(self.context) != entries:
            raise Refusal(
                "context",
                f"“context” has {len(self.context)} entries and “{key}” has {entries}. "
                "Give one for each, with {} where nothing is known.",
            )


@dataclass(frozen=True)
class DataSet:
    """Results as the findings see them. `values` is empty unless they repeat one quantity, under `path`."""

    name: str
    values: Sequence[float]
    context: Sequence[Context]
    left_out: Sequence[LeftOut]
    path: str = ""
