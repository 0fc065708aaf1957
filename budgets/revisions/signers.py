"""Who answers for a revision or a test report, and who may sign it."""

from django.core.exceptions import PermissionDenied

from labmu.accounts.access import check_role
from labmu.accounts.models import Laboratory, Role, User
from labmu.audit.actor import Actor
from labmu.refusal import Refusal


def person(by: Actor) -> User:
    if by.user is None:
        raise Refusal("", "A revision needs a person who answers for it. Sign in, or use a token.")
    return by.user


def check_signer(author_id: int, user: User) -> None:
    check_role(user, Role.APPROVER)
    if author_id == user.pk and Laboratory.current().second_person:
        raise PermissionDenied(
            "You submitted this, so a second person must approve it. "
            "In a one-person laboratory, an admin can switch that off on the Laboratory page."
        )


def why_not_signer(author_id: int, user: User) -> str:
    """Why this user cannot approve it, and who can. Empty if they can."""
    try:
        check_signer(author_id, user)
    except PermissionDenied as denial:
        approvers = User.objects.filter(is_active=True, role__in=(Role.APPROVER, Role.ADMIN))
        if Laboratory.current().second_person:
            approvers = approvers.exclude(pk=author_id)
        if not (names := ", ".join(str(each) for each in approvers if each.has_usable_password())):
            nobody = "Nobody else has the role approver. An admin can give it on the Users page."
            return f"{denial} {nobody}" if user.may_approve else f"It waits for an approver. {nobody}"
        why = "You submitted this, so a second person must approve it." if user.may_approve else ""
        return f"{why or 'It waits for an approver.'} Who can approve it: {names}."
    return ""
