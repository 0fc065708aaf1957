"""Changing a plan, or what differs for some of its analytes. Only drafts change."""

import copy
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from budgets.methods.analytes import Analyte, analytes_of, load, plan_of
from budgets.methods.figures import Figures
from budgets.methods.overview import draft_figures
from budgets.methods.plan.changes import Change, store_all
from budgets.methods.plan.drafting import ranges_for
from budgets.methods.plan.lots import NewLot, check_lots, lots_to_add, lots_to_remove, stored_lots
from budgets.methods.plan.settings import FRACTIONS, KIND_OF_SERIES, RangeChoice, check_plan
from budgets.methods.set_up.choices import earlier_choices
from budgets.models import Method, Plan
from budgets.models.numbers import numbers_text
from budgets.rendering.figures import counted
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.audit.turns import Turns
from labmu.metrology.top_down.document import LARGEST_DEFAULT
from labmu.refusal import Refusal, within

SETTINGS = ("ranges", "biases", *FRACTIONS)


def plan_for(method: Method) -> Plan:
    """The method's plan. For one that has none, the plan that its budgets show, which is not stored."""
    if stored := plan_of(method):
        return stored
    earlier = earlier_choices(method)
    plan = Plan(name=method.name, code=method.code, matrix=method.matrix, u_spike=earlier.get("u_spike"))
    plan.uses, plan.ranges = earlier["sample_types"], earlier["ranges"]
    return plan


