"""Times as they are printed: to the minute, in their own time zone."""

from datetime import datetime


def in_sentence(moment: datetime) -> str:
    """A time as it is written in a sentence, after “on”."""
    return f"{moment:%Y-%m-%d at %H:%M %Z}"


def stamp(moment: datetime) -> str:
    """A time as it is written alone, such as under a name."""
    return f"{moment:%Y-%m-%d %H:%M %Z}".strip()
