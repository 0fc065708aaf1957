"""The limit on guessing passwords. It is kept in the database, so it holds across processes."""

import ipaddress
import logging
import math
from collections.abc import Callable
from datetime import datetime, timedelta

from django.db import transaction
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac

from labmu.accounts.models import Attempt
from labmu.refusal import Refusal

logger = logging.getLogger(__name__)

WINDOW = timedelta(minutes=5)
PER_NAME_AND_ADDRESS = 5
PER_ADDRESS = 30
PER_NAME = 20  # more than one address is allowed, so one attacker cannot lock a user out
SIGNED_IN = "signed in"  # used as the address, so guesses at sign-in cannot block signatures


class TooManyAttempts(Refusal):
    seconds = 0

    @classmethod
    def wait(cls, seconds: int) -> "TooManyAttempts":
        minutes = math.ceil(seconds / 60)
        time = "a minute" if minutes == 1 else f"{minutes} minutes"
        refusal = cls("password", f"There were too many wrong passwords. Try again in {time}.")
        refusal.seconds = seconds
        return refusal


def client_address(request: HttpRequest) -> str:
    """The client's IP address.

    It is never read from a header, which the client could forge. An IPv6 address is reduced to its /64
    network, because one client can use all of that.
    """
    try:
        address = ipaddress.ip_address(request.META.get("REMOTE_ADDR", ""))
    except ValueError:
        return "unknown"
    if isinstance(address, ipaddress.IPv6Address):
        return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))
    return str(address)


def try_password(username: str, address: str, is_right: Callable[[], bool], known_as: str) -> bool:
    """Check a password, within the limit on wrong attempts.

    The attempt is counted before it is checked, so parallel guesses gain nothing. A refused attempt is not
    counted: a lock-out ends at most WINDOW after the last password was checked.
    """
    name, now = _hashed(username, address), timezone.now()
    with transaction.atomic():
        Attempt.objects.filter(at__lte=now - WINDOW).delete()
        attempt = Attempt.objects.create(at=now, name=name, address=address)
    if until := _locked_until(attempt):
        attempt.delete()
        logger.warning("Locked out after too many wrong passwords: %r (%s)", known_as, address)
        raise TooManyAttempts.wait(max(1, math.ceil((until - now).total_seconds())))
    if not is_right():
        logger.warning("Wrong password for %r (%s)", known_as, address)
        return False
    Attempt.objects.filter(name=name, address=address).delete()
    return True


def _hashed(username: str, address: str) -> str:
    purpose = "labmu.signing" if address == SIGNED_IN else "labmu.sign-in"
    return salted_hmac(purpose, username.encode(errors="replace"), algorithm="sha256").hexdigest()


def _locked_until(attempt: Attempt) -> datetime | None:
    others = Attempt.objects.exclude(pk=attempt.pk).order_by("-at").values_list("at", flat=True)
    limits = [(others.filter(name=attempt.name, address=attempt.address), PER_NAME_AND_ADDRESS)]
    if attempt.address != SIGNED_IN:
        limits += [(others.filter(name=attempt.name), PER_NAME)]
        limits += [(others.filter(address=attempt.address), PER_ADDRESS)]
    return max((at + WINDOW for times, most in limits for at in times[most - 1 : most]), default=None)
