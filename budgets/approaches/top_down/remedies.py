"""The changes that a finding offers at one click."""

from django import forms

from budgets.approaches.top_down.services import save_component, save_range
from budgets.models import Basis, Budget, RangeComponent
from budgets.qc.series.contents import contents_of
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology.statistics import mean
from labmu.refusal import Refusal
from labmu.web.forms import RecordForm


class _OfAComponent(RecordForm):
    class Meta(RecordForm.Meta):
        model = RangeComponent
        fields: list[str] = []


class CountCensoredForm(_OfAComponent):
    def store(self, by: Actor) -> RangeComponent:
        self.instance.count_censored = True
        return save_component(self.instance, by)


class AsRelativeForm(_OfAComponent):
    """It is converted at the range's level; or else at its control's mean; or else at its upper end."""

    def store(self, by: Actor) -> RangeComponent:
        range_ = self.instance.range
        if range_.basis == Basis.ABSOLUTE and not range_.level:
            controls = range_.components.filter(kind=RangeComponent.Kind.CONTROL)
            values = [
                x for each in controls for series in each.all_series() for x in contents_of(series).values()
            ]
            level = float(f"{mean(values):.3g}") if values else 0
            is_inside = (range_.lower or 0) < level <= (range_.upper or level)
            range_.level = level if is_inside else range_.upper or range_.lower
            if not range_.level:
                raise Refusal("", "The range needs a typical level. Enter one under “Edit range”.")
            save_range(range_, by)
        self.instance.basis = Basis.RELATIVE
        return save_component(self.instance, by)


class KFromTForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Budget
        fields: list[str] = []

    def store(self, by: Actor) -> Budget:
        self.instance.k, self.instance.probability = None, self.instance.probability or 0.95
        return trail.save(self.instance, by)


class ResultsFromForm(RecordForm):
    start = forms.DateField()

    class Meta(RecordForm.Meta):
        model = RangeComponent
        fields = ["start"]

    def store(self, by: Actor) -> RangeComponent:
        return save_component(self.instance, by)


class PoolForm(_OfAComponent):
    """Moves a control's series into the first control of its range."""

    def store(self, by: Actor) -> RangeComponent:
        second = self.instance
        first = second.range.components.filter(kind=RangeComponent.Kind.CONTROL).exclude(pk=second.pk).first()
        if first is None or second.kind != first.kind:
            raise Refusal("", "This range has no two controls to pool. Check the budget again.")
        if (first.start, first.end) != (second.start, second.end):
            raise Refusal("", "The two controls have different date windows. Give them the same one first.")
        series = [*first.all_series(), *second.all_series()]
        covers = [*first.covered_sources(), *second.covered_sources()]
        trail.delete(second, by)
        return save_component(first, by, series=series, covers=covers)
