"""What every form that changes a record carries beside its own fields: a version, and a reason."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django import forms
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.text import capfirst

from labmu.audit import reasons, versions
from labmu.refusal import Refusal
from labmu.web.ids import read_id

VERSION, REASON = "record_version", "correction_reason"
SAVE_AGAIN = (
    "Nothing is saved yet, and your entries are kept. Save again to overwrite the other change, or cancel "
    "to keep it."
)
DELETE_AGAIN = "Nothing is deleted yet. Press the button again to delete it anyway."
_NOT_TYPED = ("csrfmiddlewaretoken", VERSION, "password", "_FORMS", "-id", "shown")

# The newest entry before the view read anything: a page shows no record that is older than this.
_seen: ContextVar[int | None] = ContextVar("seen", default=None)


def keeping_edits(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path_info.startswith(("/api/", "/health")) or not request.user.is_authenticated:
            return get_response(request)
        token = _seen.set(versions.newest())
        try:
            response = get_response(request)
        finally:
            _seen.reset(token)
        if response.status_code == 404 and VERSION in request.POST:
            return render(request, "errors/deleted_meanwhile.html", {"typed": _typed(request)}, status=404)
        return response

    return middleware


class Edit(forms.Form):
    """The version and the reason that go with a form.

    It shares the form's data, and `forms/edit.html` shows it.
    """

    correction_reason = forms.CharField(
        label="Reason for the correction",
        required=False,
        widget=forms.Textarea(attrs={"rows": 1}),
        help_text="Needed only if you change or remove stored data. The audit trail keeps it.",
    )

    def __init__(self, form: Any) -> None:
        super().__init__(form.data if form.is_bound else None, prefix=form.prefix)
        sent = read_id(str(form.data.get(VERSION, "")))
        self.version = _seen.get() if sent is None else sent
        self.told: list[str] = []
        self.asks_reason = self.add_prefix(REASON) in form.data if form.is_bound else _may_correct(form)

    @contextmanager
    def guarding(self, remedy: str, edited: Any = None) -> Iterator[None]:
        """Run a change. One that is stale, or lacks its reason, is undone and refused as the block ends."""
        version = versions.newest() if self.version is None else self.version
        with transaction.atomic(), reasons.because(self[REASON].data or "") as explanation:
            try:
                with versions.overwriting_nothing_since(version, remedy, edited):
                    yield
            finally:
                self.asks_reason |= explanation.is_missed

    def show(self, refusal: Refusal) -> bool:
        """Show the refusal if it is about the version or the reason, and return whether it was."""
        if isinstance(refusal, versions.Stale):
            self.told = [problem.message for problem in refusal.problems]
            self.version = _seen.get()  # now that they know, the next try goes through
            return True
        if self.asks_reason and refusal.problems[0].field == reasons.FIELD:
            if not self.errors:
                self.add_error(REASON, refusal.problems[0].message)
            return True
        return False


def version_at_start() -> int | None:
    """The trail's newest entry when this request began."""
    return _seen.get()


def edit_of(form: Any) -> Edit:
    if not hasattr(form, "_edit"):
        form._edit = Edit(form)
    edit: Edit = form._edit
    return edit


def _may_correct(form: Any) -> bool:
    """Whether the form shows stored raw data: as its record's own fields, or as a list of numbers."""
    record = getattr(form, "instance", None)
    if record is None or record.pk is None:
        return getattr(form, "shows_raw_data", False)
    lists = (value for value in form.initial.values() if isinstance(value, list) and value)
    return reasons.is_raw_data(record) or any(isinstance(values[0], float) for values in lists)


def _typed(request: HttpRequest) -> list[tuple[str, str]]:
    return [
        (capfirst(name.rpartition("-")[2].replace("_", " ")), value)
        for name, values in request.POST.lists()
        for value in values
        if value.strip() and not any(word in name for word in _NOT_TYPED)
    ]
