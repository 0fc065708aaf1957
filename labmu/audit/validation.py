"""What every record is checked for before it is written."""

import math
import re
from collections.abc import Iterator

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import models

from labmu.audit import quick_sql
from labmu.refusal import Problem, Refusal

# PostgreSQL cannot store a NUL, and UTF-8 cannot spell half a surrogate pair.
UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def check(record: models.Model) -> None:
    if problems := list(unstorable_values(record)):
        raise Refusal.of(problems)
    try:
        _full_clean(record)
    except ValidationError as error:
        raise Refusal.of(
            Problem("" if field == NON_FIELD_ERRORS else field, message)
            for field, messages in error.message_dict.items()
            for message in messages
        ) from error


def _full_clean(record: models.Model) -> None:
    """Django's `full_clean`, with a quicker test for the usual case that all linked records exist."""
    links = {
        field.name
        for field in record._meta.concrete_fields
        if isinstance(field, models.ForeignKey)
        and field.is_cached(record)
        and not field.get_limit_choices_to()
        if type(pk := getattr(record, field.attname)) is int and quick_sql.exists(field.related_model, pk)
    }
    record.full_clean(links, validate_unique=False, validate_constraints=False)
    record.validate_unique()
    record.validate_constraints()


def unstorable_values(record: models.Model) -> Iterator[Problem]:
    """The checks that need no query, and so are quick enough for a large import."""
    for field in record._meta.concrete_fields:
        value = getattr(record, field.attname)
        if isinstance(value, float) and not math.isfinite(value):
            yield Problem(field.name, "This is not a finite number. Enter an ordinary one.")
        elif isinstance(value, str) and value:
            if found := UNSTORABLE.search(value):
                yield Problem(field.name, f"The character U+{ord(found[0]):04X} cannot be stored. Remove it.")
            if field.max_length and len(value) > field.max_length:
                yield Problem(
                    field.name, f"This has {len(value)} characters. Shorten it to {field.max_length}."
                )


def check_reason(entry: models.Model) -> None:
    if problems := [problem for problem in unstorable_values(entry) if problem.field == "reason"]:
        raise Refusal.of(problems)
