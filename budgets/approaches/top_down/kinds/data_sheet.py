"""Results as they were recorded, with where they came from."""

from collections.abc import Sequence

from budgets.rendering.workbook.sheets import Page, span
from labmu.metrology.top_down.provenance import CONTEXT_FIELDS, Context, Traced


def label_of(traced: Traced, index: int) -> str:
    return _label(traced.context[index]) or str(index + 1) if traced.context else str(index + 1)


def write_values(page: Page, title: str, traced: Traced, values: Sequence[float]) -> str:
    page.header("Run", title)
    return span([page.row(label_of(traced, i), value) for i, value in enumerate(values)], 1)


def write_left_out(page: Page, traced: Traced) -> None:
    if traced.left_out:
        page.heading("Left out of the calculation")
        for entry in traced.left_out:
            page.step(_label(entry), entry.text, entry.reason)


def _label(about: Context) -> str:
    others = (getattr(about, name) for name in CONTEXT_FIELDS if name != "analyst")
    parts = (about.label, about.date, about.analyst, *about.analysts, *others)
    return ", ".join(str(part) for part in parts if part)
