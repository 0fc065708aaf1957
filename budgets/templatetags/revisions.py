"""Revisions and their flags in templates."""

from typing import Any

from django import template
from django.utils import timezone
from django.utils.safestring import SafeString

from budgets.models import Flag, Revision, State
from budgets.register.change_chart import change_charts
from budgets.register.table import DUE_SOON
from budgets.rendering.blocks import typeset_headline
from budgets.revisions.citations import citations_of
from budgets.revisions.flags import watched
from budgets.templatetags.blocks import rich
from labmu.accounts.models import User

register = template.Library()


@register.simple_tag
def standing_of(revision: Revision | None, user: User) -> dict[str, Any] | None:
    """Nothing for a revision that has no open flag, and is in review or out of force."""
    if not revision:
        return None
    is_watched = watched().filter(pk=revision.pk).exists()
    flags = list(revision.flags.filter(closed_at=None))
    if not (is_watched or flags):
        return None
    today = timezone.localdate()
    due = revision.next_review if revision.state == State.APPROVED else None
    is_due = due is not None and due <= today + DUE_SOON
    check, has_failed = revision.checks.first(), any(flag.kind == Flag.Kind.DATA for flag in flags)
    since = check.changed_since if check and has_failed else None
    return {
        "flags": flags,
        "check": check,
        "has_failed": has_failed,
        "charts": change_charts(check) if check and has_failed else [],
        "since": since,
        "citing_since": citations_of(revision, since).count() if since else 0,
        "citing": revision.citations.count() if flags else 0,
        "is_watched": is_watched,
        "has_ended": not (is_watched or revision.is_pending),
        "is_due": is_due,
        "days_overdue": max((today - due).days, 0) if due else 0,
        "is_urgent": bool(flags) or is_due,
        "has_series": revision.drawn.exists(),
        "may_dismiss": user.may_approve,
    }


@register.filter
def tone(flag: Flag) -> str:
    return "serious" if flag.kind == Flag.Kind.DATA else "warning"


@register.filter
def headline(statement: str) -> SafeString:
    return rich(typeset_headline(statement))
