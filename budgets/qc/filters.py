"""Filters by method, which every list of a method's records shares."""

from django.db.models import QuerySet
from django_filters import rest_framework as filters

from budgets.models import Method
from labmu.api.lists import IdFilter


class MethodId(IdFilter):
    def __init__(self, field_name: str = "method") -> None:
        invalid = "Give the method’s id, or its LIMS code as method_code."
        super().__init__(field_name, help_text="The method’s id.", error_messages={"invalid": invalid})


class MethodText(filters.CharFilter):
    """Ignores case, as the look-up does. The database would not: SQLite knows the case of ASCII only."""

    def __init__(self, text: str, field_name: str = "pk", help_text: str = "Case does not matter.") -> None:
        super().__init__(field_name, help_text=help_text)
        self.text = text

    def method_ids(self, asked: str) -> list[int]:
        texts = Method.objects.values_list("pk", self.text)
        return [pk for pk, text in texts if text.casefold() == asked.casefold()]

    def filter(self, rows: QuerySet, value: str) -> QuerySet:
        return rows.filter(**{f"{self.field_name}__in": self.method_ids(value)}) if value else rows


class MethodCode(MethodText):
    def __init__(self, field_name: str = "method") -> None:
        super().__init__("code", field_name, "The method’s LIMS code. Case does not matter.")
