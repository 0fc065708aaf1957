"""What every kind of component has, and what it must work out."""

import datetime
from abc import abstractmethod
from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from labmu.metrology.schema import WHOLE, Part, Text
from labmu.metrology.top_down.estimate import Basis, Estimate, KindFigures
from labmu.metrology.top_down.new_results import Approved, Data
from labmu.metrology.top_down.provenance import DataSet, Day, Traced, Window
from labmu.metrology.top_down.significance import Outcome

Role = Literal["precision", "bias", "other"]
Count = Annotated[int, Field(strict=True, ge=1, le=10**9), WHOLE]


class NewerSeries(Part):
    """A series that no component uses, and that has gone on since this component's data `stopped`."""

    name: Text
    stopped: Day


class BaseComponent(Traced):
    TITLE: ClassVar[str]
    ROLE: ClassVar[Role]
    FIGURES: ClassVar[type[KindFigures]]
    # A reproducibility between laboratories holds their biases already.
    HOLDS_BIAS: ClassVar[bool] = False

    kind: str
    name: Text = ""
    role: Role | None = None
    basis: Basis | None = None
    source: Text = ""
    covers: list[Text] = []
    window: Window | None = None
    newer_series: NewerSeries | None = None

    @abstractmethod
    def estimate(self, relative: bool, corrected: bool) -> Estimate:
        """Its `details` hold the fields of `FIGURES`. `corrected`: results are corrected for bias."""

    @abstractmethod
    def check_new(self, approved: Approved, data: Data) -> Iterator[Outcome]:
        """Tests whether new results agree with this component as it was approved."""

    def estimate_from(self, relative: bool, **data: Any) -> Estimate:
        """The estimate with other data in place of its own."""
        return self.model_copy(update=data).estimate(relative, corrected=False)

    def own_basis(self, of_range: Basis) -> Basis:
        return self.basis or of_range

    def data_sets(self, name: str) -> list[DataSet]:
        return [DataSet(f"“{name}”", (), self.context, self.left_out)]

    def dates(self) -> list[datetime.date]:
        return [context.date for data in self.data_sets("") for context in data.context if context.date]
