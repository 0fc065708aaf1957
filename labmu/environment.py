"""Reading settings from environment variables. The refusal of a wrong value names the variable."""

import logging
import math
import os
import re
import zoneinfo
from typing import Any
from urllib.parse import unquote, urlsplit

import tzlocal

from labmu.refusal import Refusal


def number(name: str, default: float, least: float = 0) -> float:
    text = os.environ.get(name, "").strip()
    try:
        value = float(text or default)
    except ValueError:
        value = math.nan
    if not least <= value <= 10**6:
        raise Refusal(
            name, f"“{text}” is not a number from {least:g} to a million. The default is {default:g}."
        )
    return value


def public_origin() -> str:
    """LABMU_URL as a browser writes it in its Origin header, or nothing."""
    text = os.environ.get("LABMU_URL", "").strip()
    if not text:
        return ""
    try:
        url = urlsplit(text.lower().rstrip("/"))
        usual_port = {"http": 80, "https": 443}[url.scheme]
        if url.hostname and url.port != 0 and not (url.path or url.query or url.fragment or url.username):
            return f"{url.scheme}://{url.netloc.removesuffix(f':{usual_port}')}"
    except (KeyError, ValueError):
        pass
    raise Refusal("LABMU_URL", f"“{text}” is not an address such as https://labmu.example.org, with no path.")


def mail_server() -> dict[str, Any]:
    """LABMU_SMTP_URL as the arguments of Django's SMTP backend, or nothing. A password is never sent in
    the clear."""
    if not (text := os.environ.get("LABMU_SMTP_URL", "").strip()):
        return {}
    try:
        url = urlsplit(text)
        port = url.port or {"smtp": 587 if url.username else 25, "smtps": 465}[url.scheme]
        if url.hostname and url.scheme in ("smtp", "smtps") and not (url.path.strip("/") or url.query):
            login = {"username": unquote(url.username or ""), "password": unquote(url.password or "")}
            is_ssl = url.scheme == "smtps"
            secure = {"use_ssl": is_ssl, "use_tls": not is_ssl and bool(url.username or port == 587)}
            return {"host": url.hostname, "port": port, "timeout": 20} | login | secure
    except (KeyError, ValueError):
        pass
    raise Refusal(
        "LABMU_SMTP_URL", "This is not an address such as smtp://user:password@mail.example.org:587."
    )


def mail_sender(is_needed: bool) -> str:
    sender = os.environ.get("LABMU_MAIL_FROM", "").strip()
    if is_needed and not re.fullmatch(r"[^@\s]+@[^@\s]+", sender):
        raise Refusal("LABMU_MAIL_FROM", "With a mail server, give the sender, such as labmu@example.org.")
    return sender


def host_names(origin: str) -> list[str]:
    names = ["127.0.0.1", "localhost", *os.environ.get("LABMU_HOSTS", "").replace(",", " ").split()]
    if host := urlsplit(origin).hostname:
        names.append(f"[{host}]" if ":" in host else host)
    return names


def time_zone() -> str:
    name = os.environ.get("LABMU_TIME_ZONE") or tzlocal.get_localzone_name() or "UTC"
    try:
        zoneinfo.ZoneInfo(name)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError) as error:
        raise Refusal("LABMU_TIME_ZONE", f"“{name}” is not a time zone such as Europe/Warsaw.") from error
    return name


def log_level() -> str:
    level = os.environ.get("LABMU_LOG_LEVEL", "").strip().upper() or "WARNING"
    if level not in logging.getLevelNamesMapping():
        raise Refusal("LABMU_LOG_LEVEL", f"“{level}” is not one of DEBUG, INFO, WARNING and ERROR.")
    return level
