"""Setting up a method's analytes from one export."""

from dataclasses import replace
from typing import Any

from django import forms
from django.http import QueryDict

from budgets.methods.choices import FED_BY, Kind, RangeChoice, SetUp
from budgets.methods.export import Export, guess_columns
from budgets.models import Basis
from budgets.qc.imports.id_groups import level_of_rows
from budgets.qc.imports.profiles import changes_since, rules_of
from budgets.qc.imports.reading_form import ReadingForm
from budgets.qc.imports.roles import SET_UP_ROLES
from budgets.qc.imports.rules import IGNORE, SortedRows, Use, id_role
from budgets.qc.imports.rules_form import RulesEditor
from labmu.refusal import Refusal
from labmu.tables import Table
from labmu.web.forms import PerCentField, digest


class SetUpForm(forms.Form):
    """A column's and a sample type's field is named by its content, so an answer never goes to another."""

    name = forms.CharField(label="Method", max_length=300, help_text="Such as “Metals in soil by ICP-MS”.")
    code = forms.CharField(label="LIMS code", max_length=100, required=False)
    matrix = forms.CharField(max_length=300, required=False)
    unit = forms.CharField(max_length=100, required=False, help_text="Where the export states none.")
    basis = forms.ChoiceField(label="The uncertainty is", choices=Basis.choices, widget=forms.RadioSelect)
    certificates = forms.CharField(
        label="Certified values",
        required=False,
        strip=False,
        widget=forms.Textarea(attrs={"rows": 4, "spellcheck": "false"}),
        help_text="For a reference material, paste cells headed Analyte, Certified value, ± and Divisor "
        "(often k = 2). Material, Lot, Expiry and Unit may be added.",
    )
    u_spike = PerCentField(
        label="Standard uncertainty of the spike, in %",
        required=False,
        help_text="For spikes: from the standard solution and its volume.",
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
        ranges = [RangeChoice.of(each) for each in earlier.get("ranges", ())]
        self.counted = ranges[0].uses if len(ranges) == 1 else None
        # Ranges with bounds come from the API, and stay as the profile has them.
        self.ranges = ranges if any((each.lower, each.upper) != (None, None) for each in ranges) else []
        basis = {"basis": ranges[0].basis} if ranges else {}
        sent = (
            reading.sent.copy()
            if is_sent
            else QueryDict(mutable=True)
            if profile and earlier.get("name")
            else None
        )
        super().__init__(sent, initial={"basis": Basis.RELATIVE} | earlier | basis)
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
            if not self.rules.was_seen:
                self._tick_what_counts(self.rules, export, found)
        else:
            known = {name.casefold(): use for name, use in self.initial.get("sample_types", {}).items()}
            choices = [("", "Do not import"), *Use.choices]
            for name, rows in export.sample_types().items():
                self.types.append(
                    (name, rows, self._select("type", name, choices, known.get(name.casefold(), "")))
                )
        reading.concerns = changes_since(reading.profile, export.cells, found)
        return export

    def _tick_what_counts(self, rules: RulesEditor, export: Export, found: SortedRows) -> None:
        """As the profile has it. Otherwise the highest control, since a relative U is for high levels."""
        if self.counted is not None and not rules.is_proposed:
            for row in rules.filled:
                row.counts = row.rule.name in self.counted
            return
        controls = {
            name: rows for name, (use, rows) in found.by_name().items() if use in FED_BY[Kind.CONTROL]
        }
        levels = dict(zip(controls, level_of_rows(export.cells, list(controls.values())), strict=True))
        highest = max(controls, key=lambda name: (levels[name], len(controls[name])), default="")
        has_material = any(row.use in FED_BY[Kind.MATERIALS] for row in rules.filled)
        for row in rules.filled:
            if row.use in FED_BY[Kind.CONTROL]:
                row.counts = row.rule.name.casefold() == highest.casefold()
            elif row.use in FED_BY[Kind.RECOVERY]:
                row.counts = not has_material

    def _select(
        self, what: str, label: str, choices: list[Any], guess: str, fixed: str | None = None
    ) -> forms.BoundField:
        name, guess = f"{what}-{digest(label)}", guess if fixed is None else fixed
        self.fields[name] = forms.ChoiceField(label=label, choices=choices, required=False, initial=guess)
        if self.is_bound and (name not in self.data or fixed is not None):
            self.data[name] = guess  # type: ignore[index]
        return self[name]

    def set_up(self) -> SetUp:
        data = {name: self.cleaned_data[name] for name in self.base_fields}
        data["sample_types"] = {
            name: use for name, _, field in self.types if (use := self.cleaned_data[field.name])
        }
        rows = self.rules.filled if self.rules else []
        if self.ranges:
            data |= {"basis": "", "ranges": self.ranges}
        elif rows:
            counted = [row.rule.name for row in rows if row.counts and row.use != IGNORE]
            data |= {"basis": "", "ranges": [RangeChoice(data["basis"], counted)]}
        return SetUp(**data, rules=[row.rule for row in rows], accept=self.reading.listed("accept"))

    def profile_name(self) -> str:
        data = self.cleaned_data
        details = ", ".join(filter(None, (data["code"], data["matrix"])))
        return str(data["save_profile"] or (f"{data['name']} ({details})" if details else data["name"])[:300])

    def digest(self) -> str:
        """Of what decides the figures, to tell whether it is what the preview showed."""
        chosen = replace(self.set_up(), accept=())
        return digest([chosen, self.export and self.export.mapping, self.reading.answers])
