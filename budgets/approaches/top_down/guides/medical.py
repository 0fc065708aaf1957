"""The guided start for a medical laboratory, from summaries of its control results (ISO/TS 20914)."""

import re
from collections import defaultdict
from itertools import pairwise
from math import sqrt
from typing import Any

from django import forms

from budgets.approaches.top_down.services import new_series, save_component, save_range
from budgets.models import Basis, Budget, Lot, Range, RangeComponent, Series
from budgets.qc.imports.roles import heading_words
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.decimals import as_typed
from labmu.metrology.top_down.scatter_by import Sample, merged
from labmu.refusal import Refusal
from labmu.tables import Ambiguity, Column, read_table
from labmu.web.forms import PerCentField

Lots = dict[str, list[tuple[str, Sample]]]  # by lot, the summary of each analyser or reagent lot
# The first pattern that fits a heading is taken.
_HEADINGS = {
    "condition": r"analy[sz]er|instrument|reagent|calibrator",
    "lot": r"\blot\b",
    "level": r"level|control|\bqc\b",
    "mean": r"mean|average",
    "cv": r"\b(cv|rsd)\b",
    "s": r"^s$|\bsd\b|deviation",
    "n": r"^n$|count|number|results|points",
}


def calibrator_component(range_: Range, U: float) -> RangeComponent:
    """`U` is relative, with k = 2. The calibrator links results to the reference, so its role is bias."""
    size = {"stated_as": "U", "size": U, "k": 2.0}
    kind, role = RangeComponent.Kind.STATED, RangeComponent.Role.BIAS
    return RangeComponent(range=range_, kind=kind, name="Calibrator", role=role, basis=Basis.RELATIVE, **size)


def between(low: float, high: float) -> float:
    """Where the ranges of two control levels meet: the geometric mean, to three digits."""
    return float(f"{sqrt(low * high):.3g}")


class MedicalGuideForm(forms.Form):
    table = forms.CharField(
        label="Summaries of the control results",
        strip=False,
        widget=forms.Textarea(attrs={"rows": 8, "spellcheck": "false"}),
        help_text="Paste from Excel, with a row for each level, control lot and analyser. The headings are "
        "Level, Mean, SD (or CV in %) and n. Add Lot, Analyser and Reagent lot if you have several.",
    )
    unit = forms.CharField(label="Unit of the results", max_length=100)
    calibrator_U = PerCentField(
        label="U of the calibrator, in %",
        required=False,
        help_text="From its certificate, with k = 2. Without it, U covers only the imprecision.",
    )
    allowable_U = PerCentField(
        label="Allowable U, in %", required=False, help_text="Each level is compared with it."
    )

    def __init__(self, data: Any, budget: Budget) -> None:
        super().__init__(data, initial={"unit": budget.unit})
        self.budget, self.notes = budget, list[str]()

    def store(self, by: Actor) -> Budget:
        data, budget = self.cleaned_data, self.budget
        for name in ("calibrator_U", "allowable_U"):
            if data[name] is not None and data[name] <= 0:
                raise Refusal(name, "Give a figure above 0, or leave it empty.")
        levels = _levels(data["table"])
        budget.unit, budget.target, budget.target_basis = data["unit"], data["allowable_U"], Basis.RELATIVE
        trail.save(budget, by)
        means = {
            name: merged([s for rows in lots.values() for _, s in rows]).mean for name, lots in levels.items()
        }
        names = sorted(levels, key=means.__getitem__)
        borders = [between(means[low], means[high]) for low, high in pairwise(names)]
        if len(set(borders)) < len(borders):
            raise Refusal("table", "Three levels have about the same mean. Give them one name under “Level”.")
        for name, (lower, upper) in zip(names, pairwise([None, *borders, None]), strict=True):
            range_ = save_range(Range(budget=budget, lower=lower, upper=upper, basis=Basis.RELATIVE), by)
            series = new_series(budget, Series.Kind.CONTROL, by, name)
            self._store_lots(series, levels[name], by)
            control = RangeComponent(range=range_, kind=RangeComponent.Kind.CONTROL, name=name)
            control.source = _source(levels[name])
            save_component(control, by, series=[series])
            if data["calibrator_U"]:
                save_component(calibrator_component(range_, data["calibrator_U"]), by)
        if any(len(rows) > 1 for lots in levels.values() for rows in lots.values()):
            self.notes.append(
                "The rows of one control lot were joined, so the differences between analysers and reagent "
                "lots are in U. For a U of one analyser, make a budget from its rows alone."
            )
        return budget

    def _store_lots(self, series: Series, lots: Lots, by: Actor) -> None:
        for name, rows in lots.items():
            n, mean, s = merged([sample for _, sample in rows])
            trail.save(Lot(series=series, name=name, mean=mean, s=s, n=n), by)


def _source(lots: Lots) -> str:
    """The rows that were joined, which the lot's own summary no longer shows."""
    return "; ".join(
        f"{lot}, {name}: mean {as_typed(each.mean)}, s {each.s:.6g}, n = {each.n}"
        for lot, rows in lots.items()
        for name, each in rows
        if len(rows) > 1
    )


def _levels(text: str) -> dict[str, Lots]:
    try:
        table = read_table(text)
    except Ambiguity as unclear:
        remedy = "Write the numbers with a decimal point and no separator for thousands."
        raise Refusal("table", f"{unclear.questions[0].question} {remedy}") from None
    except Refusal as refusal:
        raise Refusal("table", refusal.problems[0].message) from None
    columns = _by_role(table.columns)
    levels: dict[str, Lots] = defaultdict(lambda: defaultdict(list))
    for row, number in enumerate(table.row_numbers):
        level, lot, condition = (
            ", ".join(filter(None, (column.texts()[row] for column in columns[role])))[:200]
            for role in ("level", "lot", "condition")
        )
        mean, size, n = (
            columns[role][0].values[row] for role in ("mean", "s" if columns["s"] else "cv", "n")
        )
        if not all(isinstance(x, float) for x in (mean, size, n)) or mean <= 0 or size < 0 or n < 2 or n % 1:
            needs = "a mean above 0, an SD or CV of 0 or more, and a whole n of 2 or more"
            raise Refusal("table", f"Row {number} needs {needs}. Correct it, or remove the row.")
        if max(mean, size, n) > 1e9:
            raise Refusal("table", f"Row {number} has a figure above 10⁹. Check it, or use a larger unit.")
        if columns["level"] and not level:
            raise Refusal("table", f"Row {number} has no level. Name the level in every row.")
        rows = levels[level or "Control"][lot or "First lot"]
        if condition in dict(rows):
            raise Refusal(
                "table", f"Row {number} repeats a level. Say under “Lot” or “Analyser” what differs."
            )
        rows.append((condition, Sample(int(n), mean, size if columns["s"] else size * mean / 100)))
    return levels


def _by_role(columns: list[Column]) -> dict[str, list[Column]]:
    found = defaultdict(list)
    for column in columns:
        words = heading_words(column)
        found[next((role for role, pattern in _HEADINGS.items() if re.search(pattern, words)), "")].append(
            column
        )
    for role, heading in (
        ("mean", "Mean"),
        ("cv" if found["cv"] and not found["s"] else "s", "SD"),
        ("n", "n"),
    ):
        if len(found[role]) != 1:
            raise Refusal("table", f"Exactly one column must be headed “{heading}”. Check the headings.")
    return found
