"""What a page does for all analytes of a method: at once for a few, and as a job with progress for many."""

import base64
import datetime
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html

from budgets.jobs import MethodWork, place
from budgets.methods.plan.changes import Change
from budgets.methods.plan.changing import PlanChange
from budgets.methods.set_up.choices import SetUp
from budgets.methods.set_up.export import Export
from budgets.methods.set_up.inbox import settle
from budgets.methods.set_up.preparing import Prepared
from budgets.methods.set_up.sheets import Sheet
from budgets.methods.together import Batch, approve_together, review_together, submit_together
from budgets.models import Budget, HeldUpload, Method, Revision
from budgets.qc.imports.reading import read_export
from budgets.rendering.figures import counted
from labmu.accounts.access import actor
from labmu.audit.actor import Actor, Channel
from labmu.metrology.document import Progress
from labmu.refusal import Refusal
from labmu.tables import ReadOptions, Table

MOST_AT_ONCE = 40  # budgets; more take over a second or two
Data = dict[str, Any]


def start(request: HttpRequest, name: str, arguments: Data, size: int, ready: Any = None) -> HttpResponse:
    """`ready` is the change that the page has worked out already, which a job must work out again."""
    work = MethodWork(name, arguments, actor(request))
    if size <= MOST_AT_ONCE:
        return tell(request, _WORK[name](arguments, work.by, None, ready))
    with transaction.atomic():
        return redirect("job-wait", place(work))


def perform(work: MethodWork, progress: Progress) -> Data:
    return _WORK[work.name](work.arguments, work.by, progress, None)


def tell(request: HttpRequest, told: Data) -> HttpResponse:
    for level, text, undo in told["messages"]:
        messages.add_message(
            request, level, format_html('{} <a href="{}">Undo this import</a>', text, undo) if undo else text
        )
    return redirect(told["next"])


def file_of(upload: HeldUpload, answers: Data) -> Data:
    """A held upload may be gone by the time that a job runs, so the job gets its own copy."""
    content = base64.b64encode(bytes(upload.content)).decode()
    return {"source": str(upload), "is_text": not upload.filename, "content": content, "answers": answers}


def _read(file: Data) -> tuple[bytes, Callable[[], Table]]:
    content = base64.b64decode(file["content"])
    given = content.decode() if file["is_text"] else content
    return content, lambda: read_export(given, ReadOptions(), file["answers"])[0]


def _export(arguments: Data, by: Actor, progress: Progress | None, ready: Prepared | None) -> Data:
    file, by = arguments["file"], Actor(by.user, Channel.IMPORT)
    content, table = _read(file)
    prepared = ready or Prepared(Export(table(), arguments["mapping"]), SetUp.of(arguments["set_up"]))
    prepared.store(by, file["source"], (arguments["profile"], file["answers"]), progress)
    settle(prepared.plan, content, by)
    return _stored(prepared.changes, f"Stored: {prepared.summary}.")


def _sheet(arguments: Data, by: Actor, progress: Progress | None, ready: Sheet | None) -> Data:
    file, by = arguments["file"], Actor(by.user, Channel.IMPORT)
    content, table = _read(file)
    sheet = ready or Sheet(
        _method(arguments), arguments["kind"], table(), arguments["mapping"], arguments["options"]
    )
    sheet.store(by, file["source"], progress)
    settle(sheet.plan, content, by)
    return _stored(sheet.changes, f"Stored: {sheet.summary}.")


def _plan(arguments: Data, by: Actor, progress: Progress | None, ready: PlanChange | None) -> Data:
    change = ready or PlanChange(_method(arguments), arguments["body"])
    count = len(change.changed)
    change.store(by, progress)
    said = f"The plan is saved, and {counted(count, 'draft')} changed. Approved revisions stay as they are."
    return {
        "next": reverse("analytes", args=[arguments["method"]]),
        "messages": [[messages.SUCCESS, said, ""]],
    }


def _stored(changes: Sequence[Change], said: str) -> Data:
    back = reverse("analytes", args=[next(each.method.pk for each in changes if each.method.pk)])
    record = next((plan.record for each in changes for plan, _ in each.imports if plan.record), None)
    undo = f"{reverse('series-import-undo', args=[record.pk])}?{urlencode({'next': back})}" if record else ""
    return {"next": back, "messages": [[messages.SUCCESS, said, undo]]}


def _submit(arguments: Data, by: Actor, progress: Progress | None, ready: None) -> Data:
    budgets = list(Budget.objects.filter(pk__in=arguments["ids"]).select_related("method"))
    batch = submit_together(budgets, by, arguments["note"], arguments["justifications"], progress)
    return _of_batch(arguments, batch, "submitted for review")


def _approve(arguments: Data, by: Actor, progress: Progress | None, ready: None) -> Data:
    batch = approve_together(
        revisions_with(arguments["ids"]),
        by,
        effective_from=max(datetime.date.fromisoformat(arguments["effective_from"]), timezone.localdate()),
        review_due=datetime.date.fromisoformat(arguments["review_due"]),
        justifications=arguments["justifications"],
        progress=progress,
    )
    return _of_batch(arguments, batch, "approved")


def _review(arguments: Data, by: Actor, progress: Progress | None, ready: None) -> Data:
    due, chosen = datetime.date.fromisoformat(arguments["review_due"]), revisions_with(arguments["ids"])
    batch = review_together(chosen, by, review_due=due, note=arguments["note"], progress=progress)
    return _of_batch(arguments, batch, "signed as reviewed")


def revisions_with(ids: Sequence[int]) -> list[Revision]:
    return list(
        Revision.objects.brief().filter(pk__in=ids).select_related("budget__method").order_by("title")
    )


def _of_batch(arguments: Data, batch: Batch, done: str) -> Data:
    said = [[messages.SUCCESS, f"{counted(len(batch.done), 'analyte')} {done}.", ""]] * bool(batch.done)
    by_reason = defaultdict(list)
    for each in batch.left_out:
        by_reason[each.reason].append(each.analyte)
    for reason, analytes in list(by_reason.items())[:_MOST_REASONS]:
        names = ", ".join(analytes[:_MOST_NAMES]) + f" and {len(analytes) - _MOST_NAMES} more" * (
            len(analytes) > _MOST_NAMES
        )
        said.append([messages.WARNING, f"Left out: {names}. {reason}", ""])
    if more := sum(map(len, list(by_reason.values())[_MOST_REASONS:])):
        said.append([messages.WARNING, f"{more:,} more are left out too. The table shows their state.", ""])
    return {"next": reverse("analytes", args=[arguments["method"]]), "messages": said}


def _method(arguments: Data) -> Method:
    if not (method := Method.objects.filter(pk=arguments["method"]).first()):
        raise Refusal("", "The method has been deleted.")
    return method


_MOST_REASONS, _MOST_NAMES = 6, 20
_WORK: dict[str, Callable[[Data, Actor, Progress | None, Any], Data]] = {
    "export": _export,
    "sheet": _sheet,
    "plan": _plan,
    "submit": _submit,
    "approve": _approve,
    "review": _review,
}
LABELS = {
    "export": "Storing the export",
    "sheet": "Storing the sheet",
    "plan": "Changing the drafts",
    "submit": "Submitting",
    "approve": "Approving",
    "review": "Signing the review",
}
