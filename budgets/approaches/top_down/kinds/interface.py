"""What the pages, the PDF and the workbook need from a kind of component."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import ClassVar, Generic, Literal, TypeVar

from budgets.approaches.top_down.report.sizes import Sizes
from budgets.rendering.blocks import Block
from budgets.rendering.charts.canvas import Chart
from budgets.rendering.formulas import Formula, Term, formula
from budgets.rendering.workbook import formulas as combining
from budgets.rendering.workbook import sheets
from labmu.metrology.top_down.result import TopDownComponentResult

Given = TypeVar("Given")
Found = TypeVar("Found")


@dataclass(frozen=True)
class Uses:
    """How a kind draws on the laboratory's series."""

    data: Literal["values", "groups", "materials", "results", "recoveries", "size"]  # the shape of its data
    series: tuple[str, ...]  # the kinds of series that it accepts; a new series gets the first
    needs_series: bool
    new_name: str  # the name of a new series; empty for the usual name of such a series
    filters: tuple[str, ...]  # fields of the record that choose which results count

    @property
    def needs_certificate(self) -> bool:
        return self.data == "materials"


@dataclass(frozen=True)
class ComponentKind(ABC, Generic[Given, Found]):
    """A subclass is a kind. An instance is one component, with its data and its typed figures.

    `found`, `sizes` and `relative` follow the component's own basis. `of_range` follows its range's.
    """

    EXPLANATION: ClassVar[str]  # beside its title, in the form that adds a component
    FOR_CUSTOMERS: ClassVar[str]  # completes “Precision comes from …”
    CLAUSE: ClassVar[str]  # where its formulas are published
    USES: ClassVar[Uses]
    OPTIONS: ClassVar[Mapping[str, str]]  # fields of the record, each with its key in a document
    REQUIRED: ClassVar[Mapping[str, str]]  # options that need a value, each with the words after “needs”

    given: Given  # the data
    found: Found  # the figures
    row: TopDownComponentResult
    sizes: Sizes
    of_range: Sizes
    relative: bool
    corrected: bool  # whether results are corrected for bias

    @abstractmethod
    def amount(self) -> str:
        """Its data in a few words, such as “24 pairs”."""

    @abstractmethod
    def formulas(self) -> Iterable[Formula]:
        """The steps from its data to u, for the page and the PDF."""

    @abstractmethod
    def checks(self) -> Iterable[str]:
        """What was tested about its data, in sentences."""

    @abstractmethod
    def annex(self) -> Iterable[Chart | Block]:
        """The charts and tables of its data, for the PDF's annex."""

    @abstractmethod
    def write_sheet(self, page: sheets.Page) -> combining.Term:
        """Writes its data and live formulas. Returns the cells of u and of its degrees of freedom."""

    def step(self, title: str, equation: str, size: float | None, /, **terms: str | Term) -> Formula:
        """A formula from the kind's own clause, with a result in the component's basis."""
        return formula(title, equation, self.sizes.step(size), self.CLAUSE, **terms)

    def last_step(self, equation: str, /, **terms: str | Term) -> Formula:
        return self.step("Standard uncertainty", equation, self.row.own_u, **terms)
