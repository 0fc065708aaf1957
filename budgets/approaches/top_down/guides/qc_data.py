"""The guided start: what data does the laboratory have?"""

from typing import Any, cast

from django import forms

from budgets.approaches.top_down.kinds import USES
from budgets.approaches.top_down.services import new_series, save_component, save_range, series_within_reach
from budgets.models import Basis, Budget, Range, RangeComponent, Series
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.web.forms import NumberField

Kind, Holds = RangeComponent.Kind, Series.Kind
SAME_MATERIAL = "same"
MOST_OTHERS = 6  # of each kind of series

# An answer is a component's kind, the kind of series that holds its data, and the words for it.
PRECISION = [
    (Kind.CONTROL, Holds.CONTROL, "A control sample or reference material, run in many batches"),
    (Kind.REPLICATES, Holds.REPLICATES, "Routine samples, each run in duplicate"),
    (Kind.ANOVA, Holds.REPLICATES, "One sample, run several times on each of several days"),
    (
        Kind.PT_REPRODUCIBILITY,
        Holds.PROFICIENCY,
        "Only the scatter between laboratories in proficiency tests",
    ),
    (Kind.STUDY, "", "The reproducibility that the standard method publishes"),
]
BIAS = [
    (Kind.MATERIALS, SAME_MATERIAL, "That control sample is a certified reference material"),
    (Kind.MATERIALS, Holds.CONTROL, "Results on another certified reference material"),
    (Kind.PT, Holds.PROFICIENCY, "Proficiency-test results"),
    (Kind.RECOVERY, Holds.RECOVERY, "Spike recoveries, in %"),
    (Kind.RECOVERY, Holds.SPIKE, "Spikes, as amounts added and found"),
]


# Two samples at different levels are two ranges: in one, their scatters would be added.
OF_ONE_SAMPLE = (Kind.CONTROL, Kind.ANOVA)


class GuideForm(forms.Form):
    precision = forms.MultipleChoiceField(
        label="What shows how much your results scatter?",
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Tick at least one."},
    )
    bias = forms.MultipleChoiceField(
        label="What shows how far they lie from the truth?",
        widget=forms.CheckboxSelectMultiple,
        required=False,
        help_text="Tick none if you have nothing yet.",
    )
    basis = forms.ChoiceField(
        label="How should the uncertainty be stated?",
        choices=Basis.choices,
        widget=forms.RadioSelect,
        help_text="Absolute suits a narrow range, or results near the limit of quantification; relative "
        "suits a wide one. You can change it, or split the range, later.",
    )
    unit = forms.CharField(
        label="Unit of the results",
        error_messages={"required": "Give the unit, such as mg/L. If results have none, name them: pH."},
    )
    lower = NumberField(label="Working range from", required=False)
    upper = NumberField(label="Up to", required=False)

    def __init__(self, data: Any, budget: Budget) -> None:
        initial = {"unit": budget.unit, "basis": Basis.ABSOLUTE}
        super().__init__(data, initial=initial | {"lower": budget.method and budget.method.loq})
        self.budget = budget
        stored = list(series_within_reach(budget).exclude(kind=Holds.READINGS).select_related("method"))
        self.stored = {str(series.pk): series for series in stored}
        shown = self._shown(stored)
        self.hides_series = len(shown) < len(stored)
        for name, table in (("precision", PRECISION), ("bias", BIAS)):
            field = cast(forms.ChoiceField, self.fields[name])
            field.choices = self._answers(table, stored)
            field.widget.choices = self._answers(table, shown)

    def _is_own(self, series: Series) -> bool:
        return series.method_id is not None and series.method_id == self.budget.method_id

    def _shown(self, stored: list[Series]) -> list[Series]:
        """The method's own, then the newest others: one export can leave hundreds with no method."""
        others = sorted((s for s in stored if not self._is_own(s)), key=lambda s: -s.pk)
        newest = [s for kind in Holds for s in [s for s in others if s.kind == kind][:MOST_OTHERS]]
        return [*filter(self._is_own, stored), *newest]

    def _answers(self, table: list[Any], stored: list[Series]) -> list[tuple[str, str]]:
        """Under each answer, the stored series that could serve for it."""
        answers = []
        for kind, holds, words in table:
            answers.append((f"{kind} {holds}", words))
            answers += [(f"{kind} {s.pk}", self._words_for(s)) for s in stored if s.kind == holds]
        return answers

    def _words_for(self, series: Series) -> str:
        about = ", ".join(filter(None, (series.unit, str(series.method or "no method"))))
        return f"… as stored in “{series}”" + ("" if self._is_own(series) else f" ({about})")

    def _ticked(self) -> dict[str, list[str]]:
        """For each kind of component, where its data are."""
        ticked: dict[str, list[str]] = {}
        for answer in [*self.cleaned_data.get("precision", []), *self.cleaned_data.get("bias", [])]:
            kind, _, data = answer.partition(" ")
            ticked.setdefault(kind, []).append(data)
        for kind, answers in ticked.items():  # an answer, and a series under it, are one answer
            held = {self.stored[data].kind for data in answers if data in self.stored}
            ticked[kind] = [data for data in answers if data not in held]
        return ticked

    def clean(self) -> dict[str, Any]:
        ticked = self._ticked()
        if SAME_MATERIAL in ticked.get(Kind.MATERIALS, ()) and Kind.CONTROL not in ticked:
            self.add_error(
                "bias", "No control sample is ticked above. Tick it, or choose another answer here."
            )
        if any(len(ticked.get(kind, ())) > 1 for kind in OF_ONE_SAMPLE):
            self.add_error(
                "precision", "Tick one control sample. For one at another level, add a range later."
            )
        if Kind.RECOVERY in ticked and self.cleaned_data.get("basis") == Basis.ABSOLUTE:
            self.add_error("basis", "Recoveries give a relative uncertainty. Choose “Relative”.")
        return self.cleaned_data

    def store(self, by: Actor) -> list[RangeComponent]:
        self.budget.unit = self.cleaned_data["unit"]
        trail.save(self.budget, by)
        bounds = {name: self.cleaned_data[name] for name in ("basis", "lower", "upper")}
        range_ = save_range(Range(budget=self.budget, **bounds), by)
        components: dict[str, RangeComponent] = {}
        for kind, answers in self._ticked().items():
            series = [s for data in answers for s in self._series(kind, data, components, by)]
            components[kind] = save_component(RangeComponent(range=range_, kind=kind), by, series=series)
        return list(components.values())

    def _series(self, kind: str, data: str, made: dict[str, RangeComponent], by: Actor) -> list[Series]:
        if data in self.stored:
            return [self.stored[data]]
        if data == SAME_MATERIAL:
            return made[Kind.CONTROL].all_series()
        if kind == Kind.PT and Kind.PT_REPRODUCIBILITY in made:
            return made[Kind.PT_REPRODUCIBILITY].all_series()
        return [new_series(self.budget, data, by, USES[kind].new_name)] if data else []
