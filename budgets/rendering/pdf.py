"""From a report's data to PDF/A-3b, in such a way that no text can stop it."""

import functools
import json
import unicodedata
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import Any

import typst

from budgets.rendering.text import code_point, printable

HERE = Path(__file__).parent
_EMPTY_DOCUMENTS = 5


def compile_pdf(report: dict[str, Any], attachments: dict[str, str], made_at: datetime) -> bytes:
    """PDF/A forbids a missing glyph, so a character that no font has is printed as its code: [U+1F600]."""

    def compiled(data: Any) -> bytes:
        return _compile("report.typ", {"report": json.dumps(data), **attachments}, int(made_at.timestamp()))

    report = _with_text(report, printable)
    try:
        return compiled(report)
    except typst.TypstError:
        characters = sorted(c for c in set(json.dumps(report, ensure_ascii=False)) if not c.isascii())
        codes = {ord(c): code_point(c) for c in _unprintable(characters)}
        report = _with_text(report, lambda text: text.translate(codes))
    try:
        return compiled(report)
    except typst.TypstError:
        # Characters that each have a glyph can still form a cluster that no one font has.
        return compiled(_with_text(report, _without_clusters))


def _unprintable(characters: list[str]) -> list[str]:
    """Those that Typst refuses, by halving. Only Typst knows which fonts it can use in a PDF/A."""
    try:
        _compile("probe.typ", {"characters": json.dumps(characters)}, 0)
    except typst.TypstError:
        if len(characters) <= 1:
            return characters
        half = len(characters) // 2
        return _unprintable(characters[:half]) + _unprintable(characters[half:])
    return []


def _without_clusters(text: str) -> str:
    joins = ("Mn", "Mc", "Me", "Cf", "Sk", "So")
    return "".join(code_point(c) if unicodedata.category(c) in joins and c > "ÿ" else c for c in text)


def _compile(template: str, inputs: dict[str, str], timestamp: int) -> bytes:
    pdf = typst.compile(
        HERE / template, font_paths=_fonts(), sys_inputs=inputs, pdf_standards="a-3b", timestamp=timestamp
    )
    # Typst remembers the layout of its last ten documents, at 20 MB or more each. Empty ones push them out.
    for _ in range(_EMPTY_DOCUMENTS):
        typst.compile(b"", font_paths=_fonts())
    return pdf


@functools.cache
def _fonts() -> typst.Fonts:
    """Typst's own fonts, the system's for other scripts, and the one that the charts are laid out in."""
    import matplotlib

    folder = Path(matplotlib.get_data_path(), "fonts", "ttf")
    return typst.Fonts(font_paths=[folder / "DejaVuSans.ttf", folder / "DejaVuSans-Bold.ttf"])


def _with_text(data: Any, change: Callable[[str], str]) -> Any:
    if isinstance(data, dict):
        return {key: _with_text(value, change) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_with_text(item, change) for item in data]
    return change(data) if isinstance(data, str) else data
