"""A name above each group of columns, as when an analyte stands above its counts, concentration and RSD."""

import re
from collections import Counter
from typing import NamedTuple

from labmu.tables.elements import element_line
from labmu.tables.layouts.grid import Heading
from labmu.tables.layouts.heading_rows import HeadingRows
from labmu.tables.layouts.names import UNIT
from labmu.tables.units import unit_in_heading, without_unit
from labmu.tables.vocabulary import (
    is_heading_word,
    names_a_quantity,
    names_a_result,
    names_a_sample,
    names_a_signal,
    names_an_analyte,
)

_SECTION = re.compile(r" (?:Results|Method)$")  # MassHunter gives each compound these two groups
_SAMPLES = ("sample", "level", "probe")
_NUMBERED = re.compile(r"(\D*?)\W*\d+")
_RESULT = "Result"

_Columns = dict[str, list[Heading]]


class Groups(NamedTuple):
    """`shared` are the columns that hold for every group, such as the sample and the date."""

    shared: tuple[Heading, ...]
    by_label: dict[str, tuple[Heading, ...]]
    left_out: list[str]


def column_groups(rows: HeadingRows) -> Groups | None:
    """The groups of columns, or None if the headings do not have this layout."""
    pairs = [(upper, rows.names) for upper in rows.upper] + [(rows.names, lower) for lower in rows.lower]
    for labels, names in pairs:
        if _quantities(labels, rows) > _quantities(names, rows):
            labels, names = names, _spread(labels, under=names, numbers=rows.numbers)
        if groups := _grouped(labels, names, rows):
            return groups
    return _with_unit_columns(rows)


def _quantities(texts: list[str], rows: HeadingRows) -> float:
    """The share of the words above numbers that say what kind of number it is."""
    words = [texts[place] for place in rows.numbers if texts[place]]
    return sum(map(names_a_quantity, words)) / max(len(words), 1)


def _spread(texts: list[str], under: list[str], numbers: set[int]) -> list[str]:
    """A merged cell's text belongs to each column that it spans."""
    spread = list(texts)
    for place in range(1, len(texts)):
        if not spread[place] and under[place] and {place - 1, place} <= numbers:
            spread[place] = spread[place - 1]
    return spread


def _grouped(labels: list[str], names: list[str], rows: HeadingRows) -> Groups | None:
    owners = _owners([_SECTION.sub("", label) for label in labels], names)
    columns: _Columns = {}
    for place, (owner, name) in enumerate(zip(owners, names, strict=True)):
        if owner and (name or place in rows.unit_columns) and place in rows.numbers | rows.unit_columns:
            unit = rows.units[place] or (names_a_result(name) and unit_in_heading(owner)) or ""
            columns.setdefault(owner, []).append(Heading(place, name or UNIT, unit))
    kept = _with_results(columns, labels, rows)
    if not kept or any(map(_is_no_subject, kept)):
        return None
    # Words that each group repeats, such as its flags, belong to the group.
    for place, (owner, name) in enumerate(zip(owners, names, strict=True)):
        if owner in kept and name and names.count(name) > 1 and all(h.place != place for h in kept[owner]):
            kept[owner].append(Heading(place, name))
    first = min(heading.place for own in kept.values() for heading in own)
    left_out = [
        label
        for label, own in columns.items()
        if label not in kept and own[0].place > first and _is_side_group(own, names)
    ]
    taken = {h.place for own in kept.values() for h in own}
    taken |= {
        place
        for place, owner in enumerate(owners)
        if owner in left_out and (place in rows.numbers or names.count(names[place]) > 1)
    }
    shared = tuple(
        Heading(place, _shared_name(place, labels, owners, names), rows.units[place])
        for place in range(rows.width)
        if place not in taken
    )
    by_label = {without_unit(label): tuple(sorted(own)) for label, own in kept.items()}
    return Groups(shared, by_label, left_out) if len(by_label) == len(kept) else None


