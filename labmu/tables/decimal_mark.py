"""Deciding whether 1,234 and 1.234 are near one or above a thousand."""

from labmu.decimals import as_typed
from labmu.tables.cells import Cell, ShownLimit, cell_text
from labmu.tables.draft import Draft
from labmu.tables.numerals import Quantity, parse_quantity, plain
from labmu.tables.options import DECIMALS
from labmu.tables.remarks import Remarks
from labmu.tables.words import Word

_NAMES = {".": "point", ",": "comma"}


def decimal_marks(
    drafts: list[Draft], option: str | None, separator: str, remarks: Remarks
) -> dict[str, str]:
    """The mark for each column of numbers: by the option, its own cells, or the other columns."""
    columns = [(draft, _proofs(draft)) for draft in drafts if draft.type == "number"]
    in_file = {mark for _, proofs in columns for mark in proofs}
    if len(in_file) == 1:
        remarks.settled["decimal"] = next(iter(in_file))
    continental = separator == ";" or any(
        date.dotted for draft in drafts if draft.type == "date" for date in draft.dates.values()
    )
    marks = {}
    for draft, proofs in columns:
        doubtful = {cell: quantity for cell, quantity in draft.quantities.items() if quantity.is_ambiguous}
        mark = DECIMALS[option] if option else _proven(set(proofs) or in_file, proofs, doubtful)
        if doubtful and not mark:
            if not proofs and _point_is_usual(draft, doubtful, separator, continental or "," in in_file):
                mark = "."
                if separator != ",":
                    draft.note_cells(
                        "the point was taken as a decimal point", [next(iter(doubtful))], remarks
                    )
            else:
                _ask(draft, *next(iter(doubtful.items())), remarks)
        marks[draft.name] = mark = mark or "."
        grouped = [cell for cell in doubtful if mark not in plain(cell_text(cell))]
        draft.note_cells("the mark was read as separating thousands", grouped, remarks)
        if len(proofs) > 1 or (option and set(proofs) - {mark}):
            remarks.note(
                f"In {draft.title} the decimal mark varies. Each number could be read in only one way, and "
                "was read in that way."
            )
    return marks


def _proofs(draft: Draft) -> dict[str, list[float]]:
    """The values that can be read with one mark only, by that mark. A limit such as <0,05 counts."""
    censored = (cell for cell, word in draft.words.items() if word is Word.CENSORED)
    limits = (str(cell).lstrip("<>≤≥= ") for cell in censored if not isinstance(cell, ShownLimit))
    quantities = [*draft.quantities.values(), *filter(None, map(parse_quantity, limits))]
    proofs = {
        ".": [by_point or 0 for by_point, by_comma, _ in quantities if by_comma is None],
        ",": [by_comma or 0 for by_point, by_comma, _ in quantities if by_point is None],
    }
    return {mark: values for mark, values in proofs.items() if values}


def _proven(marks: set[str], proofs: dict[str, list[float]], doubtful: dict[Cell, Quantity]) -> str | None:
    if len(marks) != 1:
        return None
    (mark,) = marks
    # One 1,24 among 1.234 and 1.236 is likelier a slip than proof that the others are thousands.
    thousands = sum(mark not in plain(cell_text(cell)) for cell in doubtful)
    if proofs and thousands > len(proofs[mark]) and max(map(abs, proofs[mark])) < 100:
        return None
    return mark


def _point_is_usual(draft: Draft, doubtful: dict[Cell, Quantity], separator: str, continental: bool) -> bool:
    """Whether to assume a decimal point.

    A point is a decimal point, unless the file, or a 987 beside 1.234, suggests otherwise.
    """
    if any("," in plain(cell_text(cell)) for cell in doubtful):
        return False
    return separator == "," or not (
        continental or any(q.value(".") >= 100 and c not in doubtful for c, q in draft.quantities.items())
    )


def _ask(draft: Draft, cell: Cell, quantity: Quantity, remarks: Remarks) -> None:
    remarks.ask(
        "decimal",
        f"Nothing in the file shows which decimal mark it uses. Which number is {draft.place(cell, remarks)} "
        f"in {draft.title}?",
        [(mark, f"{as_typed(quantity.value(mark))}, with a decimal {name}") for mark, name in _NAMES.items()],
    )
