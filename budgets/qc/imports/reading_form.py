"""What every import's page asks about its file: how to read it, and which concerns the user accepts."""

import json
from dataclasses import fields
from typing import Any

from django import forms
from django.http import QueryDict

from budgets.models import HeldUpload, ImportProfile
from budgets.qc.imports.concerns.concern import Concern, Unsettled
from budgets.qc.imports.held import questions_of, remember
from budgets.qc.imports.mapped import BadCell, Unnamed
from budgets.qc.imports.reading import read_export
from labmu.refusal import Problem, Refusal
from labmu.tables import Ambiguity, Question, ReadOptions, Table
from labmu.tables.layouts.names import described
from labmu.tables.limits import check_size
from labmu.web.forms import as_field_error

MAX_COLUMNS = 500
FITTING, NO_PROFILE = "", "none"
_ASKED = [field.name for field in fields(ReadOptions) if field.name not in ("header_row", "layout")]
_ABOUT_ROWS = ("sample_types", "part")
_BUTTONS = ("import", "confirm", "fix", "rule_up", "rule_remove", "rule_add")


class UploadForm(forms.Form):
    file = forms.FileField(label="File", required=False, help_text="CSV, TSV, XLSX, XLS or ODS, up to 20 MB.")
    text = forms.CharField(
        label="Or paste from Excel",
        required=False,
        strip=False,
        widget=forms.Textarea(attrs={"rows": 8, "spellcheck": "false"}),
        help_text="Copy the cells with their headings.",
    )

    def offer(self, profiles: list[ImportProfile], chosen: ImportProfile | None) -> None:
        if profiles:
            choices = [(FITTING, "The one that fits the file, if any"), (NO_PROFILE, "None: start anew")]
            self.fields["profile"] = forms.ChoiceField(
                label="Profile",
                choices=[*choices, *((str(profile.pk), profile.name) for profile in profiles)],
                required=False,
                initial=chosen and str(chosen.pk),
                help_text="A profile has the columns and rules of an earlier export.",
            )

    def clean(self) -> None:
        file, text = self.cleaned_data.get("file"), self.cleaned_data.get("text", "")
        if not self.errors and bool(file) == bool(text.strip()):
            raise forms.ValidationError("Either choose a file or paste cells, and press Preview again.")
        with as_field_error():
            check_size(file.size if file else len(text))

    def named_content(self) -> tuple[str, bytes]:
        file = self.cleaned_data["file"]
        return (file.name, file.read()) if file else ("", self.cleaned_data["text"].encode())


class ReadingForm(forms.Form):
    """Its fields follow from the table and from earlier answers, so it reads what was sent as it is built."""

    def __init__(self, upload: HeldUpload, sent: QueryDict | None, profile: ImportProfile | None) -> None:
        super().__init__()
        self.upload, self.sent, self.profile = upload, sent or QueryDict(), profile
        self.remembered: dict[str, Any] = profile.options if profile else {}
        self.problems: list[Problem] = []
        self.questions: list[forms.BoundField] = []
        self.prompt = ""
        self.asked: list[Question] = []  # about the rows; they follow from the mapping, and are not kept
        self.before: dict[str, Any] = {}  # earlier answers, until the user has seen them
        self.bad_cell: BadCell | None = None
        self.concerns: list[Concern] = []
        self.answers: dict[str, Any] = {}  # for reading the next such file
        self.table = self._read()

    def _read(self) -> Table | None:
        start = {} if self.sent else self.remembered
        field = forms.CharField(label="Row of the headings", required=False)
        field.help_text = "If the wrong row was taken. 0 means that there are none."
        row = self.add("header_row", field, str(start.get("header_row", "")))
        tick = forms.BooleanField(
            label="Read it as one plain table, with no blocks or groups", required=False
        )
        is_plain = self.add("plain_table", tick, "on" * (start.get("layout") == "plain"))
        answers: dict[str, Any] = {name: self.sent.get(name) or None for name in _ASKED}
        try:
            number: Any = int(row) if row.isdecimal() and len(row) < 9 else row or None
            options = ReadOptions(**answers, header_row=number, layout="plain" if is_plain else "auto")
            remembered = {name: self.remembered[name] for name in _ASKED if name in self.remembered}
            table, self.answers = read_export(self.upload.as_given(), options, remembered)
            if len(table.columns) > MAX_COLUMNS:
                raise Refusal("", f"The table has over {MAX_COLUMNS} columns. Keep those that you need.")
        except Refusal as refusal:
            self.show(refusal)
            return None
        return table

    @property
    def layouts(self) -> str:
        return described(self.table.layouts) if self.table and self.table.layouts else ""

    def show(self, refusal: Refusal) -> None:
        if isinstance(refusal, Ambiguity):
            remember(self.upload, [q for q in refusal.questions if q.option not in _ABOUT_ROWS])
            self.prompt = "Answer above to see what will be imported."
        elif isinstance(refusal, Unnamed) and "import" not in self.sent:
            self.prompt = "Give a name above to see what will be imported."
        elif isinstance(refusal, Unsettled):
            self.problems.append(Problem("accept", "Nothing is stored yet. Answer the question below first."))
        else:
            self.problems += [problem for problem in refusal.problems if problem not in self.problems]
        if isinstance(refusal, BadCell):
            self.bad_cell = refusal

    def kept_answers(self) -> list[tuple[str, str]]:
        """They have no fields while the table cannot be read, so one slip would lose them all."""
        own = {*self.fields, "csrfmiddlewaretoken", *_BUTTONS}
        sent = [] if self.table else self.sent.lists()
        return [(name, value) for name, values in sent if name not in own for value in values]

    def add_questions(self) -> None:
        """Answered ones stay, so that an answer can be changed."""
        for question in (*questions_of(self.upload), *self.asked):
            name = question.option
            asked: dict[str, Any] = {"label": question.question, "choices": question.choices}
            if name == "sample_types":
                ticks = forms.CheckboxSelectMultiple
                self.fields[name] = forms.MultipleChoiceField(
                    **asked, widget=ticks, initial=self.listed(name)
                )
            else:
                self.add(name, forms.ChoiceField(**asked, widget=forms.RadioSelect))
            self.questions.append(self[name])

    def shown_concerns(self) -> list[tuple[Concern, bool, str]]:
        """Each with whether it is accepted, and the value of the button that would settle it."""
        accept = self.listed("accept")
        return [
            (each, each.is_accepted(accept), json.dumps([each.key, dict(each.fix)]) if each.fix else "")
            for each in self.concerns
        ]

    def pressed_fix(self) -> tuple[dict[str, str], bool]:
        """The roles that a concern's button gives, and whether it turns the rules on."""
        try:
            key, roles = json.loads(self.sent.get("fix", ""))
            return {name: role for name, role in roles.items() if isinstance(role, str)}, key == "rules"
        except (ValueError, TypeError, AttributeError, RecursionError):
            return {}, False

    def listed(self, name: str) -> list[str]:
        return list(self.before.get(name, self.sent.getlist(name)))

    def answer(self, name: str, default: str = "") -> str:
        return str(self.before.get(name) or self.sent.get(name, default)).strip()

    def add(self, name: str, field: forms.Field, default: str = "") -> str:
        field.initial = value = self.answer(name, default)
        self.fields[name] = field
        return value
