"""The tables of the audit trail: its entries, and a pointer to the last entry."""

from django.db import models

from labmu.audit.actor import Channel
from labmu.audit.fields import JSONText


class Action(models.TextChoices):
    CREATED = "created", "created"
    CHANGED = "changed", "changed"
    DELETED = "deleted", "deleted"


class Entry(models.Model):
    """One change to one record. It names things by text, so that it outlives them."""

    id = models.BigIntegerField(primary_key=True, help_text="Its number: 1, 2, 3, without a gap.")
    at = models.DateTimeField()
    username = models.CharField(max_length=150, blank=True)
    channel = models.CharField(max_length=10, choices=Channel)
    action = models.CharField(max_length=20, choices=Action)
    record_type = models.CharField(max_length=60)
    record_id = models.BigIntegerField(null=True)
    label = models.TextField()
    subject_type = models.CharField(max_length=60)
    subject_id = models.BigIntegerField()
    changes = JSONText(help_text="For each field, its old and its new value.")
    reason = models.TextField(blank=True)
    previous_hash = models.CharField(max_length=64)
    hash = models.CharField(max_length=64)

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["subject_type", "subject_id", "-id"]),
            models.Index(fields=["record_type", "record_id"]),
            models.Index(fields=["record_type", "id"]),
        ]

    def __str__(self) -> str:
        return f"{self.label} {self.action}"


class Tip(models.Model):
    """A single row that points to the entry that LabMU wrote last.

    A chain alone cannot show that its end was cut off.
    """

    number = models.BigIntegerField()
    hash = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"entry {self.number}"
