"""What the editor, documents, revisions and look-ups need from an approach."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Generic, NamedTuple

from budgets.approaches.approved import Approved
from budgets.approaches.reporting import D, R
from budgets.approaches.sample import Sample
from budgets.approaches.settings_forms import SettingsForm
from budgets.models import Budget, DrawnSeries
from labmu.audit.actor import Actor
from labmu.metrology.sample_estimate import SampleEstimate
from labmu.metrology.top_down.steps import Step
from labmu.refusal import Problem

ANY_METHOD, MICROBIOLOGY, TOXICOLOGY = "Any method", "Microbiology", "Toxicology and biodegradability"
MEDICINE = "Medical laboratory"
Recalculation = Callable[[Approved, Sample, float | None], SampleEstimate]


class Start(NamedTuple):
    """One choice on the page for a new budget. `first_page` is the name of the URL that it leads to."""

    key: str
    group: str
    label: str
    first_page: str = "budget"


class Approach(ABC, Generic[D, R]):
    """How one approach keeps a document `D` as records, edits them, and uses its result `R`."""

    template: str
    settings_form: type[SettingsForm]
    starts: Sequence[Start]
    # The budget's relations that both its document and its page read.
    prefetched: Sequence[str]

    @abstractmethod
    def set_defaults(self, budget: Budget) -> None:
        """Fill in a new budget before it is first saved."""

    @abstractmethod
    def document_keys(self, budget: Budget) -> dict[str, Any]:
        """The approach's own keys of the draft's document. An unfinished draft is refused."""

    @abstractmethod
    def store(self, document: D, budget: Budget, by: Actor) -> None:
        """Save a new budget with the records that hold the document."""

    @abstractmethod
    def first_gap(self, budget: Budget) -> tuple[str, Any]:
        """The panel to fill in next, with its form; or "" and None."""

    @abstractmethod
    def page(
        self, budget: Budget, document: D | None, result: R | None, problems: Sequence[Problem]
    ) -> dict[str, Any]:
        """The context of `template`. An unfinished draft has `problems` in place of a result."""

    @abstractmethod
    def check_simulation(self, document: D, result: R) -> None:
        """Refuse the simulation that the document asks for, if it is certain to fail."""

    @abstractmethod
    def series_used(self, budget: Budget) -> Iterable[DrawnSeries]:
        """The series whose new results will show whether the approved U still holds. They are not saved."""

    @abstractmethod
    def unit(self, approved: Approved, sample: Sample) -> str:
        """The unit in which the revision answers for this sample."""

    @abstractmethod
    def estimate_at(self, approved: Approved, sample: Sample, value: float) -> SampleEstimate:
        """The uncertainty of a sample's result. It raises `Unanswered` where there is none."""

    @abstractmethod
    def recalculation(self, sample: Sample) -> Recalculation | None:
        """The function that calculates the result anew from the sample's own inputs, if that is needed."""

    @abstractmethod
    def steps(self, approved: Approved) -> list[Step] | None:
        """U as a table of ranges, for a LIMS. None if it cannot be written so."""
