"""A saved way of reading an instrument's export."""

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from labmu.audit.fields import JSONText
from labmu.audit.record import Record


class ImportProfile(Record):
    """How one instrument's export is read, so that the next one needs no answers."""

    class UsedFor(models.TextChoices):
        SERIES = "series", "Importing results"
        ANALYTES = "analytes", "A method with many analytes"

    name = models.CharField(max_length=300)
    used_for = models.CharField(max_length=10, choices=UsedFor, default=UsedFor.SERIES)
    layouts = JSONText(default=list, blank=True)
    mapping = JSONText("columns", default=dict, blank=True, help_text="A column that is left out has “”.")
    rules = JSONText(default=list, blank=True)
    analytes = JSONText(default=list, blank=True, help_text="As the export wrote them.")
    options = JSONText("other answers", default=dict, blank=True)

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("import-profile", args=[self.pk])

    def clean(self) -> None:
        if self.namesake():
            raise ValidationError({"name": "Another profile has this name. Give this one another."})

    def namesake(self) -> "ImportProfile | None":
        others = ImportProfile.objects.exclude(pk=self.pk)
        return next((other for other in others if other.name.casefold() == self.name.casefold()), None)
