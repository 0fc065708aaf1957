"""The parts of a plan as a page edits them: its ranges, its settings, and the table of its analytes."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.http import QueryDict

from budgets.methods.overview import Standing
from budgets.methods.plan.lots import controls_of, stored_lots
from budgets.methods.plan.settings import (
    FRACTIONS,
    MOST_RANGES,
    USE_LABELS,
    Kind,
    RangeChoice,
    names_for,
    ranges_of,
)
from budgets.models import Basis, Plan, PlanRow, Range
from budgets.models.numbers import numbers_in
from labmu.decimals import as_typed, shift_point
from labmu.refusal import Refusal
from labmu.tables import read_number
from labmu.web.forms import DayInput, PerCentField, digest


class RangesEditor:
    """A row for each kind of data, a column for each range, and a spare column for one more range."""

    bases = [("", "Not used"), (Basis.ABSOLUTE, "Absolute"), (Basis.RELATIVE, "Relative")]

    def __init__(self, sent: QueryDict, uses: Mapping[str, str]) -> None:
        self.uses, self.key = uses, digest(sorted(uses.items()))
        self.was_sent = sent.get("ranges_for") == self.key
        self.columns: list[dict[str, Any]] = []
        for n in range(MOST_RANGES if self.was_sent else 0):
            column = {part: sent.get(f"range-{n}-{part}", "").strip() for part in ("basis", "from", "to")}
            if column["basis"] in Basis.values:
                self.columns.append(
                    column | {"uses": [x for x in sent.getlist(f"range-{n}-uses") if x in uses]}
                )

    def show(self, ranges: Sequence[RangeChoice]) -> None:
        self.columns = [
            {"basis": str(each.basis), "uses": [name for name in self.uses if each.counts(name)]}
            | {"from": _typed(each.lower), "to": _typed(each.upper)}
            for each in ranges
        ]

    def ranges(self) -> list[RangeChoice]:
        def bound(text: str) -> float | None:
            return read_number(text, field="ranges") if text else None

        return [RangeChoice(c["basis"], c["uses"], bound(c["from"]), bound(c["to"])) for c in self.columns]

    @property
    def shown_columns(self) -> list[dict[str, Any]]:
        return [*self.columns, {"basis": "", "uses": []}][:MOST_RANGES]

    @property
    def data(self) -> list[tuple[str, str]]:
        return [(name, USE_LABELS[use]) for name, use in self.uses.items()]


def _typed(number: float | None) -> str:
    return "" if number is None else as_typed(number)


class SettingsForm(forms.Form):
    """The figures that hold for all analytes."""

    target = PerCentField(
        label="Target U, in %", required=False, help_text="The largest U that you can accept."
    )
    default_U = PerCentField(
        label="Default U, in %",
        required=False,
        help_text="Such as 50 for pesticides. It is reported wherever your own U is lower.",
    )
    calibrator_U = PerCentField(
        label="U of the calibrator, in %", required=False, help_text="For a medical laboratory, with k = 2."
    )
    u_spike = PerCentField(
        label="u of the spike, in %",
        required=False,
        help_text="The standard uncertainty of the amount added, or 0.",
    )


COLUMNS = ("loq", "splits", "target", "leaves_out")


@dataclass
class AnalyteRow:
    """`cells` are as typed. `proposed` are the split points that the budget has now."""

    standing: Standing
    name: str
    cells: dict[str, str]
    proposed: str
    overwrite: bool = False
    errors: dict[str, str] = field(default_factory=dict)

    @property
    def pk(self) -> int:
        return self.standing.method.pk


class PlanForm(SettingsForm):
    biases = forms.ChoiceField(
        label="Where two kinds of data show the bias", choices=Range.CountedTwice.choices
    )
    lot_control = forms.ChoiceField(label="Control", required=False)
    lot_start = forms.DateField(label="New lot from", required=False, widget=DayInput)
    lot_name = forms.CharField(label="Name of the lot", required=False, max_length=200)

    def __init__(self, sent: QueryDict | None, plan: Plan, standings: Sequence[Standing]) -> None:
        super().__init__(sent, initial={name: getattr(plan, name) for name in (*FRACTIONS, "biases")})
        self.plan, self.sent = plan, sent or QueryDict()
        self.fields["lot_control"].choices = [(name, name) for name in controls_of(plan)]  # type: ignore[attr-defined]
        self.has_controls, self.has_spikes = (
            bool(controls_of(plan)),
            bool(names_for(plan.uses, Kind.RECOVERY)),
        )
        self.lots, self.removed = stored_lots(plan) if plan.pk else [], self.sent.getlist("remove_lots")
        self.ranges = RangesEditor(self.sent, plan.uses)
        if not self.ranges.was_sent:
            self.ranges.show(ranges_of(plan))
        stored = {row.method_id: row for row in plan.rows.all()} if plan.pk else {}
        firsts = {each.method.pk: each for each in reversed(standings)}
        has_matrices = len({each.method.matrix for each in standings}) > 1
        self.rows = [
            _row(each, stored.get(pk) or PlanRow(), has_matrices) for pk, each in reversed(firsts.items())
        ]
        self.stored = {row.pk: dict(row.cells) for row in self.rows}
        self.seen = digest([self.initial, plan.ranges, self.stored])
        for row in self.rows if sent else ():
            row.cells |= {
                key: self.sent.get(name, "").strip()
                for key in COLUMNS
                if (name := f"{key}-{row.pk}") in self.sent
            }
            row.overwrite = f"overwrite-{row.pk}" in self.sent

    @property
    def is_stale(self) -> bool:
        """Somebody else has changed the plan since this page was made."""
        return self.is_bound and self.sent.get("seen") != self.seen

    def body(self) -> dict[str, Any]:
        """As `PlanChange` takes it. Only the cells that were changed are in it."""
        data = self.cleaned_data
        body = {name: data[name] for name in (*FRACTIONS, "biases")}
        ranges = self.ranges.ranges()
        same = [(r.basis, r.bounds, set(map(str.casefold, r.uses))) for r in (*ranges, *ranges_of(self.plan))]
        if same[: len(ranges)] != same[len(ranges) :]:
            body["ranges"] = [each.as_json() for each in ranges]
        self.sent_rows = [row for row in self.rows if row.cells != self.stored[row.pk]]
        body["analytes"] = [self._read(row) for row in self.sent_rows]
        if any(row.errors for row in self.rows):
            raise Refusal("", "Nothing is saved. Correct the cells that are marked in the table of analytes.")
        if data["lot_name"] and not data["lot_start"]:
            raise Refusal("lot_start", "Give the day from which the new lot was used.")
        lot = {"control": data["lot_control"], "from": str(data["lot_start"]), "name": data["lot_name"]}
        body["new_lots"] = [lot] if data["lot_start"] else []
        body["remove_lots"] = [each.as_json() for each in self.lots if each.key in self.removed]
        return body | {"overwrite": [row.pk for row in self.rows if row.overwrite]}

    def _read(self, row: AnalyteRow) -> dict[str, Any]:
        found: dict[str, Any] = {"method": row.pk}
        for key, text in row.cells.items():
            parts = [part.strip() for part in re.split(r"[;\n]", text) if part.strip()]
            try:
                if text == self.stored[row.pk][key]:
                    continue
                if key in ("splits", "leaves_out"):
                    found[key] = parts if key == "leaves_out" else list(map(read_number, parts))
                else:
                    number = (
                        read_number(text.removesuffix("%") if key == "target" else text) if text else None
                    )
                    found[key] = shift_point(number, -2) if number and key == "target" else number
            except Refusal as refusal:
                row.errors[key] = refusal.problems[0].message
        return found

    def show(self, refusal: Refusal) -> None:
        for problem in refusal.problems:
            match problem.field.split("."):
                case ["analytes", number, key]:
                    self.sent_rows[int(number)].errors[key] = problem.message
                    self.add_error(
                        None, "Nothing is saved. Correct the cell that is marked in the table of analytes."
                    )
                case [name, *_]:
                    name = "lot_start" if name == "new_lots" else name
                    self.add_error(name if name in self.fields else None, problem.message)


def _row(standing: Standing, row: PlanRow, has_matrices: bool) -> AnalyteRow:
    method = standing.method
    cells = {
        "loq": _typed(method.loq),
        "splits": "; ".join(map(as_typed, numbers_in(row.splits))),
        "target": _typed(row.target and shift_point(row.target, 2)),
        "leaves_out": "; ".join(row.leaves_out.splitlines()),
    }
    proposed = "; ".join(_typed(each.to) for each in standing.figures.ranges[:-1])
    return AnalyteRow(standing, standing.analyte + f", {method.matrix}" * has_matrices, cells, proposed)
