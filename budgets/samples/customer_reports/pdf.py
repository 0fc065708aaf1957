"""A test report as a PDF, with what ISO/IEC 17025 7.8.2.1, 7.8.3.1, 7.8.6 and 7.8.8 ask of it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from string import ascii_lowercase

from budgets.rendering.blocks import Block, Column, Text, facts, heading, panel, paragraph, styled, table
from budgets.rendering.imprint import Imprint
from budgets.rendering.pdf import compile_pdf
from budgets.reports.report import DRAFT, frame
from budgets.samples.customer_reports.document import Content, Line
from labmu import time_formats
from labmu.metrology.conformity import Verdict


def filled_table(titles: Sequence[str], rows: Sequence[Sequence[Text]]) -> Block:
    """A table without the columns that are empty throughout."""
    used = [index for index in range(len(titles)) if any(row[index] for row in rows)] or [0]
    columns = [Column(titles[index], "prose") for index in used]
    return table(columns, ([row[index] or "—" for index in used] for row in rows))


def common(texts: Iterable[str]) -> str:
    """The one text that all have which have any."""
    found = set(filter(None, texts))
    return found.pop() if len(found) == 1 else ""


def once(rows: Iterable[tuple[str, ...]]) -> list[tuple[str, ...]]:
    return list(dict.fromkeys(rows))


def result_blocks(content: Content, described: bool) -> Iterator[Block]:
    """What all rows share is said once, elsewhere."""
    lines = content.lines
    day, coverage = common(str(line.tested_on) for line in lines), common(line.coverage for line in lines)
    # Limits name their row of the specifications' table, unless two rows have the same.
    specifications = once((line.limits, line.specification, line.rule) for line in lines if line.verdict)
    is_named = len({limits for limits, _, _ in specifications}) < len(specifications)

    notes = dict(zip(dict.fromkeys(line.note for line in lines if line.note), ascii_lowercase, strict=False))

    def result(line: Line) -> Text:
        mark = [" ", styled("super", notes[line.note])] if line.note else ""
        return _over([styled("strong", line.statement), mark], "" if coverage else line.coverage)

    def conformity(line: Line) -> Text:
        named = (line.specification or line.rule) if is_named else ""
        if line.verdict:
            return _over(styled("strong", line.conformity), line.limits, named)
        return styled("muted", "No specification") if specifications else ""

    rows = [
        (
            _over(sample, line.description if described else ""),
            _over(line.measurand, "" if day else f"Tested {line.tested_on}"),
            result(line),
            conformity(line),
            line.reference,
        )
        for sample in content.samples
        for line in lines
        if line.sample == sample
    ]
    yield filled_table(("Sample", "Measurand", "Result", "Conformity", "Uncertainty report"), rows)
    if notes:
        yield paragraph(
            *([styled("super", mark), f"\N{NO-BREAK SPACE}{note} "] for note, mark in notes.items())
        )


def _over(main: Text, *small: str) -> Text:
    return [main, *(["\n", styled("muted", words)] for words in small if words)]


def explanations(content: Content, with_samples: bool = True) -> Iterator[Block]:
    """All that follows the results, on the page as in the PDF."""
    lines = content.lines
    if coverage := _coverage(lines):
        yield paragraph(coverage)
    yield from _conformity([line for line in lines if line.verdict])
    if with_samples:
        yield from _samples(content)
    yield heading("Methods and statements")
    disclaimer = (
        "The laboratory does not answer for these data, which can affect the validity of the results."
    )
    yield facts(
        ("Methods", "\n".join(dict.fromkeys(f"{line.measurand}: {_method(line)}" for line in lines))),
        (
            "Sampling",
            content.sampling or "Not by the laboratory. The results apply to the samples as received.",
        ),
        ("Test conditions", content.conditions),
        ("Deviations from the methods", content.deviations or "None."),
        ("Data supplied by the customer", content.customer_data and f"{content.customer_data}\n{disclaimer}"),
        ("Remarks", content.remarks),
    )
    yield paragraph(
        "The results relate only to the items tested. This report shall not be reproduced except in full "
        "without the laboratory’s approval. "
        "The laboratory can check whether a file is the one that it issued."
    )


def _coverage(lines: list[Line]) -> str:
    sentences, shared = [], common(line.coverage for line in lines)
    if any("±" in line.statement for line in lines):
        sentences.append(
            "The figure after ± is the expanded uncertainty U: the standard uncertainty times the coverage "
            f"factor{f' ({shared})' if shared else ' k'}. Its uncertainty report shows how it was obtained."
        )
    if any(line.coverage and "±" not in line.statement for line in lines):
        sentences.append("Where the uncertainty is not symmetric, the coverage interval follows in brackets.")
        sentences += [f"{shared}."] * bool(shared)
    return " ".join(sentences)


def _conformity(lines: list[Line]) -> Iterator[Block]:
    if not lines:
        return
    yield heading("Specifications and decision rules")
    yield filled_table(
        ("Specification", "Limits", "Decision rule", "Source"),
        once((line.specification, line.limits, line.rule, line.source) for line in lines),
    )
    notes = {
        "Each statement of conformity applies only to the result beside it, judged before rounding.": True,
        "A conditional pass is within the limits, and a conditional fail outside them, but by no more than "
        "the guard band.": any((line.verdict or "").startswith("conditional") for line in lines),
        "A result with < or > passes or fails only if every value beyond it would.": any(
            line.is_bound for line in lines
        ),
        "A figure with no uncertainty is not assessed.": any(
            line.verdict == Verdict.NOT_ASSESSED and not line.is_bound for line in lines
        ),
    }
    yield paragraph(" ".join(note for note, applies in notes.items() if applies))


def _samples(content: Content) -> Iterator[Block]:
    rows = []
    for sample in content.samples:
        own = [line for line in content.lines if line.sample == sample]
        columns = zip(*((line.description, line.sampled_on, line.received_on) for line in own), strict=True)
        rows.append([sample, *("; ".join(dict.fromkeys(str(x) for x in said if x)) for said in columns)])
    if any(cell for row in rows for cell in row[1:]):
        yield heading("Samples")
        yield filled_table(("Sample", "Description", "Sampled", "Received"), rows)


def _method(line: Line) -> str:
    return f"{line.method}. Tested by an external provider: {line.provider}" if line.provider else line.method


@dataclass(frozen=True)
class Signature:
    approver: str
    at: datetime
    self_approved: bool


def render_customer_report(content: Content, imprint: Imprint, signature: Signature | None) -> bytes:
    """With no signature, it is marked as a draft on every page."""
    name = "Amended test report" if content.replaces else "Test report"
    issued = f"{signature.at:%Y-%m-%d}" if signature else "Not issued"
    days = _shared_days(content)
    dates = {**(days or {}), "Tested": common(str(line.tested_on) for line in content.lines)}
    body = [
        facts(
            ("Date of issue", issued),
            ("Customer", f"{content.customer}\n{content.contact}"),
            ("Customer’s reference", content.customer_reference),
            ("Place of testing", content.place or "The laboratory, at the address above"),
            ("Dates", "; ".join(f"{what} {day}" for what, day in dates.items() if day)),
        ),
        *_amendment(content),
        heading("Results"),
        *result_blocks(content, described=days is not None),
        *explanations(content, with_samples=days is None),
    ]
    body[-1] |= {"with_next": True}  # a signature alone on a page would sign nothing
    body.append(_signatures(imprint, signature))
    mark = imprint.reference if signature else DRAFT
    report = frame(imprint, content.customer, f"{name} {imprint.reference}", mark, body)
    return compile_pdf(report, {}, imprint.made_at)


def _amendment(content: Content) -> Iterator[Block]:
    if content.replaces:
        yield paragraph(styled("strong", f"This report replaces test report {content.replaces}."))
        yield facts(("What has changed", content.changes), ("Why", content.amendment_reason))


def _shared_days(content: Content) -> dict[str, str] | None:
    """Where all rows have the same, and each sample one description, the samples need no table."""
    days = {(line.sampled_on, line.received_on) for line in content.lines}
    if len(days) != 1 or len({(line.sample, line.description) for line in content.lines}) > len(
        content.samples
    ):
        return None
    return {title: str(day or "") for title, day in zip(("Sampled", "Received"), *days, strict=True)}


def _signatures(imprint: Imprint, signature: Signature | None) -> Block:
    if signature is None:
        return paragraph(styled("strong", "This is a draft. It has not been issued."))
    alone = " Issued by its author, with no second person." if signature.self_approved else ""
    signed = f"Signed electronically on {time_formats.in_sentence(signature.at)}.{alone}"
    return panel(
        ("Prepared by", imprint.prepared_by, ""), ("Authorised for issue by", signature.approver, signed)
    )
