"""The daily message that tells a person what waits. It lists all that is open, so a missed day loses
nothing."""

import datetime
from collections.abc import Sequence

from django.conf import settings
from django.urls import reverse

from budgets.models import ReferenceMaterial
from budgets.register.table import DUE_SOON, Attention, register_rows
from budgets.register.waiting import waiting_for
from budgets.revisions.flags import watched
from labmu.accounts.models import User

Item = tuple[str, str]  # its words, and its page
MOST_LISTED = 15
_FLAGS = {Attention.FAILS, Attention.TWO_IN_FORCE, Attention.CHANGED, Attention.UPSTREAM}
_REVIEWS = {Attention.OVERDUE, Attention.DUE}


def for_everybody(today: datetime.date) -> dict[str, list[Item]]:
    rows = [row for row in register_rows(today) if row.revision_id]
    used = ReferenceMaterial.objects.filter(expiry__range=(today - DUE_SOON, today + DUE_SOON))
    used = used.filter(certified_values__series__drawn__revision__in=watched().values("pk")).distinct()

    def needing(reasons: set[Attention]) -> list[Item]:
        return [
            (
                f"{row.name}{f' ({row.matrix})' * bool(row.matrix)}: {row.why}",
                reverse("revision", args=[row.revision_id]),
            )
            for row in rows
            if reasons.intersection(row.attention)
        ]

    return {
        "Flags": needing(_FLAGS),
        "Reviews": needing(_REVIEWS),
        "Reference materials": [
            (f"{each}: expiry on {each.expiry}", each.get_absolute_url()) for each in used
        ],
    }


def message_for(user: User, common: dict[str, list[Item]]) -> tuple[str, str] | None:
    """Its subject and text. None if nothing waits."""
    tasks = [
        (f"{task.name}: {task.verb}{f' by {task.person}' * bool(task.person)}", task.url)
        for task in waiting_for(user)
    ]
    sections = {title: items for title, items in ({"Waiting for you": tasks} | common).items() if items}
    if not (count := sum(map(len, sections.values()))):
        return None
    subject = f"LabMU: {count:,} {'thing needs' if count == 1 else 'things need'} attention"
    return subject, "\n\n".join(_section(title, items) for title, items in sections.items()) + "\n"


def _section(title: str, items: Sequence[Item]) -> str:
    lines = [title]
    for words, page in items[:MOST_LISTED]:
        lines += [
            f"- {' '.join(words.split())}",
            *[f"  {settings.PUBLIC_ORIGIN}{page}"] * bool(settings.PUBLIC_ORIGIN),
        ]
    more = [f"- and {len(items) - MOST_LISTED:,} more, which LabMU lists"] * (len(items) > MOST_LISTED)
    return "\n".join(lines + more)
