"""Tables, paragraphs and findings for a terminal."""

import textwrap
from collections.abc import Sequence

from labmu.metrology import Finding

WIDTH = 100
UNDEFINED = "–"


def page(sections: list[list[str]], findings: Sequence[Finding]) -> str:
    if findings:
        sections = [*sections, ["Findings", *(line for finding in findings for line in _finding(finding))]]
    return "\n\n".join("\n".join(map(_printable, section)) for section in sections)


def _printable(line: str) -> str:
    """The line without control characters, so that a document's text cannot control the terminal."""
    return "".join(character if character.isprintable() else " " for character in line).rstrip()


def _finding(finding: Finding) -> list[str]:
    heading = f"  {finding.severity.capitalize()}: {finding.code} ({finding.clause})"
    return [heading, *wrapped(f"{finding.message} {finding.remedy}", "    ")]


def wrapped(text: str, indent: str) -> list[str]:
    return textwrap.wrap(text, WIDTH, initial_indent=indent, subsequent_indent=indent)


def dof_text(dof: float | None) -> str:
    if dof is None:
        return "∞"
    return f"{dof:.3g}" if dof < 100 or dof > 1e6 else f"{dof:.0f}"


def share_text(share: float | None) -> str:
    return UNDEFINED if share is None else f"{100 * share:z.1f} %"


def table(rows: Sequence[Sequence[str]], left_aligned: int) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    aligned = [
        [cell.ljust(widths[i]) if i < left_aligned else cell.rjust(widths[i]) for i, cell in enumerate(row)]
        for row in rows
    ]
    return ["  " + "  ".join(row) for row in aligned]
