"""The rows of a spreadsheet budget, with each cell under what its heading means."""

import re
from typing import NamedTuple

from labmu.importers.draft import Draft
from labmu.refusal import Refusal
from labmu.tables import Ambiguity
from labmu.tables.cells import cell_text
from labmu.tables.decoding import decode, tidy
from labmu.tables.delimited import split_text
from labmu.tables.limits import check_size
from labmu.tables.remarks import Remarks
from labmu.tables.workbooks import is_workbook, read_sheet

USUAL_ORDER = ("source", "value", "distribution", "divisor", "sensitivity", "dof")
# The first that fits a heading gives its meaning.
_HEADINGS = {
    "dof": r"^(degrees? of freedom|deg\w* freedom|d ?o ?f|d ?f"
    r"|[νv] ?(i|eff)?( or .*)?|freiheitsgrad\w*)( \w+)?$",
    "sensitivity": r"^(sens|empfindlichkeit|coefficient|c ?i?$)",
    "divisor": r"^(div|teiler|coverage factor|k$|k factor)",
    "distribution": r"distribution|^(dist|pdf|verteilung|shape|loi)",
    "type": r"^(evaluation )?type?( a b| a or b| of evaluation)?$",
    "symbol": r"^symbol",
    "unit": r"^(units?|einheit|unité)$",
    "standard": r"^(standard|std) ?(unc\w*|unsicherheit)|^u x ?i?$",
    "contribution": r"^(uncertainty )?contribution( \w+)*$|^u ?i( y)?$|^(unsicherheits)?beitrag",
    "estimate": r"^(best |input )?estimates?( x ?i?)?$|^x ?i$|^nominal( value)?$|^schätzwert",
    "source": r"^(uncertainty |error |input )?(sources?|components?|contributors?|quantity|quelle)"
    r"( of .*| name)?$",
    "description": r"^(description|name|item|influence.*|factor|parameter)$",
    "value": r"^(|(uncertainty |input |estimated |stated )?value|wert|valeur|size|magnitude|limits?|tolerance"
    r"|half ?(width|range)|semi ?range|(expanded |stated |quoted |estimated )?uncertainty)( [au])?$",
}
_NOTHING = ("-", "–", "—", "n/a")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


class SourceRow(NamedTuple):
    """One row of a spreadsheet budget. `cells` has only the cells that are not empty."""

    place: str
    cells: dict[str, str]

    @property
    def name(self) -> str:
        return self.cells.get("source", "")

    @property
    def label(self) -> str:
        return f"{self.place}, “{self.name[:60]}”" if self.name else self.place

    def has(self, *keys: str) -> bool:
        return any(key in self.cells for key in keys)


def source_rows(content: bytes | str, sheet: str, draft: Draft) -> list[SourceRow]:
    """The rows of the budget. Only typed text may have no headings."""
    word, grid = _grid(content, sheet, draft)
    start = next((i for i, (_, cells) in enumerate(grid[:100]) if _are_headings(cells)), None)
    if start is not None:
        headings, body = grid[start][1], grid[start + 1 :]
        _take_title([text for _, cells in grid[:start] for text in cells if text], draft)
    elif isinstance(content, str):
        headings, body = list(USUAL_ORDER), grid
    else:
        raise Refusal(
            "",
            "This is not a budget that can be read. A spreadsheet budget needs a row of headings such as "
            "Source, Value, Distribution, Divisor, Sensitivity and Degrees of freedom.",
        )
    columns = _columns(headings, draft)
    rows = []
    for line, cells in body:
        if word == "line" and any(cells[len(headings) :]):
            raise Refusal(
                "",
                f"Line {line} has more cells than the {len(headings)} headings. If a comma is part of a "
                "number or a name, separate the cells with semicolons.",
            )
        named = {key: cells[index] if index < len(cells) else "" for key, index in columns.items()}
        named["unit"] = named.get("unit") or _unit_in(
            headings[columns.get("value", columns.get("standard", 0))]
        )
        if "contribution" in columns:
            named["contribution_unit"] = _unit_in(headings[columns["contribution"]])
        filled = {key: text for key, text in named.items() if text and text.lower() not in _NOTHING}
        rows.append(SourceRow(f"{word.capitalize()} {line}", filled))
    return rows


def _take_title(above: list[str], draft: Draft) -> None:
    if len(above) == 1:
        draft.title = " ".join(above[0].split())[:200]
    elif above:
        draft.note("The text above the table’s headings was ignored.")


def _grid(content: bytes | str, sheet: str, draft: Draft) -> tuple[str, list[tuple[int, list[str]]]]:
    """The cells as text.

    The table reader's typed columns would lose √3, and it would skip rows that do not look like data.
    """
    check_size(len(content))
    if isinstance(content, bytes) and is_workbook(content):
        word, remarks = "row", Remarks("row")
        rows = read_sheet(content, sheet or None, remarks)[0]
    else:
        word, remarks = "line", Remarks("line")
        text = tidy(content if isinstance(content, str) else decode(content, None, remarks))
        rows = split_text(text, "tab" if "\t" in text.strip() else None, remarks)[0]
    if remarks.questions:
        raise Ambiguity(remarks.questions)
    draft.notes += remarks.notes
    return word, [(row.number, [cell_text(cell).strip() for cell in row.cells]) for row in rows]


def _meaning(heading: str) -> str | None:
    words = " ".join(re.findall(r"[^\W_]+", _BRACKETS.sub(" ", heading[:200].lower().replace("ᵢ", "i"))))
    if not words and not re.search(r"±|\+/-", heading):
        return None
    if re.match(r"u ?\(x", heading):
        return "standard"
    return next((key for key, pattern in _HEADINGS.items() if re.search(pattern, words)), None)


def _are_headings(cells: list[str]) -> bool:
    meanings = set(map(_meaning, cells))
    return bool(meanings & {"value", "standard"}) and len(meanings - {None}) >= (
        2 if "source" in meanings else 3
    )


def _columns(headings: list[str], draft: Draft) -> dict[str, int]:
    meanings = list(map(_meaning, headings))
    columns = {key: meanings.index(key) for key in meanings if key}
    if "value" in columns:
        # A size stands before its divisor; what follows that is worked out from it.
        end = columns.get("divisor", len(headings))
        rivals = ("value",) if "divisor" in columns else ("value", "standard")
        sizes = [f"“{headings[i][:40]}”" for i in range(end) if meanings[i] in rivals]
        if len(sizes) > 1:
            raise Refusal(
                "",
                f"Both {sizes[0]} and {sizes[1]} could be the ± size. Rename the column that is not the "
                "size to “Estimate”, or remove it.",
            )
        columns.pop("standard", None)
    if "source" not in columns:
        unknown = next((i for i, key in enumerate(meanings) if not key), None)
        if (place := columns.get("description", columns.get("symbol", unknown))) is not None:
            columns["source"] = place
    columns.pop("description", None)
    if others := [f"“{text[:40]}”" for i, text in enumerate(headings) if text and i not in columns.values()]:
        draft.note(f"These columns were ignored: {', '.join(others[:20])}.")
    return columns


def _unit_in(heading: str) -> str:
    inside = next((text.strip("± ") for text in _BRACKETS.findall(heading)), "")
    if inside in ("+/-", "a", "U", "u") or re.fullmatch(r"x_?[iᵢ]?", inside):
        inside = ""
    return inside or ("%" if "%" in heading else "")
