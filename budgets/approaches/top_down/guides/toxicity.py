"""The guided start of a budget for one endpoint of a toxicity test (CALA P19-02, appendix 3)."""

from collections.abc import Iterator
from typing import Any

from django import forms

from budgets.approaches.top_down.forms import DecisionsForm
from budgets.approaches.top_down.guides.pasted import PastingForm, Wanted
from budgets.approaches.top_down.services import save_component, save_range
from budgets.models import Budget, Range, RangeComponent
from budgets.models.budget import Discipline
from budgets.qc.pasting import table_field
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology.top_down.counts_and_toxicity import is_quantal
from labmu.refusal import Refusal
from labmu.web.forms import NumberField

Kind, StatedAs = RangeComponent.Kind, RangeComponent.StatedAs
ENDPOINTS = {"mortality": "% mortality", "survival": "% survival", "immobility": "% immobility"}
PER_CENT = Wanted("a response from 0 to 100 %", lambda x: 0 <= x <= 100)
MEASURED = Wanted("a result of 0 or more", lambda x: x >= 0)
REFERENCE = Wanted("a result above 0", lambda x: x > 0, fewest=1, most=1)
TYPE_B = {"cylinder": StatedAs.TOLERANCE, "pipette": StatedAs.STANDARD, "balance": StatedAs.TOLERANCE}


class ToxicityGuideForm(PastingForm):
    endpoint = forms.ChoiceField(
        label="Which endpoint?",
        choices=[
            *((name, f"{name.capitalize()}, in % of the organisms") for name in ENDPOINTS),
            ("other", "Another: growth, reproduction, an LC50 or an IC25"),
        ],
        initial="mortality",
        widget=forms.RadioSelect,
        help_text="Each endpoint has a budget of its own.",
    )
    organisms = forms.IntegerField(
        label="Organisms behind one result",
        required=False,
        min_value=1,
        max_value=10**9,
        help_text="For a per cent: 30 for three vessels of 10. It sets the upper limit of 0 %.",
    )
    unit = forms.CharField(label="Unit of another endpoint", required=False, help_text="Such as mg or g/L.")
    source = forms.ChoiceField(
        label="What data do you have?",
        choices=[
            (Kind.REPLICATES, "Tests that were run in replicate"),
            (Kind.CONTROL, "No replicates: a reference toxicant’s results, with the same endpoint"),
        ],
        initial=Kind.REPLICATES,
        widget=forms.RadioSelect,
    )
    table = table_field(
        "Results",
        "Paste from Excel with the headings, a test in each row and a column for each replicate. A reference "
        "toxicant has one column of results. “Test”, “Date” and “Analyst” are optional.",
    )
    cylinder = NumberField(label="Cylinder: ± mL", required=False, help_text="Its tolerance, such as 4.")
    cylinder_of = NumberField(label="Cylinder: of mL", required=False, help_text="Such as 500.")
    pipette = NumberField(label="Pipette: SD in mL", required=False, help_text="From its calibration.")
    pipette_of = NumberField(label="Pipette: of mL", required=False, help_text="Such as 10.")
    balance = NumberField(label="Balance: ± mg", required=False, help_text="Its tolerance.")
    balance_of = NumberField(label="Balance: of mg", required=False, help_text="A usual weighing.")

    def __init__(self, data: Any, budget: Budget) -> None:
        super().__init__(data, initial={"unit": budget.unit})
        self.budget, self.notes = budget, []

    def store(self, by: Actor) -> None:
        data, budget = self.cleaned_data, self.budget
        budget.discipline, budget.unit = Discipline.TOXICITY, ENDPOINTS.get(data["endpoint"], data["unit"])
        budget.organisms = data["organisms"]
        if is_quantal(budget.unit) and not budget.organisms:
            raise Refusal("organisms", "Say how many organisms one reported result rests on.")
        if budget.organisms and "%" not in budget.unit:
            raise Refusal("organisms", "Only a per cent of the organisms needs this. Leave it empty.")
        trail.save(budget, by)
        if data["source"] == Kind.CONTROL:
            name, wanted = "Reference toxicant", REFERENCE
        else:
            name, wanted = "Biological response", PER_CENT if budget.organisms else MEASURED
        series = self.series_from("table", wanted, name, by)
        range_ = save_range(Range(budget=budget, drop_below_third=True), by)
        save_component(RangeComponent(range=range_, kind=data["source"], name=name), by, series=[series])
        for component in self._type_b(range_):
            save_component(component, by)
        self.check_result()

    def _type_b(self, range_: Range) -> Iterator[RangeComponent]:
        for name, stated_as in TYPE_B.items():
            size, of = self.cleaned_data[name], self.cleaned_data[f"{name}_of"]
            if size is None and of is None:
                continue
            if size is None or of is None or not 0 < size < of:
                raise Refusal(name, "Give both figures, the smaller first, as in ± 4 of 500. Or empty both.")
            yield RangeComponent(
                range=range_, kind=Kind.STATED, name=name.capitalize(), stated_as=stated_as, size=size, of=of
            )


class ToxicityDecisionsForm(DecisionsForm):
    class Meta(DecisionsForm.Meta):
        fields = [*DecisionsForm.Meta.fields, "organisms"]
