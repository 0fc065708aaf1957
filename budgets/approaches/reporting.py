"""What a report, a workbook and a comparison need from an approach. None of it needs a database."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from budgets.rendering import figures
from budgets.rendering.blocks import Block
from budgets.rendering.figures import coverage_factor
from budgets.rendering.workbook.formulas import Final
from budgets.rendering.workbook.sheets import Book
from labmu.metrology import BudgetDocument, BudgetResult, ModelResult
from labmu.metrology.document import Progress
from labmu.metrology.model.result import OutputResult
from labmu.metrology.top_down.result import RangeResult

D = TypeVar("D", bound=BudgetDocument)
R = TypeVar("R", bound=BudgetResult)


class Size(NamedTuple):
    """A line of a budget's table, as printed. `about` is a component's data, or an input's value."""

    u: str
    share: str
    about: str


class LineName(NamedTuple):
    """`group` is the line's range or output, where there are several."""

    group: str
    name: str
    is_symbol: bool


@dataclass(frozen=True)
class Gap:
    """Something that a report would lack. It changes no figure, so it is not a finding."""

    message: str
    remedy: str
    in_settings: bool = True


class Reporting(ABC, Generic[D, R]):
    """How one approach presents a document `D` with its result `R`."""

    # Whether every list at the top level of the document is a table of raw data.
    lists_are_data: bool
    # Whether `lines` repeats the report's tables that have a total.
    lines_repeat_tables: bool

    @abstractmethod
    def headline(self, document: D, result: R) -> str:
        """The result in one line, for lists."""

    @abstractmethod
    def scope(self, document: D, result: R) -> str:
        """What the headline leaves out: where it holds, and its k."""

    @abstractmethod
    def body(self, document: D, result: R) -> Iterable[Block]:
        """The report from the result up to the findings."""

    @abstractmethod
    def annex(self, document: D, result: R) -> Iterable[Block]:
        """The report's annex of raw data."""

    @abstractmethod
    def for_customers(self, document: D, result: R) -> str:
        """A paragraph for customers on how U was obtained (ISO/IEC 17025, 7.8.3.1)."""

    @abstractmethod
    def sheets(self, book: Book, document: D, result: R) -> Iterable[Final]:
        """Write the workbook's sheets, and give the figures that its first sheet compares."""

    @abstractmethod
    def statements(self, document: D, result: R) -> Iterable[tuple[str, str]]:
        """Each printed result with the sentence after it. `labmu verify` looks for both on the pages."""

    @abstractmethod
    def simulated_scenarios(
        self, document: D, result: R, progress: Progress
    ) -> Iterable[tuple[int, ModelResult]]:
        """Each scenario's position, with a simulation of it that states its scatter."""

    @abstractmethod
    def lines(self, document: D, result: R) -> Iterable[tuple[LineName, Size]]:
        """The lines of the budget's table, by which two revisions are compared."""

    @abstractmethod
    def gaps(self, document: D) -> Iterable[Gap]:
        """What the author should fill in before submitting."""

    @abstractmethod
    def target_verdicts(self, document: D, result: R) -> list[str]:
        """Whether U meets the target, for the approver."""


def coverage_sentence(document: BudgetDocument, parts: list[OutputResult] | list[RangeResult]) -> str:
    """The first sentence of the paragraph for customers."""
    factors = list(dict.fromkeys(coverage_factor(document.coverage, part) for part in parts))
    k = f"k = {factors[0]}" if len(factors) == 1 else "k, which is stated with each result"
    least = min(figures.supported_probability(document.coverage, part) for part in parts)
    covered = figures.percent(least, 2) if least < parts[0].probability else figures.probability(least)
    return (
        f"The expanded uncertainty U is the combined standard uncertainty times the coverage factor {k}, "
        f"for a coverage probability of about {covered}."
    )
