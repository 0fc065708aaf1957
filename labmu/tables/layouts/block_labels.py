"""A block for each analyte, or for each sample: what the lines above a block say about its rows."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from labmu.tables.cells import Cell, Row, cell_text
from labmu.tables.elements import names_an_element
from labmu.tables.layouts import names
from labmu.tables.layouts.grid import Grid
from labmu.tables.layouts.row_kinds import KEY_AND_VALUE, SECTION, is_value
from labmu.tables.shape import kind_of
from labmu.tables.units import is_unit, unit_in_heading, without_unit
from labmu.tables.vocabulary import has_heading_word, names_a_date, names_a_sample, names_an_analyte

Details = dict[str, str]

_TITLE = "\0title"
_NAME = re.compile(r"name|nom|nombre|bezeichnung|id|method|methode|metodo", re.IGNORECASE)
_MOMENT = re.compile(r"measured|acquired|gemessen|(?:acq\w*|analysis|run|start)\W* ?time", re.IGNORECASE)
_NOT_OF_THE_DATA = re.compile(r"page|seite|print|druck|export|report|output|creat|expir|calib", re.IGNORECASE)
_TITLE_WITH_DATE = re.compile(r"(.*?\S)[ ,;-]+(\d{1,4}[-./]\d\d?[-./]\d{2,4}(?: .*)?)")
_CONTROL = re.compile(
    r"\b(?:i?qc|control|kontroll\w*|check|blank|crm|level|std|standard|sample)(?![a-z])", re.I
)
_SAMPLE_ROWS = 50


def details_of(lead_ins: Sequence[list[Row]]) -> list[Details]:
    """For each block, what the lines above it say. What stands above the first alone is left out."""
    spelt: dict[str, str] = {}
    found = [{spelt.setdefault(key.casefold(), key): text for key, text in _pairs(rows)} for rows in lead_ins]
    if len(found) == 1:
        return [{key: text for key, text in found[0].items() if _TITLE not in key}]
    kept = {key for details in found[1:] for key in details}
    for before, details in pairwise(found):
        if all(_is_about_the_file(key, [text]) for key, text in details.items()):  # a block's next page
            details |= {key: text for key, text in before.items() if key in kept and key not in details}
    counts = Counter(key for details in found for key in details)
    everywhere = {key for key, count in counts.items() if count == len(found)}
    outer: Details = {}
    for details in found:
        # A line above those that every block has is a heading for the next blocks too.
        for key in details:
            if key in everywhere:
                break
            outer[key] = details[key]
        if everywhere:
            details |= {key: text for key, text in outer.items() if key not in details}
    return [{key: text for key, text in details.items() if key in kept} for details in found]


def _pairs(rows: list[Row]) -> Iterator[tuple[str, str]]:
    lines = [_texts(row) for row in rows[-40:] if not _is_spread_out(row)]
    titles = sum(len(texts) == 1 and not _has_key(texts[0]) for texts in lines)
    for texts in lines:
        if len(texts) == 1 and not _has_key(texts[0]):
            titles -= 1  # counted from the block upwards, since the file's own titles come first
            title, day = _without_date(texts[0])
            yield from ((key, text) for key, text in ((f"{_TITLE}{titles}", title), ("Date", day)) if text)
            continue
        while texts:
            key = texts.pop(0)
            if match := KEY_AND_VALUE.fullmatch(key):
                yield match[1], match[2]
            elif texts and not texts[0].endswith(":") and not is_value(key):
                yield key.rstrip(" :="), texts.pop(0)


def _texts(row: Row) -> list[str]:
    return [" ".join(cell_text(cell).split()) for cell in row.cells if cell != ""]


def _is_spread_out(row: Row) -> bool:
    """Whether the row has words far apart.

    Such words name groups of columns, and are not keys with values.
    """
    places = [place for place, cell in enumerate(row.cells) if cell != ""]
    return len(places) > 2 and places[1] > places[0] + 2 and not _has_key(cell_text(row.cells[places[0]]))


def _has_key(text: str) -> bool:
    return text.endswith(":") or KEY_AND_VALUE.fullmatch(text) is not None


def _without_date(title: str) -> tuple[str, str]:
    if kind_of(title) == "date":
        return "", title
    match = _TITLE_WITH_DATE.fullmatch(title[:200])
    return (match[1], match[2]) if match and kind_of(match[2]) == "date" else (title, "")


def label_blocks(grids: Sequence[Sequence[Grid]], details: list[Details]) -> str:
    """Gives the grids of each block their labels. Returns the layout's name, or "" if no label was found."""
    first = grids[0][0]
    present = _subjects_in(first)
    texts: dict[str, list[str]] = {}
    for key in dict.fromkeys(key for each in details for key in each):
        texts[key] = [each.get(key, "") for each in details]
    keys: dict[str, str] = {}
    for key, values in texts.items():
        if (column := _stated_meaning(key, values)) and column not in present:
            keys.setdefault(column, key)
    if names.DATE not in {*keys, *present} and (key := _varying_date(texts)):
        keys[names.DATE] = key
    unknown = [key for key, values in texts.items() if key not in keys.values() and _may_matter(key, values)]
    if names.ANALYTE not in keys and names.SAMPLE not in keys:
        for key in sorted(texts, key=lambda key: (len(set(texts[key])) < 2, key.casefold() != "name")):
            is_name = key.casefold() == "name" or (key in unknown and (_TITLE in key or _NAME.fullmatch(key)))
            if not is_name or not texts[key][0] or any(map(SECTION.fullmatch, texts[key])):
                continue
            firsts = [each[0] for each in grids]
            if column := subject_of(texts[key], present, firsts, are_names=key.casefold() == "name"):
                keys[column] = key
                break
    subjects = [texts[keys[column]] for column in (names.ANALYTE, names.SAMPLE) if column in keys]
    for key in unknown:
        if key not in keys.values() and not _is_numbering(texts[key], subjects):
            keys.setdefault(names.BLOCK if _TITLE in key else f"{names.BLOCK}: {key}", key)
    if len(grids) == 1 and not {names.ANALYTE, names.SAMPLE} & keys.keys():
        return ""
    for index, of_block in enumerate(grids):
        labels = {column: texts[key][index] for column, key in keys.items()}
        if names.UNIT not in present and (unit := unit_in_heading(labels.get(names.ANALYTE, ""))):
            labels |= {names.ANALYTE: without_unit(labels[names.ANALYTE]), names.UNIT: unit}
        for grid in of_block:
            grid.labels = labels | grid.labels
    if names.ANALYTE in keys and (names.SAMPLE not in keys or len(set(texts[keys[names.ANALYTE]])) > 1):
        return names.ANALYTE_BLOCKS
    return names.SAMPLE_BLOCKS if names.SAMPLE in keys else names.OTHER_BLOCKS * bool(keys)


