"""Keeping an upload from one screen to the next."""

from dataclasses import asdict
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from budgets.models import HeldUpload
from labmu.accounts.models import User
from labmu.audit import trail
from labmu.refusal import Refusal
from labmu.tables import Question

KEPT_FOR = timedelta(days=1)
State = HeldUpload.State


def hold(user: User, filename: str, content: bytes, state: str = State.PREVIEWED) -> HeldUpload:
    HeldUpload.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()
    return HeldUpload.objects.create(user=user, filename=filename, content=content, state=state)


def held_by(user: User, state: str = State.PREVIEWED) -> QuerySet[HeldUpload]:
    return HeldUpload.objects.filter(user=user, state=state, created_at__gte=timezone.now() - KEPT_FOR)


def remember(upload: HeldUpload, questions: list[Question]) -> None:
    """The reader no longer asks what has been answered, but the page goes on showing it."""
    upload.questions |= {question.option: asdict(question) for question in questions}
    HeldUpload.objects.filter(pk=upload.pk).update(questions=upload.questions)


def questions_of(upload: HeldUpload) -> list[Question]:
    return [Question(**question) for question in upload.questions.values()]


def use_up(upload: HeldUpload) -> None:
    """Inside the import's transaction, so that a double click imports once."""
    trail.lock()
    held_by(upload.user, State.IMPORTED).exclude(pk=upload.pk).delete()
    if not held_by(upload.user).filter(pk=upload.pk).update(state=State.IMPORTED):
        raise Refusal("", "This upload has just been imported. There is nothing more to do.")
