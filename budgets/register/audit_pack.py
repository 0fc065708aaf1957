"""The audit pack: what an assessor asks for, in one ZIP."""

import datetime
import hashlib
import tempfile
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from typing import IO, Any

from django.db.models import QuerySet
from django.http import FileResponse
from django.utils import timezone

from budgets.models import IssuedReport, Revision
from budgets.models.customer_report import Citation, ReportState, ReportSubmission
from budgets.register.files import register_as
from budgets.register.waiting import Readiness, readiness
from budgets.rendering import blocks
from budgets.rendering.blocks import Block, Column, styled
from budgets.rendering.figures import count, counted
from budgets.rendering.imprint import Imprint
from budgets.rendering.pdf import compile_pdf
from budgets.reports.report import frame
from budgets.revisions.issuing import imprint
from labmu import __version__, time_formats
from labmu.audit import export, verification
from labmu.audit.models import Entry
from labmu.audit.verification import Verdict


def summary_pdf(
    state: Readiness,
    verdict: Verdict,
    remarks: Sequence[str],
    files: Sequence[str],
    since: datetime.date | None,
    imprint: Imprint,
) -> bytes:
    content = [
        *(blocks.paragraph(styled("strong", remark)) for remark in remarks),
        *_trail(verdict),
        *_validation(state),
        *_flags(state.flags),
        *_other_open_items(state),
        *_files(files, since),
        blocks.paragraph(styled("muted", imprint.as_it_stood)),
    ]
    report = frame(imprint, "Audit pack", "Summary", str(imprint.made_at.date()), content)
    return compile_pdf(report, {}, imprint.made_at)


def _trail(verdict: Verdict) -> Iterator[Block]:
    yield blocks.heading("Audit trail")
    checked = (
        f"Entries checked: {count(verdict.entries)}. Records compared with them: {count(verdict.records)}."
    )
    if verdict.sound:
        yield blocks.paragraph(styled("strong", "The audit trail is sound. "), checked)
    else:
        found = f"The audit trail fails its check: {counted(verdict.problem_count, 'problem')}. "
        yield blocks.paragraph(styled("strong", found), checked)
        yield from (blocks.paragraph(problem["message"]) for problem in verdict.problems)
    yield blocks.paragraph(
        f"It ends with entry {verdict.head.number}. Keep that entry’s hash for the next audit."
    )
    yield blocks.fingerprint(verdict.head.hash)


def _validation(state: Readiness) -> Iterator[Block]:
    yield blocks.heading("Validation of the software")
    if (run := state.selftest) is None:
        yield blocks.paragraph(styled("strong", "No self-test is on record."))
        return
    day = timezone.localdate(run.created_at)
    yield blocks.paragraph(
        f"{run.summary} Run on {day} by {run.run_by_name}, with LabMU {run.software_version}."
    )
    if run.software_version != __version__:
        yield blocks.paragraph(styled("strong", f"It has not been repeated with LabMU {__version__}."))


def _flags(flags: Sequence[Any]) -> Iterator[Block]:
    yield blocks.heading("Open flags")
    if not flags:
        yield blocks.paragraph("There are none.")
    for flag in flags:
        revision = flag.revision
        yield blocks.paragraph(
            styled("strong", f"{revision.reference}, {revision.title}: {flag.get_kind_display()}. "),
            flag.message,
            styled(
                "muted",
                f"\nRaised on {timezone.localdate(flag.created_at)}. The revision is "
                f"{revision.get_state_display().lower()}. Issued test reports that cite it: {flag.citing}.",
            ),
        )


def _other_open_items(state: Readiness) -> Iterator[Block]:
    yield blocks.heading("What needs attention")
    rows = [(row.name, row.reference, row.why) for row in state.needs_attention]
    columns = [Column("Method or budget", "prose"), Column("In force", "centred"), Column("Why", "prose")]
    yield blocks.table(columns, rows) if rows else blocks.paragraph("Nothing in the register does.")


def _files(files: Sequence[str], since: datetime.date | None) -> Iterator[Block]:
    def held(folder: str, noun: str) -> str:
        return counted(sum(name.startswith(f"{folder}/") for name in files), noun)

    period = f"since {since}" if since else "so far"
    yield blocks.heading("In this pack")
    yield blocks.facts(
        ("register.pdf, .xlsx", "The uncertainty register"),
        ("reports", f"{held('reports', 'uncertainty report')} in force"),
        ("earlier-reports", f"{held('earlier-reports', 'uncertainty report')} cited, and no longer in force"),
        ("test-reports", f"{held('test-reports', 'test report')}: all that were issued {period}"),
        (
            "software-validation.pdf",
            "The record of the last self-test" * ("software-validation.pdf" in files),
        ),
        ("audit-trail.csv, .jsonl", "The whole audit trail"),
        ("contents.txt", "The SHA-256 of each file"),
    )


_ALTERED = "ALTERED: {} is not the file that was issued. Run “labmu audit verify”."


