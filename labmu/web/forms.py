"""Form fields and rendering that every page shares."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.db import models, transaction
from django.forms.models import construct_instance
from django.forms.renderers import TemplatesSetting

from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.decimals import as_typed, shift_point
from labmu.refusal import Refusal
from labmu.tables import read_number, read_numbers
from labmu.web.edits import SAVE_AGAIN, edit_of


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


class DayInput(forms.DateInput):
    input_type = "date"


class NumberField(forms.Field):
    """A number as a laboratory types it, with a decimal point or a decimal comma."""

    widget = forms.TextInput(attrs={"class": "number", "autocomplete": "off"})

    def prepare_value(self, value: Any) -> Any:
        return as_typed(value) if isinstance(value, float) else value

    def to_python(self, value: Any) -> float | None:
        if value is None or not str(value).strip():
            return None
        with as_field_error():
            return read_number(str(value))


class PerCentField(NumberField):
    """Per cent on the page, a fraction in the record."""

    def prepare_value(self, value: Any) -> Any:
        return as_typed(shift_point(value, 2)) if isinstance(value, float) else value

    def to_python(self, value: Any) -> float | None:
        number = super().to_python(str(value or "").strip().removesuffix("%"))
        return None if number is None else shift_point(number, -2)


class NumbersField(forms.Field):
    """Numbers pasted from a spreadsheet, or typed."""

    widget = forms.Textarea(attrs={"rows": 5, "class": "numbers", "spellcheck": "false"})

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(map(as_typed, value)) if isinstance(value, list) else value

    def to_python(self, value: Any) -> list[float]:
        with as_field_error():
            return read_numbers(value) if value and value.strip() else []


def signature_field(help_text: str = "") -> forms.CharField:
    widget = forms.PasswordInput(attrs={"autocomplete": "current-password"})
    return forms.CharField(label="Your password", strip=False, widget=widget, help_text=help_text)


@contextmanager
def as_field_error() -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise forms.ValidationError([problem.message for problem in refusal.problems]) from refusal


def _field_for(field: models.Field, **options: Any) -> forms.Field | None:
    if isinstance(field, models.FloatField):
        options.setdefault("form_class", NumberField)
    elif isinstance(field, models.DateField):
        options.setdefault("widget", DayInput)
    elif isinstance(field, models.TextField):
        options.setdefault("widget", forms.Textarea(attrs={"rows": 3}))
    elif isinstance(field, models.CharField) and not field.choices:
        # A browser cuts a paste short at `maxlength` without a word; the server refuses it instead.
        text = field.formfield(**options)
        if text:
            text.widget.attrs.pop("maxlength", None)
        return text
    elif isinstance(field, models.ForeignKey):
        options.setdefault("empty_label", _nothing_chosen(field))
    elif field.choices:
        blank = field.blank or not field.has_default()
        options.setdefault("choices", field.get_choices(blank, [("", _nothing_chosen(field))]))
    return field.formfield(**options)


def _nothing_chosen(field: models.Field) -> str:
    return "None" if field.blank else "Choose…"


class RecordForm(forms.ModelForm):
    """A model form that only fills its instance.

    Storing is left to the same change function that the API calls.
    """

    class Meta:
        formfield_callback = staticmethod(_field_for)

    def _post_clean(self) -> None:
        # Django would check the record here too; the trail does that for every way in.
        construct_instance(self, self.instance, self._meta.fields)

    def store(self, by: Actor) -> models.Model:
        return trail.save(self.instance, by)


@contextmanager
def refusals_shown_on(form: Any) -> Iterator[None]:
    """Run a change; if it is refused, undo it and put each problem beside its field.

    The form's `store` is held to its version and its reason. That is checked as `store` ends, and not as the
    block does, when the view would have announced success and returned.
    """
    edit = edit_of(form)
    if hasattr(form, "store"):
        form.store = edit.guarding(SAVE_AGAIN, getattr(form, "instance", None))(form.store)
    try:
        with transaction.atomic():
            yield
    except Refusal as refusal:
        if not edit.show(refusal):
            show_refusal(form, refusal)


def show_refusal(form: forms.BaseForm, refusal: Refusal) -> None:
    """A form's `FIELD_FOR` maps a record's fields to its own, where their names differ."""
    for problem in refusal.problems:
        name = problem.field.split(".")[0]
        name = getattr(form, "FIELD_FOR", {}).get(name, name)
        form.add_error(name if name in form.fields else None, problem.message)


def digest(shown: object) -> str:
    """A hash for a hidden field, which shows whether the user has seen this content."""
    return hashlib.sha256(repr(shown).encode()).hexdigest()[:16]
