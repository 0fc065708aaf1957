"""The base of the guided starts that make a series from a pasted table."""

from budgets.changes.ranges import new_series
from budgets.components.pasted import Wanted, measurements_in
from budgets.documents.exporting import draft_document
from budgets.forms.pasted import ReadingForm
from budgets.models import Budget, Series
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology import evaluate
from labmu.refusal import Refusal
from labmu.tables import read_table


class PastingForm(ReadingForm):
    """`notes` tell what the reader passed over."""

    budget: Budget
    notes: list[str]

    def series_from(self, field: str, wanted: Wanted, name: str, by: Actor) -> Series:
        series = new_series(
            self.budget, Series.Kind.REPLICATES if wanted.most > 1 else Series.Kind.CONTROL, by, name
        )
        try:
            rows, notes = measurements_in(read_table(self.cleaned_data[field], self.read_options()), wanted)
            for row in rows:
                row.series = series
            trail.create_parts(rows, by)
        except Refusal as refusal:
            problem = refusal.problems[0]
            at = problem.field if problem.field in ("decimal", "date_order") else field
            raise Refusal(at, problem.message) from None
        self.notes += notes
        return series

    def check_result(self) -> None:
        """Data that give no result are refused here, while they can still be corrected in one go."""
        try:
            evaluate(draft_document(self.budget), simulate=False)
        except Refusal as refusal:
            raise Refusal("table", refusal.problems[0].message) from None
