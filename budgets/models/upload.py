"""An uploaded file, kept from one page of an import to the next."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from labmu.audit.fields import JSONText


class HeldUpload(models.Model):
    """A file that is kept from one screen to the next. It is no record, and leaves no trail."""

    class State(models.TextChoices):
        PREVIEWED = "previewed", "A table that is not imported yet"
        IMPORTED = "imported", "A table that may be wanted again, for its other rows"
        ATTACHED = "attached", "The file of a form that came back"

    user = models.ForeignKey(settings.AUTH_USER_MODEL, on_delete=models.CASCADE, related_name="+")
    filename = models.CharField(max_length=255, blank=True, help_text="Empty for pasted text.")
    content = models.BinaryField()
    state = models.CharField(max_length=10, choices=State, default=State.PREVIEWED)
    questions = JSONText(default=dict)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.filename or "Pasted cells"

    def as_given(self) -> bytes | str:
        return bytes(self.content) if self.filename else bytes(self.content).decode()
