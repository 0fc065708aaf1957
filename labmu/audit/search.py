"""Filtering the entries of the audit trail."""

from datetime import date, datetime, time

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import QuerySet
from django.utils import timezone

from labmu.audit.models import Entry

TEXT_FIELDS = ("label", "reason", "username", "changes")
# The first and the last day that Python knows overflow when their time zone is converted.
DAY_LIMITS = [MinValueValidator(date(1, 1, 3)), MaxValueValidator(date(9999, 12, 29))]


def from_day(entries: QuerySet[Entry], day: date) -> QuerySet[Entry]:
    return entries.filter(at__gte=timezone.make_aware(datetime.combine(day, time.min)))


def to_day(entries: QuerySet[Entry], day: date) -> QuerySet[Entry]:
    return entries.filter(at__lte=timezone.make_aware(datetime.combine(day, time.max)))