class PlanChange:
    """`body` is as the API takes it: any of `SETTINGS`, `analytes`, `new_lots`, `remove_lots`, `overwrite`.

    Making one stores nothing. Each of `analytes` has a `method`, and any of `loq`, `splits`, `target` and
    `leaves_out`. `overwrite` lists the methods whose budgets follow the plan again, though edited by hand.
    """

    def __init__(self, method: Method, body: Mapping[str, Any]) -> None:
        self.turns, self.stored = Turns(), plan_for(method)
        self.plan = copy.copy(self.stored)
        for name in (name for name in SETTINGS if name in body):
            setattr(self.plan, name, body[name])
        self.plan.ranges = [RangeChoice.of(each).as_json() for each in self.plan.ranges]
        if not self.plan.uses:
            raise Refusal("", "This method has no QC data to make a plan of. Add an export first.")
        check_plan(self.plan)
        self.lots = list(map(NewLot.of, body.get("new_lots", ())))
        check_lots(self.plan, self.lots, "new_lots")
        self.removed_lots = list(map(NewLot.of, body.get("remove_lots", ())))
        known = {lot.key.casefold() for lot in stored_lots(self.plan)} if self.plan.pk else set()
        if unknown := [lot for lot in self.removed_lots if lot.key.casefold() not in known]:
            raise Refusal(
                "remove_lots", f"“{unknown[0].control}” has no lot from {unknown[0].start}. Check it."
            )
        self.overwrite = set(body.get("overwrite", ()))
        self.rows = {row["method"]: (number, row) for number, row in enumerate(body.get("analytes", ()))}
        analytes = load(analytes_of(method))
        for key, ids in (("analytes", self.rows), ("overwrite", self.overwrite)):
            if strays := set(ids) - {analyte.method.pk for analyte in analytes}:
                raise Refusal(key, f"{min(strays)} is not the id of an analyte of this method. Leave it out.")
        before = draft_figures([analyte.draft.budget for analyte in analytes if analyte.draft])
        self.changes = list(map(self._change, analytes))
        for change in self.changes:
            stored = change.analyte.draft
            change.before = before[stored.budget.pk][0] if stored else Figures(lacks="It has no budget yet.")
            if not (change.changes_budget or change.lots or change.removed_lots):
                change.figures = change.before

    def _change(self, analyte: Analyte) -> Change:
        change = Change(analyte, is_split=bool(self.plan.split_by))
        found = [analyte.series_called(name, KIND_OF_SERIES[use]) for name, use in self.plan.uses.items()]
        for name, series in zip(self.plan.uses, found, strict=True):
            if series:
                change.mark(series, name)
        if analyte.method.pk in self.rows:
            number, row = self.rows[analyte.method.pk]
            with within(f"analytes.{number}"):
                self._set_row(change, row)
        change.removed_lots = lots_to_remove(analyte, self.removed_lots)
        change.lots = lots_to_add(analyte, self.lots, "new_lots")
        if any(found) or analyte.draft:
            # Split points stay as they are unless something that decides them has changed.
            keeps = not (self._settings_differ or analyte.method.pk in self.rows)
            overwrite = analyte.method.pk in self.overwrite
            change.follow(self.plan, overwrite=overwrite, keep_splits=keeps and not overwrite)
        return change

    @property
    def _settings_differ(self) -> bool:
        deciding = set(SETTINGS) - {"target", "default_U"}
        return any(getattr(self.plan, name) != getattr(self.stored, name) for name in deciding)

    def _set_row(self, change: Change, given: Mapping[str, Any]) -> None:
        row, method = change.row, change.method
        if given.get("loq", method.loq) != method.loq:
            if (given["loq"] or 0) < 0:
                raise Refusal("loq", "An LOQ is 0 or more. Correct it, or leave it empty.")
            method.loq = given["loq"]
            change.touch(method)
        if "target" in given:
            if given["target"] is not None and not 0 < given["target"] <= LARGEST_DEFAULT:
                raise Refusal("target", "Give a target above 0 and up to 200 %, or none.")
            row.target = given["target"]
        if "leaves_out" in given:
            row.leaves_out = "\n".join(self._known(given["leaves_out"]))
        if "splits" in given:
            row.splits = numbers_text(self._checked_splits(given["splits"], row.leaves_out))

    def _known(self, names: Sequence[str]) -> list[str]:
        known = {name.casefold(): name for name in self.plan.uses}
        if unknown := [name for name in names if name.casefold() not in known]:
            listing = ", ".join(f"“{name}”" for name in self.plan.uses)
            raise Refusal("leaves_out", f"The plan has no data “{unknown[0]}”. Name some of {listing}.")
        return [known[name.casefold()] for name in names]

    def _checked_splits(self, splits: Sequence[float], leaves_out: str) -> Sequence[float]:
        ranges = ranges_for(self.plan, leaves_out)
        if splits and len(splits) != len(ranges) - 1:
            has = f"This analyte has {counted(len(ranges), 'range')}"
            raise Refusal(
                "splits", f"{has}, so it needs {counted(len(ranges) - 1, 'split point')}. Correct it."
            )
        if not all(0 < each < 1e100 for each in splits):
            raise Refusal("splits", "A split point is a result above 0, in the analyte’s unit. Correct it.")
        if any(a >= b for a, b in pairwise([ranges[0].bounds[0], *splits, ranges[-1].bounds[1]])):
            raise Refusal("splits", "Split points rise from one to the next, within the plan’s ranges.")
        return splits

    @property
    def changed(self) -> list[Change]:
        return [
            each
            for each in self.changes
            if each.changes_budget or each.lots or each.removed_lots or each.method in each.records
        ]

    @property
    def kept(self) -> list[Change]:
        """Those that were edited by hand, and are not overwritten."""
        return [each for each in self.changes if each.after and not each.follows]

    def store(self, by: Actor, progress: Any = None) -> None:
        def store_plan(plan: Plan) -> None:
            if self.turns.others_changed([plan]) or (not plan.pk and self.turns.others_created(Plan)):
                raise Refusal(
                    "", "Somebody has just changed this method’s plan. Nothing is stored: try again."
                )
            trail.save(plan, by)

        def again(old: Change) -> Change:
            found = load(Method.objects.filter(pk=old.method.pk))
            if not found:
                raise Refusal("", f"“{old.method}” has just been deleted. Save the plan again.")
            return self._change(found[0])

        self.turns.write([self.plan], store_plan)
        self.turns.progress = progress
        store_all(self.plan, self.changes, again, self.turns, by)
