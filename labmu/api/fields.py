"""Serializer fields that check JSON types strictly: neither `true` nor `"1,5"` is a number."""

import datetime
import math
from typing import Any

from rest_framework import serializers


class Number(serializers.FloatField):
    default_error_messages = {"invalid": "This must be a finite number, without quotation marks."}

    def to_internal_value(self, data: Any) -> float:
        if type(data) not in (int, float) or not math.isfinite(data):
            self.fail("invalid")
        return float(data)


class WholeNumber(serializers.IntegerField):
    default_error_messages = {"invalid": "This must be a whole number, without quotation marks."}

    def to_internal_value(self, data: Any) -> int:
        if not (type(data) is int or (type(data) is float and data.is_integer())):
            self.fail("invalid")
        return int(data)


class Flag(serializers.BooleanField):
    default_error_messages = {"invalid": "This must be true or false, without quotation marks."}

    def to_internal_value(self, data: Any) -> bool:
        if not isinstance(data, bool):
            self.fail("invalid")
        return data


class Text(serializers.CharField):
    default_error_messages = {"invalid": "This must be text. Put it in quotation marks."}

    def to_internal_value(self, data: Any) -> str:
        if not isinstance(data, str):
            self.fail("invalid")
        return super().to_internal_value(data)


class Identifier(Text):
    """Another program's name for something. A whole number is kept as its digits."""

    default_error_messages = {"invalid": "This must be text or a whole number."}

    def to_internal_value(self, data: Any) -> str:
        return super().to_internal_value(str(data) if type(data) is int else data)


class Day(serializers.DateField):
    default_error_messages = {"invalid": "This must be a date, written like 2026-03-31."}


class DayOrTime(Day):
    """A date, or a time from which the date is taken as written, in the sender's time zone."""

    def to_internal_value(self, value: Any) -> datetime.date:
        try:
            return datetime.datetime.fromisoformat(value).date()
        except (TypeError, ValueError):
            self.fail("invalid")


class Choice(serializers.ChoiceField):
    def to_internal_value(self, data: Any) -> Any:
        if not (type(data) in (str, int) and (data in self.choices or (data == "" and self.allow_blank))):
            raise serializers.ValidationError(f"This must be one of: {', '.join(map(str, self.choices))}.")
        return data


class Id(serializers.PrimaryKeyRelatedField):
    """Another record, named by its id."""

    default_error_messages = {
        "does_not_exist": "No such record has the id {pk_value}. Check the id: it may have been deleted.",
        "incorrect_type": "This must be a record’s id: a whole number, without quotation marks.",
    }

    def run_validation(self, data: Any = serializers.empty) -> Any:
        # Checked this early because a related field would read "" as null.
        if data is not serializers.empty and data is not None and type(data) is not int:
            self.fail("incorrect_type")
        return super().run_validation(data)