def _stated_meaning(key: str, values: list[str]) -> str:
    filled = list(filter(None, values))
    if _NOT_OF_THE_DATA.search(key):
        return ""
    if all(kind_of(text) == "date" for text in filled):
        return names.DATE if names_a_date(key) or _MOMENT.search(key) else ""
    if key.casefold() in ("unit", "units", "einheit") and all(map(is_unit, filled)):
        return names.UNIT
    return names.ANALYTE if names_an_analyte(key) else names.SAMPLE if names_a_sample(key) else ""


def _is_numbering(values: list[str], subjects: list[list[str]]) -> bool:
    """Whether the numbers only count the blocks or go with their names. A lot number does neither."""
    if not subjects or not all(map(is_value, filter(None, values))):
        return False
    with_subjects = set(zip(values, *subjects, strict=True))
    return len(set(values)) == len(values) or len(with_subjects) == len(set(zip(*subjects, strict=True)))


def _varying_date(texts: dict[str, list[str]]) -> str:
    """The key of a date that differs between the blocks, whatever its word."""
    for key, values in texts.items():
        filled = set(filter(None, values))
        if len(filled) > 1 and not _NOT_OF_THE_DATA.search(key) and all(kind_of(t) == "date" for t in filled):
            return key
    return ""


def _may_matter(key: str, values: list[str]) -> bool:
    """Whether the line differs between the blocks, and is not a page number or a time of printing."""
    filled = set(filter(None, values))
    varies = len(filled | {values[0]}) > 1
    return varies and not _is_about_the_file(key, filled) and not all(kind_of(t) == "date" for t in filled)


def _is_about_the_file(key: str, values: Iterable[str]) -> bool:
    return bool(_NOT_OF_THE_DATA.search(key)) or (_TITLE in key and all(map(_NOT_OF_THE_DATA.match, values)))


def _subjects_in(grid: Grid) -> set[str]:
    """Which of analyte, sample, date and unit the rows give themselves."""
    found = set(grid.labels)
    elements = sum(names_an_element(without_unit(heading.name)) for heading in grid.headings)
    for place, name, _ in grid.headings:
        cells = [row.cells[place] for row in grid.rows[:_SAMPLE_ROWS] if row.cells[place] != ""]
        words = [cell for cell in cells if isinstance(cell, str) and not is_value(cell)]
        if cells and all(kind_of(cell) == "date" for cell in cells):
            found.add(names.DATE)
        elif names_a_sample(name):
            found.add(names.SAMPLE)
        elif words and (
            names_an_analyte(name) or (len(set(words)) > 1 and all(map(names_an_element, words)))
        ):
            found.add(names.ANALYTE)
        elif words and all(map(is_unit, words)) and has_heading_word(name):
            found.add(names.UNIT)
    return found | ({names.ANALYTE} if elements > 1 else set())


def subject_of(
    labels: Iterable[str], present: set[str], grids: Sequence[Grid], *, are_names: bool = False
) -> str:
    """Whether labels that do not say so name analytes or samples. Empty if nothing shows it.

    `are_names` is for labels after the word “Name”, which a month or a lot would not have.
    """
    distinct = {without_unit(label) for label in labels if label}
    if names.ANALYTE in present:
        return "" if names.SAMPLE in present else names.SAMPLE
    if all(map(names_an_element, distinct)):
        return names.ANALYTE
    controls = sum(_CONTROL.search(label) is not None for label in distinct)
    if are_names and names.SAMPLE in present and 2 * controls <= len(distinct):
        return names.ANALYTE
    if controls:
        return "" if names.SAMPLE in present else names.SAMPLE
    return names.ANALYTE if (len(grids) == 1 and names.SAMPLE in present) or _repeat_their_rows(grids) else ""


def _repeat_their_rows(grids: Sequence[Grid]) -> bool:
    """Whether the blocks repeat the same rows.

    Analytes are measured on the same samples on the same days, but months or lots have different days.
    """

    def identities(grid: Grid) -> set[tuple[Cell, ...]]:
        cells = (row.cells for row in grid.rows[:_SAMPLE_ROWS])
        return {tuple(cell for cell in row if kind_of(cell) in ("date", "text")) for row in cells} - {()}

    first, *others = map(identities, grids[:5])
    return bool(first and others) and all(
        2 * len(first & other) > min(len(first), len(other)) for other in others
    )


def group_subject(labels: Iterable[str], grid: Grid) -> str:
    """Whether the names above groups of columns are analytes or samples."""
    return subject_of(labels, _subjects_in(grid), [grid]) or names.ANALYTE