class _Archive:
    """Writes one file at a time, a chunk at a time, and notes its SHA-256."""

    def __init__(self, archive: zipfile.ZipFile, now: datetime.datetime) -> None:
        self.archive, self.now = archive, now
        self.sums: dict[str, str] = {}

    def add(self, name: str, chunks: Iterable[bytes]) -> str:
        entry, digest = zipfile.ZipInfo(name, self.now.timetuple()[:6]), hashlib.sha256()
        entry.compress_type, entry.external_attr = zipfile.ZIP_DEFLATED, 0o644 << 16
        with self.archive.open(entry, "w", force_zip64=name.startswith("audit-trail")) as file:
            for chunk in chunks:
                file.write(chunk)
                digest.update(chunk)
        self.sums[name] = digest.hexdigest()
        return self.sums[name]


def download_pack(since: datetime.date | None = None) -> FileResponse:
    """Finished on disk before it is sent, so that a failure is an error and never half a pack."""
    now = timezone.localtime()
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    write_pack(file, now, since)
    file.seek(0)
    name = f"audit-pack-{now.date()}.zip"
    return FileResponse(file, as_attachment=True, filename=name, content_type="application/zip")


def write_pack(file: IO[bytes], now: datetime.datetime, since: datetime.date | None = None) -> None:
    """`since` leaves out the test reports that were issued before that day."""
    state, issuer = readiness(now.date()), imprint("", now, "Audit pack")
    issued = ReportSubmission.objects.exclude(sha256="")
    issued = issued.filter(approved_at__date__gte=since) if since else issued
    in_force = Revision.objects.brief().in_force(now.date())
    cited = Citation.objects.filter(report__in=issued.values("report")).values("revision")
    earlier = Revision.objects.brief().filter(pk__in=cited).exclude(pk__in=in_force.values("pk"))
    with zipfile.ZipFile(file, "w") as zipped:
        archive = _Archive(zipped, now)
        for extension in ("pdf", "xlsx"):
            archive.add(f"register.{extension}", [register_as(extension, state.register, now)])
        remarks = [
            *_add_reports(archive, "reports", in_force),
            *_add_reports(archive, "earlier-reports", earlier),
            *_add_test_reports(archive, issued),
        ]
        if state.selftest:
            archive.add("software-validation.pdf", [bytes(state.selftest.pdf)])
        # Taken last, so that the trail covers all that is in the pack.
        verdict = verification.verify()
        entries = Entry.objects.filter(pk__lte=verdict.head.number)
        archive.add("audit-trail.csv", export.csv_chunks(entries))
        archive.add("audit-trail.jsonl", export.jsonl_chunks(entries))
        summary = summary_pdf(state, verdict, remarks, list(archive.sums), since, issuer)
        archive.add("summary.pdf", [summary])
        contents = _contents(issuer.laboratory, now, verdict, remarks, archive.sums)
        archive.add("contents.txt", [contents.encode()])


def _add_reports(archive: _Archive, folder: str, revisions: QuerySet[Revision]) -> Iterator[str]:
    """Gives what an assessor must be told about them."""
    for revision in revisions.order_by("budget", "number"):
        if (report := IssuedReport.objects.filter(revision=revision).first()) is None:
            yield f"MISSING: {revision.reference} is approved, but its report is not made yet. See its page."
        elif archive.add(f"{folder}/{revision.reference}.pdf", [bytes(report.pdf)]) != report.sha256:
            yield _ALTERED.format(revision.reference)


def _add_test_reports(archive: _Archive, issued: QuerySet[ReportSubmission]) -> Iterator[str]:
    """One that no longer stands says so in its name, as its pages cannot."""
    for submission in issued.select_related("report").defer("content").iterator(chunk_size=20):
        report = submission.report
        ended = report.state in (ReportState.SUPERSEDED, ReportState.WITHDRAWN)
        name = f"test-reports/{report.number}{f'-{report.state}' if ended else ''}.pdf"
        if archive.add(name, [bytes(submission.pdf or b"")]) != submission.sha256:
            yield _ALTERED.format(report.number)


def _contents(
    laboratory: str,
    now: datetime.datetime,
    verdict: verification.Verdict,
    remarks: Sequence[str],
    sums: dict[str, str],
) -> str:
    lines = [
        " ".join(f"Audit pack · {laboratory}".split()).removesuffix(" ·"),
        f"Made on {time_formats.in_sentence(now)} by LabMU {__version__}. Start with summary.pdf.",
        "",
        *(remarks or ["Every report is here as it was issued."]),
        "",
        f"The audit trail is {'sound' if verdict.sound else 'NOT SOUND'}.",
        f"It ends with entry {verdict.head.number}, whose hash is {verdict.head.hash}.",
        "Keep this hash: it later shows that nothing up to that entry has changed.",
        "",
        "SHA-256 of each file, which “sha256sum -c contents.txt” checks:",
        *(f"{digest}  {name}" for name, digest in sums.items()),
    ]
    return "\n".join(lines) + "\n"
