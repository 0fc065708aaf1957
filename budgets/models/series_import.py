"""The record of an import, which lets a user undo it."""

from typing import Any

from django.db import models

from budgets.models.series import Series
from labmu.audit.fields import JSONText
from labmu.audit.record import Record


class SeriesImport(Record):
    """What one table added to one series. The next import starts from it, and it can be undone."""

    series = models.ForeignKey(Series, on_delete=models.CASCADE, related_name="imports")
    source = models.TextField("file", blank=True)
    analyte = models.TextField(blank=True, help_text="As the table named it.")
    control = models.TextField("rows of", blank=True, help_text="The control’s name, or the sample type.")
    count = models.PositiveIntegerField("number of results")
    # Writers take turns, so no other result of the series has an id between these two.
    first_result = models.BigIntegerField("id of the first result")
    last_result = models.BigIntegerField("id of the last result")
    answers = JSONText("columns and answers", default=dict, blank=True)

    PART_OF = "series"

    class Meta:
        ordering = ["-id"]
        verbose_name = "import"

    def __str__(self) -> str:
        return f"of {self.source or 'a table'}"

    def get_absolute_url(self) -> str:
        return self.series.get_absolute_url()

    def of_its_table(self) -> list["SeriesImport"]:
        """Itself, and what the same table added to other series at the same time."""
        if not (key := self.answers.get("table")):
            return [self]
        namesakes = SeriesImport.objects.filter(source=self.source).select_related("series")
        return [each for each in namesakes if each.answers.get("table") == key]

    @property
    def results(self) -> models.QuerySet[Any]:
        """Those that are still there. An emptied series can change its kind, and the ids then recur."""
        ids = (self.first_result, self.last_result)
        return self.series.results.filter(pk__range=ids, created_at__lte=self.created_at)

    @property
    def changed_results(self) -> models.QuerySet[Any]:
        """Corrected or excluded since, and so no longer the import's own work."""
        return self.results.filter(updated_at__gt=self.created_at)
