"""A stored run of the self-test."""

from django.db import models
from django.urls import reverse

from labmu.audit.record import Record


class Selftest(Record):
    """A run of the self-test, with its validation record."""

    passed = models.BooleanField()
    summary = models.TextField()
    software_version = models.CharField(max_length=40)
    run_by_name = models.CharField("run by", max_length=200)
    filename = models.CharField(max_length=200)
    pdf = models.BinaryField("PDF")

    SEALED = True
    WRITE_ONCE = ("passed", "summary", "software_version", "run_by_name", "filename", "pdf", "created_at")

    class Meta:
        ordering = ["-id"]
        verbose_name = "self-test"

    def __str__(self) -> str:
        return f"of LabMU {self.software_version}"

    def get_absolute_url(self) -> str:
        return reverse("selftest")