def _with_results(columns: _Columns, labels: list[str], rows: HeadingRows) -> _Columns:
    """The groups that hold results, unlike those of an internal standard or a qualifier ion."""
    keys = {label: {without_unit(h.name).casefold() for h in own} for label, own in columns.items()}
    counts = Counter(key for own in keys.values() for key in own)
    repeated = {key for key, count in counts.items() if count > 1}
    results = {key for key in counts if names_a_result(key)}
    sections = {_SECTION.sub("", label) for label in labels if _SECTION.search(label)}
    evident = [label for label in columns if label in sections or element_line(without_unit(label))]
    wanted = results & repeated or {key for label in evident for key in keys[label] & results} or repeated
    if wanted:
        return {label: own for label, own in columns.items() if keys[label] & wanted}
    return {label: own for label, own in columns.items() if _is_lone_group(label, own, labels, rows)}


def _is_lone_group(label: str, own: list[Heading], labels: list[str], rows: HeadingRows) -> bool:
    """Whether one name stands above the first of several kinds of number.

    A title, in contrast, may stand anywhere.
    """
    start = own[0].place
    is_evident = element_line(label) is not None or labels.count(label) == len(own)
    return (
        start > 0
        and start - 1 not in rows.numbers
        and labels[start] == label
        and set(labels[start:]) <= {label, ""}
        and len(own) > 1
        and (is_evident or any(names_a_quantity(heading.name) for heading in own))
        and not any(map(names_an_analyte, rows.names))
    )


def _is_side_group(own: list[Heading], names: list[str]) -> bool:
    """Whether the columns are a group of their own, and not more columns about the sample.

    Such a group repeats the names of other groups, or begins with a signal.
    """
    repeats = all(names.count(names[heading.place]) > 1 for heading in own)
    return repeats or names_a_signal(own[0].name) or (len(own) > 1 and names_a_quantity(own[0].name))


def _shared_name(place: int, labels: list[str], owners: list[str], names: list[str]) -> str:
    """“Name” under “Sample” is the sample's name. A label above named columns is no column's name."""
    owner, name = owners[place], names[place]
    if name:
        full = f"{owner} {name}"
        return full if names_a_sample(full) and not names_a_sample(name) else name
    is_group = any(other and owner == above for above, other in zip(owners, names, strict=True))
    return "" if is_group else labels[place]


def _owners(labels: list[str], names: list[str]) -> list[str]:
    """The label of each column. It stands above the group's first column, or above any one of them."""
    owners = list(labels)
    for place in range(1, len(labels)):
        owners[place] = labels[place] or owners[place - 1]
    stems = [without_unit(name) for name in names]
    start = next((place for place, stem in enumerate(stems) if stem and stems.count(stem) > 1), len(stems))
    starts = [place for place in range(start, len(stems)) if stems[place] == stems[start]]
    if len(starts) > 1:
        spans = list(zip(starts, [*starts[1:], 2 * starts[-1] - starts[-2]], strict=True))
        within = [[label for label in labels[begin:end] if label] for begin, end in spans]
        if all(len(found) == 1 for found in within):
            for (begin, end), (label,) in zip(spans, within, strict=True):
                owners[begin:end] = [label] * len(owners[begin:end])
    return owners


def _is_no_subject(label: str) -> bool:
    """Whether the label names neither an analyte nor a sample, like “Rep 1” and “Day 2”."""
    stem = match[1] if (match := _NUMBERED.fullmatch(label)) else label
    return not stem or names_a_quantity(stem) or (is_heading_word(stem) and stem.casefold() not in _SAMPLES)


def _with_unit_columns(rows: HeadingRows) -> Groups | None:
    """One row of analytes, each followed by a column for its unit."""
    places = [
        place
        for place in sorted(rows.numbers)
        if place + 1 in rows.unit_columns
        and rows.names[place + 1].casefold() in ("", "unit", "units", "einheit")
    ]
    labels = [rows.names[place] for place in places]
    if len(places) < 2 or len(set(labels)) < len(labels) or any(map(_is_no_subject, labels)):
        return None
    taken = {*places, *(place + 1 for place in places)}
    shared = tuple(heading for heading in rows.headings() if heading.place not in taken)
    by_label: dict[str, tuple[Heading, ...]] = {
        rows.names[place]: (Heading(place, _RESULT), Heading(place + 1, UNIT)) for place in places
    }
    return Groups(shared, by_label, [])
