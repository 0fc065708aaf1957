"""The number formats and row heights of an ODS workbook (OpenDocument 1.3 part 3, section 16)."""

import re
from dataclasses import replace
from xml.etree.ElementTree import Element

from labmu.tables.workbooks.number_formats import Digits, NumberFormat, Section, parse_condition
from labmu.tables.workbooks.survey import LEAST_HEIGHT

_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_NUMBER = "{urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0}"
_DATA_STYLES = {f"{_NUMBER}{kind}-style" for kind in ("number", "percentage", "currency", "text")}
_DIGITS = {_NUMBER + kind for kind in ("number", "scientific-number", "fraction", "text-content")}
_LENGTH = re.compile(r"(\d+(?:\.\d*)?|\.\d+)(cm|mm|in|pt|pc|px)")
_POINTS = {"cm": 28.35, "mm": 2.835, "in": 72, "pt": 1, "pc": 12, "px": 0.75}
_MOST_PARENTS = _MOST_MAPS = 10
_LONGEST = 255


class Styles:
    def __init__(self) -> None:
        self.flat_rows: set[str] = set()
        self._data: dict[str, Element] = {}
        self._cells: dict[str, Element] = {}
        self._formats: dict[tuple[str, bool], NumberFormat | None] = {}

    def add(self, root: Element) -> None:
        for style in root.iter():
            name, family = style.get(_STYLE + "name", ""), style.get(_STYLE + "family")
            if style.tag in _DATA_STYLES:
                self._data[name] = style
            elif family == "table-cell" and name:
                self._cells[name] = style
            elif family == "table-row" and any(map(_is_flat, style)):
                self.flat_rows.add(name)

    def number_format(self, name: str, percent: bool) -> NumberFormat | None:
        """The number format of a cell's style, if it changes what a number means.

        The cell itself says if it is a per cent.
        """
        if (name, percent) not in self._formats:
            found = NumberFormat(self._sections(name), percent)
            self._formats[name, percent] = found if percent or found.censors else None
        return self._formats[name, percent]

    def _sections(self, name: str) -> tuple[Section, ...]:
        """Conditional formatting comes first: it puts another cell style in this one's place."""
        sections = []
        for test, other in _maps(self._cells.get(name), "cell-content()"):
            if (condition := parse_condition(test)) and (style := self._data_style(other)) is not None:
                sections.append(replace(_section(style), condition=condition))
        style = self._data_style(name)
        for test, other in _maps(style, "value()"):
            if (condition := parse_condition(test)) and other in self._data:
                sections.append(replace(_section(self._data[other]), condition=condition))
        if style is not None:
            # What is left after the numbers from 0 up is the section for negative ones.
            is_for_negatives = [section.condition for section in sections] == [(">=", 0)]
            sections.append(replace(_section(style), condition=parse_condition("<0" * is_for_negatives)))
        return tuple(sections)

    def _data_style(self, name: str) -> Element | None:
        for _ in range(_MOST_PARENTS):
            if (style := self._cells.get(name)) is None:
                break
            if data := style.get(_STYLE + "data-style-name"):
                return self._data.get(data)
            name = style.get(_STYLE + "parent-style-name", "")
        return None


def _is_flat(properties: Element) -> bool:
    height = _LENGTH.fullmatch(properties.get(_STYLE + "row-height", "")[:40])
    if not height or properties.get(_STYLE + "use-optimal-row-height") == "true":
        return False
    return float(height[1]) * _POINTS[height[2]] < LEAST_HEIGHT


def _maps(style: Element | None, subject: str) -> list[tuple[str, str]]:
    maps = [] if style is None else style.findall(_STYLE + "map")[:_MOST_MAPS]
    return [
        (one.get(_STYLE + "condition", "").removeprefix(subject), one.get(_STYLE + "apply-style-name", ""))
        for one in maps
    ]


def _section(style: Element) -> Section:
    if style.tag == _NUMBER + "text-style":  # its text is put around words, not around numbers
        return Section(None, "", Digits(), "")
    digits, before, after = None, "", ""
    for part in style[:_LONGEST]:
        if part.tag in _DIGITS:
            digits = digits or _digits(part, style.tag == _NUMBER + "percentage-style")
        elif part.tag == _NUMBER + "text" and digits:
            after += part.text or ""
        elif part.tag == _NUMBER + "text":
            before += part.text or ""
    if not (digits or before):
        digits = Digits()
    return Section(None, before[:_LONGEST], digits, after[:_LONGEST])


def _digits(part: Element, percent: bool) -> Digits:
    most = part.get(_NUMBER + "decimal-places")
    thousands = min(len(part.get(_NUMBER + "display-factor", "1").partition(".")[0]) - 1, 30)
    if most is None:
        return Digits(power=2 * percent - thousands)
    least = int(part.get(_NUMBER + "min-decimal-places", most))
    return Digits(least, abs(int(most)), 2 * percent - thousands, part.tag == _NUMBER + "scientific-number")
