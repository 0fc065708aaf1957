"""The forms that preview an import and that undo one."""

from pathlib import PurePath
from typing import Any

from django import forms
from django.http import QueryDict

from budgets.models import HeldUpload, ImportProfile, Method, Revision, Series, SeriesImport
from budgets.qc.imports.guessing import guess_kind, mapping_as_before
from budgets.qc.imports.mapped import Mapped, OtherUnit
from budgets.qc.imports.measurements import RECOVERY_FORMS
from budgets.qc.imports.plan import Choices
from budgets.qc.imports.profiles import changes_since, new_analytes
from budgets.qc.imports.reading_form import ReadingForm
from budgets.qc.imports.results import undo_import
from budgets.qc.imports.roles import MATERIALS, REPEATABLE, SPLITTING, roles_for
from budgets.qc.imports.rules import SERIES_KIND, Rule, id_role, sort_rows
from budgets.qc.imports.rules_form import RulesEditor
from labmu.audit.actor import Actor
from labmu.refusal import Refusal
from labmu.tables import Table
from labmu.web.forms import digest

_TICKS = {
    "group_by_date": "Results of one date are one group",
    "sigma_pt_is_s_R": "The standard deviation for z-scores (SDPA) is that between the participants",
    "robust": "The assigned values are robust means or medians",
    "convert_units": "Convert results in another unit",
    "keep_unreadable": "Keep results that are not numbers, as excluded text",
    "add_undated": "These are new results: add them anyway",
}
_TICK_HELP = {
    "sigma_pt_is_s_R": "Tick it only if the provider’s report says so. A fixed target is not.",
    "robust": "Their uncertainty, where it comes from the participants’ scatter, is then 25 % larger.",
    "convert_units": "Only between prefixes, such as µg/L and mg/L. Each converted result gets a remark.",
}


