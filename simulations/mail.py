"""Sending each person's daily message, once, whichever workers run."""

import datetime
import logging
from contextlib import suppress
from threading import Event

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.smtp import EmailBackend
from django.db import connection
from django.utils import timezone

from budgets.register.daily_message import for_everybody, message_for
from labmu.accounts.models import Role, User
from simulations.models import DailyMail

PAUSE_SECONDS = 300

log = logging.getLogger(__name__)


def keep_mailing(stopping: Event) -> None:
    """It has its own thread, so that a silent mail server delays no job."""
    while settings.MAIL_SERVER and not stopping.is_set():
        try:
            send_what_is_due(timezone.localtime())
        except Exception:
            log.exception("The daily messages failed, and will be tried again")
        connection.close()
        stopping.wait(PAUSE_SECONDS)


def send_what_is_due(now: datetime.datetime) -> None:
    today = now.date()
    done = DailyMail.objects.filter(day=today).values("user")
    users = (
        User.objects.filter(is_active=True).exclude(role=Role.VIEWER).exclude(email="").exclude(pk__in=done)
    )
    if now.hour < settings.MAIL_HOUR or not users:
        return
    common = for_everybody(today)
    DailyMail.objects.filter(day__lt=today).delete()
    for user in users:
        message = message_for(user, common)
        claim, is_ours = DailyMail.objects.get_or_create(user=user, day=today)
        if is_ours and message:
            try:
                _send(user, today, *message)
            except (OSError, ValueError) as error:  # SMTP's errors are OSErrors
                claim.delete()
                log.warning("The message for %s waits for the mail server: %s", user.username, error)


def _send(user: User, day: datetime.date, subject: str, text: str) -> None:
    # If the server took the message and its answer was lost, mail programs know the repeat by this
    # identifier.
    identifier = f"<labmu.{day}.{user.pk}@{settings.MAIL_FROM.partition('@')[2]}>"
    headers = {"Message-ID": identifier, "Auto-Submitted": "auto-generated"}
    server = EmailBackend(**settings.MAIL_SERVER)
    try:
        server.open()
        server.send_messages([EmailMessage(subject, text, settings.MAIL_FROM, [user.email], headers=headers)])
    finally:
        with suppress(OSError):  # a failed goodbye does not undo a message that was accepted
            server.close()
