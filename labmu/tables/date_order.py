"""Deciding whether 03/04/2025 is in April or in March."""

import re
from datetime import datetime, timedelta

from labmu.tables.cells import Cell
from labmu.tables.dates import DateSpelling, in_words
from labmu.tables.draft import Draft
from labmu.tables.options import DATE_ORDERS
from labmu.tables.remarks import Remarks

_STATED = {
    "dmy": re.compile(r"\b(?:dd?|tt|jj|gg)\W?mm?\W?(?:yy|jj|aa)"),
    "mdy": re.compile(r"\bmm?\W?dd?\W?yy"),
    "ymd": re.compile(r"\b(?:yy|jj|aa)+\W?mm\W?(?:dd|tt|jj)"),
}


def date_orders(drafts: list[Draft], option: str | None, remarks: Remarks) -> dict[str, str]:
    """The order for each column of dates: by the option, its own cells and heading, or the other columns."""
    columns = [(draft, _candidates(draft)) for draft in drafts if draft.type == "date"]
    in_file = {orders[0] for _, orders in columns if len(orders) == 1}
    if len(in_file) == 1 and any(d.dmy != d.mdy for draft, _ in columns for d in draft.dates.values()):
        remarks.settled["date_order"] = next(iter(in_file))
    chosen = {}
    for draft, orders in columns:
        dates = draft.dates
        if option:
            orders = [option]
        elif len(in_file) == 1 and in_file <= set(orders):
            orders = list(in_file)
        doubts = (cell for cell, date in dates.items() if len(_readings(date, orders)) > 1)
        doubtful = next(doubts, None) if len(orders) > 1 else None
        if doubtful is not None:
            _ask(draft, doubtful, _readings(dates[doubtful], orders), remarks)
        chosen[draft.name] = order = orders[0]
        odd = [cell for cell, date in dates.items() if not date.under(order) and moment_of(date, order)]
        draft.note_cells(
            "these dates fit only another order of day and month, and were read in that order", odd, remarks
        )
        if any(date.zoned for date in dates.values()):
            remarks.note(f"In {draft.title}, times are kept as written, without their time zone.")
    return chosen


def moment_of(date: DateSpelling, order: str) -> datetime | None:
    """The date, read in this order.

    It never falls back on year first, which would turn the typing error 31/02/25 into a date in 2031.
    """
    return date.under(order) or date.dmy or date.mdy


def _candidates(draft: Draft) -> list[str]:
    dates = [date for date in draft.dates.values() if not date.dmy == date.mdy == date.ymd]
    possible = [order for order in DATE_ORDERS if all(date.under(order) for date in dates)]
    heading = f"{draft.name} {draft.subheading}".lower()
    if stated := [order for order in possible if _STATED[order].search(heading)]:
        return stated[:1]
    if not dates:
        return possible
    sound = [date for date in dates if date.dmy or date.mdy]
    usual = [order for order in ("dmy", "mdy") if all(date.under(order) for date in sound)] or ["dmy", "mdy"]
    if "dmy" in usual and all(date.dotted for date in dates) and all(date.dmy for date in sound):
        usual = ["dmy"]  # no country writes the month first with dots
    # 25-01-06, 25-01-07 are likelier two days in 2025 than one day in 2006 and one in 2007.
    if "ymd" in possible and (not sound or all(_span(dates, "ymd") < _span(dates, order) for order in usual)):
        return [*usual, "ymd"] if sound else ["ymd"]
    return usual


def _span(dates: list[DateSpelling], order: str) -> timedelta:
    moments = [moment for date in dates if (moment := date.under(order))]
    return max(moments) - min(moments) if moments else timedelta.max


def _readings(date: DateSpelling, orders: list[str]) -> dict[datetime, str]:
    return {moment: order for order in reversed(orders) if (moment := date.under(order))}


def _ask(draft: Draft, cell: Cell, readings: dict[datetime, str], remarks: Remarks) -> None:
    remarks.ask(
        "date_order",
        "The file does not show whether the day or the month comes first. Which date is "
        f"{draft.place(cell, remarks)} in {draft.title}?",
        sorted((order, in_words(moment)) for moment, order in readings.items()),
    )
