"""API routes that reuse a page's form, so that both do the same."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS

from labmu.api.fields import Choice, Number, Text, WholeNumber
from labmu.api.serializers import Body
from labmu.refusal import Problem, Refusal
from labmu.web.forms import NumberField


def serializer_of(form: type[forms.Form]) -> type[Body]:
    """A serializer with a key for each field of the form. A field's initial value is the key's default."""
    keys = {name: _key(field) for name, field in form.base_fields.items()}
    return type(f"{form.__name__.removesuffix('Form')}Serializer", (Body,), keys)


def _key(field: Any) -> Any:
    options = {"default": field.initial} if field.initial else {"required": field.required}
    options["help_text"] = f"{str(field.label).rstrip('?')}. {field.help_text}".strip()
    if isinstance(field, forms.ChoiceField):
        choices: Any = field.choices
        return Choice([value for value, _ in choices if value], **options)
    if isinstance(field, NumberField):
        return Number(**options)
    if isinstance(field, forms.IntegerField):
        options |= {"min_value": field.min_value, "max_value": field.max_value}
        return WholeNumber(**options)
    return Text(trim_whitespace=field.strip, allow_blank=not field.required, **options)


def as_posted(body: Mapping[str, Any]) -> dict[str, Any]:
    """A JSON body as form data.

    Numbers get an exponent, so that a point is never read as a thousands separator.
    """
    return {key: f"{value:.17e}" if isinstance(value, float) else value for key, value in body.items()}


def check(form: forms.BaseForm) -> None:
    if not form.is_valid():
        raise Refusal.of(
            Problem("" if name == NON_FIELD_ERRORS else name, str(message))
            for name, messages in form.errors.items()
            for message in messages
        )
