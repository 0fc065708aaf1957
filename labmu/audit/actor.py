"""The author of a change, as the audit trail records it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.db import models

if TYPE_CHECKING:
    from labmu.accounts.models import User


class Channel(models.TextChoices):
    PAGE = "page", "page"
    API = "api", "API"
    IMPORT = "import", "import"
    COMMAND = "command", "command"
    WORKER = "worker", "worker"


@dataclass(frozen=True)
class Actor:
    """Who makes a change, and through which channel. A command has no user."""

    user: "User | None"
    channel: Channel


COMMAND_LINE = Actor(None, Channel.COMMAND)