class PreviewForm(ReadingForm):
    def __init__(self, upload: HeldUpload, sent: QueryDict | None, profile: ImportProfile | None) -> None:
        self.mapping: dict[str, str] = {}
        self.mapping_was_seen = False
        self.rules: RulesEditor | None = None
        self.warnings: list[str] = []
        super().__init__(upload, sent, profile)

    def show(self, refusal: Refusal) -> None:
        super().show(refusal)
        if isinstance(refusal, OtherUnit):
            self._tick("convert_units")

    def destination(self) -> list[forms.BoundField]:
        return [self[name] for name in ("series", "kind", "name", "name_start", "lot") if name in self.fields]

    def ticks(self) -> list[forms.BoundField]:
        return [self[name] for name in _TICKS if name in self.fields and name != "add_undated"]

    def map_columns(self, table: Table, kind: str, last: SeriesImport | None = None) -> None:
        """What was chosen for other columns, kind or series gives way to the profile, `last` or a guess."""
        layout = digest([str(kind), last and last.pk, *((c.name, c.type) for c in table.columns)])
        self.fields["layout"] = forms.CharField(widget=forms.HiddenInput, initial=layout)
        self.mapping_was_seen = self.sent.get("layout") == layout
        guessed, (fixed, _) = {}, self.pressed_fix()
        if not self.mapping_was_seen:
            self.before = self._earlier_answers(last)
            guessed = mapping_as_before(table, kind, self.before.get("mapping", {}))
        roles = [("", "Do not import"), *roles_for(kind).items()]
        for number, column in enumerate(table.columns):
            name = f"column_{number}"
            role = self.sent.get(name, "") if self.mapping_was_seen else guessed.get(column.name, "")
            role = fixed.get(column.name, role)
            self.fields[name] = forms.ChoiceField(choices=roles, required=False, initial=role)
            if role:
                self.mapping[column.name] = role

    def _earlier_answers(self, last: SeriesImport | None) -> dict[str, Any]:
        answers = last.answers if last else {}
        if not self.profile:
            return answers
        own = {"mapping": self.profile.mapping, "rules": self.profile.rules, "part": answers.get("part", "")}
        typed = {"name", "name_start"} & self.sent.keys()
        name = "" if typed else self.remembered.get("name", "")
        return self.remembered | own | {"name": name, "name_start": name}

    def choose(self, table: Table, series: Series | None, kind: str, method: Method | None) -> Choices:
        """Adds the fields for what the page's address has not settled."""
        if not series:
            stored = Series.objects.filter(**({"kind": kind} if kind else {})).select_related("method")
            offered = {str(s.pk): s for s in (stored.filter(method=method) if method else stored)}
            labels = [(pk, f"{s} ({s.method})" if s.method else str(s)) for pk, s in offered.items()]
            into = forms.ChoiceField(
                label="Into", required=False, choices=[("", "A new series, or one of the same name"), *labels]
            )
            series = offered.get(self.add("series", into))
        if not series and not kind:
            sent = self.sent.get("kind", self.remembered.get("kind", ""))
            kind = sent if sent in Series.Kind.values else guess_kind(table)
            self.fields["kind"] = forms.ChoiceField(label="Kind", choices=Series.Kind.choices, initial=kind)
        kind = series.kind if series else kind
        self.map_columns(table, kind, series.imports.first() if series else None)
        roles, rules = set(self.mapping.values()), self._rules(table, kind)
        splits = bool(roles & SPLITTING or rules)
        name = "" if series else self._name(splits)
        ticks: dict[str, Any] = {tick: self._tick(tick) for tick in self._ticks_for(table, kind, bool(rules))}
        recoveries = self.answer("recoveries") or self.remembered.get("recoveries", "")
        if kind != Series.Kind.RECOVERY:
            self.upload.questions.pop("recoveries", None)
        field = forms.CharField(label="Save the columns and rules as a profile, named", required=False)
        field.help_text = "The next such file then needs no answers. A profile of this name is replaced."
        self.add("save_profile", field, self.profile.name if self.profile else "")
        for typed in {"name", "name_start", "save_profile"} & self.fields.keys():
            self.fields[typed].widget.attrs["hx-preserve"] = "true"
        return Choices(
            kind,
            series,
            method,
            name,
            sample_types=self.listed("sample_types") if "sample_type" in roles and not rules else [],
            part=self.answer("part") if series and splits else "",
            recoveries=recoveries if recoveries in RECOVERY_FORMS else "",
            rules=rules,
            accept=self.listed("accept"),
            file_name=PurePath(self.upload.filename).stem,
            **ticks,
        )

    def _rules(self, table: Table, kind: str) -> list[Rule]:
        """It also finds what has changed since the profile was saved, which depends on the rules."""
        uses = [use for use, holds in SERIES_KIND.items() if holds == kind]
        try:
            cells, found = Mapped(table, self.mapping, kind), None
            if uses and id_role(cells.columns):
                earlier = [Rule.of(rule) for rule in self.before.get("rules", ())]
                is_wide = len(cells.columns.get("value", ())) > 1 and kind == Series.Kind.REPLICATES
                proposes = not (is_wide or self.before.get("mapping"))
                self.rules = RulesEditor(self.sent, cells, earlier, uses * proposes, self.pressed_fix()[1])
                self.rules.check()
                if self.rules.is_on:
                    self.rules.show(found := sort_rows(cells, self.rules.rules))
            self.concerns = changes_since(self.profile, cells, found)
            self.warnings = new_analytes(self.profile, cells)
        except Refusal as refusal:
            self.show(refusal)
        return self.rules.rules if self.rules else []

    def _ticks_for(self, table: Table, kind: str, has_rules: bool) -> list[str]:
        roles = [*self.mapping.values()]
        sizes = {role.removesuffix("_percent") for role in roles}
        is_long = kind == Series.Kind.REPLICATES and roles.count("value") < 2
        shown = {
            "group_by_date": is_long and "date" in roles and not has_rules,
            "sigma_pt_is_s_R": "sigma_pt" in sizes and not sizes & {"s_R", "u_assigned", "U_assigned"},
            "robust": kind == Series.Kind.PROFICIENCY,
            "convert_units": self.answer("convert_units"),
            "keep_unreadable": kind != Series.Kind.PROFICIENCY
            and any(c.unreadable and self.mapping.get(c.name) in REPEATABLE for c in table.columns),
            "add_undated": True,
        }
        return [tick for tick in _TICKS if shown[tick]]

    def choose_material(self, table: Table) -> dict[str, str]:
        """Adds the fields for what no column says, as in the table of one certificate."""
        self.map_columns(table, MATERIALS)
        named = {}
        if "material" not in self.mapping.values():
            field = forms.CharField(label="Name of the material", help_text="As on its certificate.")
            named["name"] = self.add("name", field)
            if "lot" not in self.mapping.values():
                named["lot"] = self.add("lot", forms.CharField(label="Lot", required=False))
        for name in named:  # leaving one field renews the preview, while the other is being typed
            self.fields[name].widget.attrs["hx-preserve"] = "true"
        return named

    def _tick(self, name: str) -> bool:
        field = forms.BooleanField(label=_TICKS[name], help_text=_TICK_HELP.get(name, ""), required=False)
        return bool(self.add(name, field))

    def _name(self, splits: bool) -> str:
        if splits:
            field = forms.CharField(label="Start each series’ name with", required=False)
            return self.add("name_start", field)
        field = forms.CharField(
            label="Name of the series",
            help_text="If a series has this name already, the results are added to it.",
        )
        return self.add("name", field, PurePath(self.upload.filename).stem)


class UndoForm(forms.Form):
    def __init__(self, data: Any, record: SeriesImport) -> None:
        super().__init__(data)
        self.record, self.every = record, record.of_its_table()
        if len(self.every) > 1:
            total = sum(each.count for each in self.every)
            self.fields["extent"] = forms.ChoiceField(
                label="Undo it in",
                choices=[
                    ("table", f"All {len(self.every):,} series that the table filled: {total:,} results"),
                    ("series", f"Only {record.series}"),
                ],
                initial="table",
                widget=forms.RadioSelect,
            )

    def submitted_since(self) -> list[Revision]:
        uses = (use for r in self.every for use in r.series.drawn.filter(last_row__gte=r.first_result))
        return list(dict.fromkeys(use.revision for use in uses))

    def changed_since(self) -> list[tuple[Series, int]]:
        return [(each.series, count) for each in self.every if (count := each.changed_results.count())]

    def store(self, by: Actor) -> int:
        return undo_import(self.record, by, whole_table=self.cleaned_data.get("extent") == "table")
