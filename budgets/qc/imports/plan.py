"""What an import is asked to do, and what it will do."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from budgets.models import Method, Series, SeriesImport
from budgets.qc.imports.concerns.concern import Concern, Results
from budgets.qc.imports.rules import Rule, SortedRows
from labmu.tables import Column


@dataclass(frozen=True)
class Choices:
    """With `series`, the results go there. Otherwise series of this `kind` are found or made by name.

    `accept` lists the concerns that the user has seen. `file_name` names the series of a table with one.
    """

    kind: str
    series: Series | None = None
    method: Method | None = None
    name: str = ""
    sample_types: Sequence[str] = ()
    part: str = ""
    recoveries: str = ""
    group_by_date: bool = False
    robust: bool = False
    sigma_pt_is_s_R: bool = False
    convert_units: bool = False
    keep_unreadable: bool = False
    add_undated: bool = False
    rules: Sequence[Rule] = ()
    accept: Sequence[str] = ()
    mapping_is_given: bool = False
    file_name: str = ""


class Origin(NamedTuple):
    """What tells the series of one table apart."""

    analyte: str = ""
    control: str = ""
    method_code: str = ""

    def __str__(self) -> str:
        name = ", ".join(filter(None, (self.analyte, self.control)))
        return f"{name} ({self.method_code})" if name and self.method_code else name or self.method_code


@dataclass
class Part:
    """The rows of a table that belong to one series. `label` is its analyte as the table writes it."""

    origin: Origin
    unit: str
    label: str
    columns: Sequence[Column]
    rows: list[Any] = field(default_factory=list)

    @property
    def name(self) -> str:
        return str(self.origin) or "(no name)"

    def is_called(self, name: str) -> bool:
        return name.casefold() in (
            self.name.casefold(),
            str(self.origin._replace(analyte=self.label)).casefold(),
        )


@dataclass
class SeriesPlan:
    """`rows` are the new ones of its `part`.

    `undated` counts the rows that equal stored ones, with no date or identifier to prove them the same.
    """

    series: Series
    is_new: bool
    rows: list[Any]
    present: int
    undated: int
    part: Part
    warnings: dict[str, str] = field(default_factory=dict)  # by their short label
    record: SeriesImport | None = None  # once results are added

    @property
    def origin(self) -> Origin:
        return self.part.origin

    def results(self, places: Sequence[int]) -> Results:
        """`places` has the index in the whole table of each row that was chosen."""
        positions = [places[row.position] for row in self.part.rows]
        return Results(self.series.name, self.series.kind, self.part.rows, positions, self.part.columns)

    @property
    def new(self) -> int:
        return len(self.rows)


@dataclass
class Plan:
    """`general_warnings` are about no one series. A preview has the chosen `row_numbers`.

    Of the `concerns`, those that are `stopping` must be settled or accepted before the import.
    """

    series: list[SeriesPlan]
    notes: list[str]
    general_warnings: list[str]
    concerns: list[Concern] = field(default_factory=list)
    stopping: list[Concern] = field(default_factory=list)
    sorted_rows: SortedRows | None = None
    row_numbers: set[int] = field(default_factory=set)

    @property
    def warnings(self) -> list[str]:
        own = [(plan.series, text) for plan in self.series for text in plan.warnings.values()]
        return [
            *self.general_warnings,
            *(f"{s}: {text}" if len(self.series) > 1 else text for s, text in own),
        ]

    @property
    def new(self) -> int:
        return sum(plan.new for plan in self.series)

    @property
    def present(self) -> int:
        return sum(plan.present for plan in self.series)

    @property
    def undated(self) -> int:
        return sum(plan.undated for plan in self.series)

    @property
    def record(self) -> SeriesImport | None:
        """The first, from which all can be undone. None if nothing was added."""
        return next((plan.record for plan in self.series if plan.record), None)

    def __str__(self) -> str:
        return f"{self.new:,} new result{'s' * (self.new != 1)}, {self.present:,} already there"
