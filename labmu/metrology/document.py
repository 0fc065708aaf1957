"""The keys that a budget document has, whatever its approach."""

from collections.abc import Callable
from typing import Any, Literal

from labmu.metrology.coverage import Coverage
from labmu.metrology.schema import NotNegative, Part, Text


class Method(Part):
    """The test that the budget belongs to. `code` is what a LIMS calls it."""

    code: Text = ""
    name: Text = ""
    analyte: Text = ""
    matrix: Text = ""
    unit: Text = ""
    procedure: Text = ""
    loq: NotNegative | None = None


# Called with the fraction of a simulation that is done.
Progress = Callable[[float], None]


class Document(Part):
    format: Literal["labmu-budget/1"]
    title: Text = ""
    description: Text = ""
    method: Method | None = None
    coverage: Coverage = Coverage(k=2)

    def as_json(self) -> dict[str, Any]:
        """The document without the keys that only repeat a default."""
        return self.model_dump(mode="json", by_alias=True, exclude_defaults=True)
