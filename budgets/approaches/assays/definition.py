"""What a guided template declares."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet

from budgets.models import Approach, Budget
from budgets.models.assay import AssayRow, AssaySetup
from labmu.audit.actor import Actor
from labmu.tables import Table

Data = dict[str, Any]


@dataclass(frozen=True)
class DataTable:
    """A table that is pasted or uploaded. Its rows become the list `key` of the document.

    `headings` gives a field's other usual headings. `reshape` may read another layout, such as one column
    for each replicate, into rows; it gives None for a table that is not in that layout.
    """

    key: str
    model: type[AssayRow]
    title: str
    help: str
    example: str
    headings: Mapping[str, Sequence[str]] = field(default_factory=dict)
    reshape: Callable[[Table], list[Data] | None] | None = None
    required: bool = True
    # Not required, but asked for while the budget has no data at all.
    usual: bool = False
    # Required once the table with this key has rows.
    needed_by: str = ""

    def rows(self, budget: Budget) -> QuerySet[Any]:
        return self.model._default_manager.filter(budget=budget)


@dataclass(frozen=True)
class Assay:
    """One biological test. The fields of its `setup` and the keys of its `tables` are its document's keys.

    `uncertainty_at` gives u, k and the interval of another sample's result. It is None for a test in which
    each sample needs its own budget. `unit` is that of such a result, where the test's result names none.
    `probability` replaces k = 2 in a new budget. Fields in `per_cent` are fractions in the document.
    `exported` and `imported` deal with any other keys, and `template` adds panels to the page.
    """

    approach: Approach
    explanation: str
    setup: type[AssaySetup]
    tables: Sequence[DataTable]
    uncertainty_at: Callable[..., tuple[float, float, float, float] | None] | None
    is_logarithmic: bool = False
    unit: str = ""
    probability: float | None = None
    per_cent: Sequence[str] = ()
    exported: Callable[[Budget, Data], Data] = lambda budget, data: data
    imported: Callable[[Any, Budget, Actor], None] = lambda document, budget, by: None
    template: str = ""

    def setup_of(self, budget: Budget) -> AssaySetup:
        """Unsaved, with its defaults, until the user has seen it."""
        return self.setup._default_manager.filter(budget=budget).first() or self.setup(budget=budget)
