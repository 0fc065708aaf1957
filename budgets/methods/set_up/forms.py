"""Setting up a method's analytes from one export."""

from dataclasses import replace
from typing import Any

from django import forms
from django.http import QueryDict

from budgets.methods.plan.forms import RangesEditor, SettingsForm
from budgets.methods.plan.lots import NewLot, Step
from budgets.methods.plan.settings import FRACTIONS, RangeChoice, ranges_of
from budgets.methods.set_up.choices import SetUp, is_another_plans, stored_plan
from budgets.methods.set_up.export import Export, guess_columns
from budgets.methods.set_up.preparing import Prepared
from budgets.models import Method, Plan
from budgets.qc.imports.profiles import changes_since, rules_of
from budgets.qc.imports.reading_form import ReadingForm
from budgets.qc.imports.roles import SET_UP_ROLES
from budgets.qc.imports.rules import Use, id_role
from budgets.qc.imports.rules_form import RulesEditor
from labmu.refusal import Refusal
from labmu.tables import Table
from labmu.web.forms import digest

_MOST_MATRICES = 200


class SetUpForm(SettingsForm):
    """A column's and a sample type's field is named by its content, so an answer never goes to another."""

    name = forms.CharField(label="Method", max_length=300, help_text="Such as “Metals in soil by ICP-MS”.")
    code = forms.CharField(label="LIMS code", max_length=100, required=False)
    matrix = forms.CharField(max_length=300, required=False)
    unit = forms.CharField(max_length=100, required=False, help_text="Where the export states none.")
    certificates = forms.CharField(
        label="Certified values",
        required=False,
        strip=False,
        widget=forms.Textarea(attrs={"rows": 4, "spellcheck": "false"}),
        help_text="For a reference material, paste cells headed Analyte, Certified value, ± and Divisor "
        "(often k = 2). Or add the certificate’s file afterwards, on the method’s page.",
    )
    group_by_date = forms.BooleanField(
        label="Group duplicates by date too, as sample names recur", required=False
    )
    convert_units = forms.BooleanField(label="Convert between units such as µg/L and mg/L", required=False)
    keep_unreadable = forms.BooleanField(
        label="Keep results that are not numbers, as excluded text", required=False
    )
    add_undated = forms.BooleanField(label="These are new results: add them anyway", required=False)

    def __init__(self, reading: ReadingForm, table: Table, earlier: dict[str, Any]) -> None:
        """`earlier` is the set-up that the method's budgets show. With a profile, nothing need be typed."""
        self.reading, profile = reading, reading.profile
        is_sent = "name" in reading.sent  # the first answers may be about the file
        earlier = (
            earlier | reading.remembered | {k: earlier[k] for k in ("name", "code", "matrix") if k in earlier}
        )
        self.earlier_ranges = [RangeChoice.of(each) for each in earlier.get("ranges", ())]
        sent = (
            reading.sent.copy()
            if is_sent
            else QueryDict(mutable=True)
            if profile and earlier.get("name")
            else None
        )
        super().__init__(sent, initial=earlier)
        self.fields["save_profile"] = forms.CharField(
            label="Name of the profile",
            max_length=300,
            required=False,
            initial=profile and profile.name,
            help_text="It keeps this set-up for the next export. If empty, it is named after the method.",
        )
        if self.is_bound and not is_sent:
            reading.before = {"accept": reading.remembered.get("accept", [])}
            for name, field in self.fields.items():
                self.data[name] = field.prepare_value(self.get_initial_for_field(field, name))  # type: ignore[index]
        self.types: list[tuple[str, int, forms.BoundField]] = []
        self.export: Export | None = None
        self.rules: RulesEditor | None = None
        self.unreadable = ""
        self.ranges: RangesEditor | None = None
        self.groups: list[forms.BoundField] = []
        self.steps: list[tuple[Step, str, str, str]] = []
        identity = tuple(
            str(self[name].value() or "").strip().casefold() for name in ("name", "code", "matrix")
        )
        self.plan = stored_plan(identity)
        try:
            self.export = self._read(Export(table, self._map_columns(table)))
        except Refusal as refusal:
            self.unreadable = refusal.problems[0].message

    def _map_columns(self, table: Table) -> dict[str, str]:
        profile, (fixed, _) = self.reading.profile, self.reading.pressed_fix()
        guessed, roles = (
            guess_columns(table, profile.mapping if profile else None),
            [("", "Do not import"), *SET_UP_ROLES.items()],
        )
        self.columns = [
            self._select("column", column.name, roles, guessed.get(column.name, ""), fixed.get(column.name))
            for column in table.columns
        ]
        return {str(field.label): field.value() for field in self.columns if field.value()}

    def _read(self, export: Export) -> Export:
        if len(codes := export.codes()) == 1:
            self.initial.setdefault("code", codes[0])
        reading, found = self.reading, None
        if id_role(export.cells.columns):
            earlier = rules_of(reading.profile)
            uses = [] if self.initial.get("sample_types") and not earlier else Use.values
            self.rules = RulesEditor(reading.sent, export.cells, earlier, uses, reading.pressed_fix()[1])
        if self.rules and self.rules.is_on:
            self.rules.check()
            self.rules.show(found := export.sort_by(self.rules.rules))
        else:
            known = {name.casefold(): use for name, use in self.initial.get("sample_types", {}).items()}
            choices = [("", "Do not import"), *Use.choices]
            passed_over = set(map(str.casefold, self.initial.get("passed_over", ())))
            for name, rows in export.sample_types().items():
                is_new = name.casefold() not in passed_over
                use = known.get(name.casefold()) or (export.likely_use(name) if is_new else "")
                self.types.append((name, rows, self._select("type", name, choices, use)))
        self._ask_how_to_split(export)
        reading.concerns = changes_since(reading.profile, export.cells, found)
        return export

    def _ask_how_to_split(self, export: Export) -> None:
        """Only a new plan is asked. Any plan is asked about the matrices that it does not know."""
        varying = [each for each in Plan.SplitBy.values if each and len(export.entries(each)) > 1]
        split_by = self.plan.split_by if self.plan else ""
        if varying and not self.plan:
            is_new = not Method.objects.filter(name__iexact=self["name"].value() or "").exists()
            usual = Plan.SplitBy.MATRIX if Plan.SplitBy.MATRIX in varying and is_new else ""
            choices = [each for each in Plan.SplitBy.choices if each[0] in ("", *varying)]
            split_by = self._add(
                "split_by", forms.ChoiceField(label="Budgets", choices=choices, required=False), usual
            ).value()
        if split_by == Plan.SplitBy.MATRIX:
            known = set(map(str.casefold, self.plan.matrix_groups if self.plan else ()))
            for matrix in [name for name in export.entries("matrix") if name.casefold() not in known][
                :_MOST_MATRICES
            ]:
                field = forms.CharField(label=matrix, required=False, max_length=200)
                self.groups.append(self._add(f"group-{digest(matrix)}", field, matrix))

    def _add(self, name: str, field: forms.Field, initial: str, is_forced: bool = False) -> forms.BoundField:
        self.fields[name], field.initial = field, initial
        if self.is_bound and (name not in self.data or is_forced):
            self.data[name] = initial  # type: ignore[index]
        return self[name]

    def _select(
        self, what: str, label: str, choices: list[Any], guess: str, fixed: str | None = None
    ) -> forms.BoundField:
        field = forms.ChoiceField(label=label, choices=choices, required=False)
        return self._add(
            f"{what}-{digest(label)}", field, guess if fixed is None else fixed, fixed is not None
        )

    def set_up(self) -> SetUp:
        """A method's plan is changed on its own page, so an export for it brings no ranges or settings."""
        data = {
            name: self.cleaned_data[name]
            for name in self.base_fields
            if not (self.plan and name in FRACTIONS)
        }
        data["sample_types"] = {
            name: use for name, _, field in self.types if (use := self.cleaned_data[field.name])
        }
        data["matrix_groups"] = {str(f.label): self.cleaned_data[f.name] or str(f.label) for f in self.groups}
        rules, accept = self.rules.rules if self.rules else [], self.reading.listed("accept")
        set_up = SetUp(**data, rules=rules, accept=accept)
        if not set_up.uses:
            raise Refusal("", "No rows would be imported. Say below what at least one sample type is.")
        if self.plan:
            return replace(
                set_up, u_spike=self.cleaned_data["u_spike"] if self.plan.u_spike is None else None
            )
        self.ranges = RangesEditor(self.reading.sent, set_up.plan_uses)
        names = set(map(str.casefold, set_up.plan_uses))
        if not self.ranges.was_sent and all(
            n.casefold() in names for r in self.earlier_ranges for n in r.uses
        ):
            self.ranges.show(self.earlier_ranges)
        return replace(set_up, ranges=self.ranges.ranges(), split_by=self.cleaned_data.get("split_by", ""))

    def lot_for(self, step: Step) -> NewLot | None:
        """Until the user has answered, the preview shows the figures as they are with a new lot."""
        key = f"lot-{digest([step.control, step.start])}"
        answer, name = self.reading.sent.get(key, ""), self.reading.sent.get(f"{key}-name", "").strip()[:200]
        self.steps.append((step, key, answer, name))
        return (
            None if answer == "no" else NewLot.of({"control": step.control, "from": step.start, "name": name})
        )

    @property
    def lacks_an_answer(self) -> bool:
        return any(answer not in ("new", "no") for _, _, answer, _ in self.steps)

    def profile_name(self) -> str:
        """Empty for a new plan's usual name."""
        name = str(self.cleaned_data["save_profile"] or (self.plan and self.plan.profile) or "")
        return str((self.plan and self.plan.profile) or "") if is_another_plans(name, self.plan) else name

    def prepare(self, export: Export) -> Prepared:
        prepared = Prepared(export, self.set_up(), self.lot_for)
        if self.ranges:
            self.ranges.show(ranges_of(prepared.plan))
        chosen = replace(prepared.set_up, accept=(), ranges=self.ranges.ranges() if self.ranges else ())
        self._digest = digest([chosen, export.mapping, self.reading.answers])
        return prepared

    def digest(self) -> str:
        """Of what decides the figures, to tell whether it is what the preview showed. Call `prepare`
        first."""
        return self._digest
