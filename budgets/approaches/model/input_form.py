"""The form for one input of a model."""

from typing import Any, cast

from django import forms

from budgets.approaches.model.component_form import ComponentForms
from budgets.approaches.model.rows_form import read_rows, rows_text
from budgets.approaches.model.services import save_input
from budgets.models import Approach, Budget, Input, Revision, Series
from budgets.models.upstream import revision_to_use, to_use_first
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology.equations import names_in
from labmu.refusal import Refusal
from labmu.web.forms import NumbersField, RecordForm, show_refusal

IMPORTED = "imported"


def upstream_choices(input: Input) -> list[tuple[str, str]]:
    """What is chosen now stays on offer, so that a form which is saved never drops it unseen."""
    choices = {"": "Choose…"}
    if kept := input.imported_upstream:
        choices[IMPORTED] = f"As imported: {kept['document'].get('title', '')} {kept['reference']}"
    others = Revision.objects.brief().filter(budget__approach=Approach.MODEL).exclude(budget=input.budget_id)
    for revision in to_use_first(others):
        label = f"{revision.title}: {revision.statement} ({revision.reference})"
        choices.setdefault(str(revision.budget_id), label)
    if input.upstream_budget:
        choices.setdefault(chosen_upstream(input), str(input.upstream_budget))
    first, *rest = choices.items()
    return [first, *sorted(rest, key=lambda choice: choice[1].casefold())]


def chosen_upstream(input: Input) -> str:
    if input.upstream_budget_id:
        return str(input.upstream_budget_id)
    return IMPORTED if input.imported_upstream else ""


def choose_upstream(input: Input, choice: str) -> None:
    """The main result is stored by name, so that it stays the same one if that budget gains others."""
    input.upstream_budget = None if choice in ("", IMPORTED) else Budget.objects.get(pk=choice)
    revision = input.upstream_budget and not input.upstream_output and revision_to_use(input.upstream_budget)
    if revision:
        outputs = [output["name"] for output in revision.document.get("outputs", ())]
        input.upstream_output = (
            outputs[0] if outputs else names_in(revision.document["equations"]).defined[-1]
        )


_UNSAID = ("", "tell it from the table")


class InputForm(RecordForm):
    values = NumbersField(label="Readings", required=False, help_text="Paste them from Excel, or type them.")
    x = NumbersField(label="x of the standards", required=False)
    y = NumbersField(label="Their responses y", required=False)
    table = forms.CharField(
        required=False,
        strip=False,
        widget=forms.Textarea(attrs={"rows": 8, "class": "code", "spellcheck": "false", "wrap": "off"}),
        help_text="Paste it from Excel: a row for each day or product, with its label or date first if you "
        "like, then one value or several readings. Use sum( ) or mean( ) on it in the equations.",
    )
    first_column = forms.ChoiceField(
        label="Its first column holds",
        required=False,
        choices=[_UNSAID, ("label", "labels"), ("value", "readings")],
    )
    decimal = forms.ChoiceField(
        label="Decimal mark",
        required=False,
        choices=[_UNSAID, ("point", "point: 1.5"), ("comma", "comma: 1,5")],
    )
    upstream = forms.ChoiceField(
        label="Budget",
        required=False,
        help_text="Only a model budget with an approved revision can be chosen. "
        "This draft follows its revision in force.",
    )

    class Meta(RecordForm.Meta):
        model = Input
        fields = [
            "name",
            "description",
            "unit",
            "source",
            "value",
            "series",
            "type_a",
            "simultaneous_group",
            "line_at",
            "upstream_output",
            "upstream_use",
        ]
        labels = {
            "name": "Symbol",
            "source": "Its value comes from",
            "description": "What it is",
            "upstream_output": "Which of its results",
        }
        widgets = {"source": forms.RadioSelect, "description": forms.Textarea(attrs={"rows": 1})}
        help_texts = {
            "line_at": "To read y from the line. Leave it empty to read x from the sample’s readings.",
            "upstream_output": "Its symbol. Leave it empty for the main result.",
        }

    def __init__(self, data: Any, instance: Input) -> None:
        prefix = f"input-{instance.pk}"
        super().__init__(data, instance=instance, prefix=prefix)
        points = list(instance.points.all())
        self.initial.update(values=instance.own_readings(), x=[p.x for p in points], y=[p.y for p in points])
        cast(forms.ModelChoiceField, self.fields["series"]).queryset = Series.objects.exclude(
            pasted_for=instance
        )
        self.initial.update(table=rows_text(list(instance.rows.all())), upstream=chosen_upstream(instance))
        cast(forms.ChoiceField, self.fields["upstream"]).choices = upstream_choices(instance)
        self.fields["name"].required = False
        self.fields["description"].widget.attrs["autofocus"] = not data
        unit = (self["unit"].value() or "").strip()
        self.components = ComponentForms(
            data, instance=instance, prefix=f"{prefix}-component", form_kwargs={"unit": unit}
        )
        self.components.extra = 0 if self.components.get_queryset() else 1

    def is_valid(self) -> bool:
        return all([super().is_valid(), self.components.is_valid()])

    def clean_name(self) -> str:
        return str(self.cleaned_data["name"] or self.instance.name)

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        source = data.get("source", "")
        if source == "line" and data.get("line_at") is not None:
            source = ""
        needed, remedy = {
            "value": ("value", "Enter the value. For a correction that you take as zero, enter 0."),
            "readings": ("values", "Paste at least two readings."),
            "series": ("series", "Choose the series."),
            "line": ("values", "Paste the sample’s readings, or enter the x at which the line is read."),
            "table": ("table", "Paste the table."),
            "upstream": ("upstream", "Choose the budget. If it is not listed, have it approved first."),
        }.get(source, ("", ""))
        if needed in data and data[needed] in (None, [], ""):
            self.add_error(needed, remedy)
        if "x" in data and "y" in data and len(data["x"]) != len(data["y"]):
            self.add_error(
                "y", f"There are {len(data['x'])} x and {len(data['y'])} y. Give one y for each x."
            )
        if "table" in data:
            self._read_table(data)
        return data

    def _read_table(self, data: dict[str, Any]) -> None:
        """A table that was not touched is not read again, so it cannot come out differently."""
        how = {name: data.get(name, "") for name in ("first_column", "decimal")}
        if data["table"].splitlines() == self.initial["table"].splitlines() and not any(how.values()):
            return
        try:
            data["rows"] = read_rows(data["table"], **how)
        except Refusal as refusal:
            show_refusal(self, refusal)
            return
        if data.get("source") == "table" and not data["rows"]:
            self.add_error("table", "Paste the table.")

    def store(self, by: Actor) -> Input:
        data = self.cleaned_data
        observations = "series" if data["source"] == "series" else "values"
        self.FIELD_FOR = {"observations": observations, "line": "x", "rows": "table"}
        choose_upstream(self.instance, data["upstream"])
        points = list(zip(data["x"], data["y"], strict=True))
        save_input(self.instance, by, readings=data["values"], points=points, rows=data.get("rows"))
        removed = self.components.deleted_forms
        for form in self.components:
            if form not in removed and form.has_changed():
                try:
                    form.store(by)
                except Refusal as refusal:
                    show_refusal(form, refusal)
                    raise Refusal(
                        "", "Nothing is saved yet. Correct the uncertainty that is marked below."
                    ) from None
        for form in removed:
            if form.instance.pk:
                trail.delete(form.instance, by)
        return self.instance
