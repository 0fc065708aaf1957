"""A model field that stores JSON as unchanged text."""

import json
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models


def to_json(value: Any) -> str:
    return json.dumps(
        value, ensure_ascii=False, allow_nan=False, separators=(",", ":"), cls=DjangoJSONEncoder
    )


class JSONText(models.Field):
    """JSON stored as its text. PostgreSQL's jsonb would reorder its keys and respell its numbers."""

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, *context: Any) -> Any:
        return None if value is None else json.loads(value)

    def get_prep_value(self, value: Any) -> str | None:
        return None if value is None else to_json(value)

    def value_to_string(self, record: models.Model) -> Any:
        return self.value_from_object(record)  # so that `dumpdata` writes it as JSON
