"""A self-test as the PDF that a laboratory signs and files."""

from collections.abc import Iterator

from budgets.rendering import blocks
from budgets.rendering.blocks import Block, Column, Group, Text, styled
from budgets.rendering.pdf import compile_pdf
from budgets.reports.report import frame
from budgets.revisions.issuing import imprint
from budgets.selftest.outcome import Case, Outcome
from labmu import __version__, time_formats

_SCOPE = (
    "Each example was recomputed on this installation, by the code that calculates the laboratory’s budgets. "
    "A figure agrees if it differs from the published one by no more than the tolerance, which allows for "
    "the publication’s rounded steps and, in a simulation, for sampling scatter. This is evidence for "
    "ISO/IEC 17025 7.11. It does not check the laboratory’s own models and data, nor a link to a LIMS."
)
_COLUMNS = (
    Column("Figure", "prose"),
    Column("Published"),
    Column("Computed"),
    Column("Tolerance"),
    Column("Verdict", "centred"),
)
_LINE = "\n\n" + "_" * 24


def record_pdf(outcome: Outcome, run_by: str) -> bytes:
    when = time_formats.stamp(outcome.ran_at)
    content = [
        blocks.statement("Result", outcome.summary, f"Run on {when}" + (f" by {run_by}" if run_by else "")),
        blocks.paragraph(_SCOPE),
        blocks.heading("Versions in use"),
        blocks.facts(*outcome.versions.items()),
        blocks.heading("Review and authorisation"),
        blocks.paragraph(
            "I have reviewed this record, and authorise this installation for use."
            if outcome.passed
            else "I have reviewed this record. This installation is not to be used until the cause is known."
        ),
        blocks.panel(("Name and function", _LINE, ""), ("Date", _LINE, ""), ("Signature", _LINE, "")),
        blocks.heading("Published and computed figures"),
        blocks.table(_COLUMNS, _rows(outcome.counted)),
        *_not_counted(outcome.not_counted),
        blocks.heading("Sources"),
        *(_source(number, case) for number, case in enumerate(outcome.counted, 1)),
    ]
    issuer = imprint(run_by, outcome.ran_at, f"Self-test of {when}")
    mark = "PASSED" if outcome.passed else "FAILED"
    report = frame(issuer, "Software validation record", f"Self-test of LabMU {__version__}", mark, content)
    return compile_pdf(report, {}, outcome.ran_at)


def _rows(cases: list[Case]) -> Iterator[list[Text] | Group]:
    failed = styled("strong", "FAILS")
    for number, case in enumerate(cases, 1):
        yield Group(f"[{number}] {case.title}")
        if case.error:
            yield [case.error, "", "", "", failed]
        for figure in case.figures:
            yield [figure.label, *figure.printed, "agrees" if figure.agrees else failed]


def _not_counted(cases: list[Case]) -> Iterator[Block]:
    if cases:
        yield blocks.heading("Not counted")
        yield blocks.paragraph(
            "These examples were calculated, but their data are made up and match no publication."
        )
        yield blocks.paragraph("\n".join(case.title for case in cases))


def _source(number: int, case: Case) -> Block:
    title = styled("strong", f"[{number}] {case.title}. ")
    return blocks.paragraph(title, case.source, styled("muted", f" {case.note}") if case.note else "")
