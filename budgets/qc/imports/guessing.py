"""Proposing a mapping from the columns' headings and cells."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping

from budgets.models import Series
from budgets.qc.imports.analyte_names import label_of
from budgets.qc.imports.result_columns import holds_recoveries, is_empty, result_roles
from budgets.qc.imports.roles import (
    MATERIALS,
    REPEATABLE,
    ROLES,
    heading_words,
    names_repeatability,
    roles_for,
    stated_divisor,
)
from labmu.tables import Column, Table
from labmu.tables.elements import element_line, names_an_element
from labmu.tables.units import is_unit
from labmu.tables.vocabulary import names_a_result, names_a_sample, names_an_analyte
from labmu.tables.words import Word, word_kind

_FEWEST_PAIRS = 5
_PLAINLY_NAMED = {"analyte": names_an_analyte, "sample": names_a_sample}
_SPIKED = re.compile(r"\b(ms|lfm|spiked?|fortified) (sample )?(result|conc)")
_OWN = re.compile(r"\b(your|our|own|lab|labs?wert|replicates?|repeatability|value|result)\b")
_OF_ALL = re.compile(r"\b(s ?r|between|robust|assigned|participants|labs|all|reprodu\w+|vergleich\w*)\b")


def guess_kind(table: Table) -> str:
    if "assigned" in (found := guess_mapping(table, Series.Kind.PROFICIENCY).values()) and "round" in found:
        return Series.Kind.PROFICIENCY
    if "added" in guess_mapping(table, Series.Kind.SPIKE).values():
        return Series.Kind.SPIKE
    if any(map(holds_recoveries, table.columns)):
        return Series.Kind.RECOVERY
    mapping = guess_mapping(table, Series.Kind.CONTROL)
    wide = [*mapping.values()].count("value") > 1
    return Series.Kind.REPLICATES if wide or _in_pairs(table, mapping) else Series.Kind.CONTROL


def _in_pairs(table: Table, mapping: Mapping[str, str]) -> bool:
    """Whether many samples have two rows each. A laboratory has few controls, and runs each often."""
    cells = {mapping.get(column.name): column.values for column in table.columns}
    names = cells.get("control") or cells.get("sample")
    if not names or "sample_type" in cells:
        return False
    rows = Counter(zip(names, cells.get("analyte") or [None] * len(names), strict=True))
    pairs = [name for (name, _), count in rows.items() if count == 2]
    return len(set(pairs)) >= _FEWEST_PAIRS and 2 * len(pairs) > len(rows)


def guess_mapping(table: Table, kind: str) -> dict[str, str]:
    """From a column's name to its role. A column that is left out is not imported."""
    offered = roles_for(kind)
    fitting, numbers = defaultdict(list), []
    for column in table.columns:
        role = _by_heading(column, offered)
        if role == "value" or (role is None and (column.type == "number" or _holds_results(column))):
            numbers.append(column)
        elif role:
            fitting[role].append(column)
    found = {role: _plainest(role, columns) for role, columns in fitting.items() if role != "unit"}
    taken = {column.name for column in (*found.values(), *numbers)}
    spare = [column for column in table.columns if column.name not in taken]
    _by_cells(found, spare, kind)
    if "line" in found and not ("analyte" in found and _are_lines(found["analyte"], found["line"])):
        numbers.append(found.pop("line"))
    if kind == Series.Kind.SPIKE:
        numbers = _without_the_unspiked(found, numbers)
    results = result_roles(numbers, kind, long="analyte" in found)
    if unit := _unit_column(table, [*fitting["unit"], *filter(holds_units, spare)], results):
        found = {role: column for role, column in found.items() if column is not unit} | {"unit": unit}
    _reconsider(found, kind, results_in_percent=any(c.unit == "%" for c in numbers if c.name in results))
    return {column.name: role for role, column in found.items()} | results


def _without_the_unspiked(found: dict[str, Column], numbers: list[Column]) -> list[Column]:
    """Beside “MS result” (matrix spike), “Sample result” is the result without the spike."""
    spiked = [c for c in numbers if _SPIKED.search(heading_words(c)) and not holds_recoveries(c)]
    plain = [c for c in numbers if re.fullmatch(r"sample (result|conc\w*)", heading_words(c))]
    if spiked and plain:
        found.setdefault("unspiked", plain[0])
    return spiked if spiked and "unspiked" in found else numbers


def mapping_as_before(table: Table, kind: str, before: Mapping[str, str]) -> dict[str, str]:
    return with_new_columns(table, guess_mapping(table, kind), before, roles_for(kind))


def with_new_columns(
    table: Table, guessed: dict[str, str], before: Mapping[str, str], offered: Mapping[str, str]
) -> dict[str, str]:
    """`before` has an earlier table's columns, with "" for those left out. Only new columns are guessed."""
    kept = {c.name: before[c.name] for c in table.columns if before.get(c.name) in offered}
    taken = set(kept.values())
    if not taken & set(REPEATABLE):
        return {name: role for name, role in guessed.items() if role not in taken} | {
            name: role for name, role in kept.items() if guessed.get(name) not in REPEATABLE
        }
    # A new column of a table with a column for each analyte is a new analyte.
    taken = {*taken, "value"} - {"analyte_value"} if "analyte_value" in taken else {*taken, *REPEATABLE}
    return kept | {name: role for name, role in guessed.items() if name not in before and role not in taken}


def names_sample_types(column: Column) -> bool:
    return column.type == "text" and bool(re.search(ROLES["sample_type"].heading, heading_words(column)))


def holds_units(column: Column) -> bool:
    """Single capitals are more often flags or elements than units."""
    texts = _distinct_texts(column)
    units = [text for text in texts if is_unit(text) and ("/" in text or len(text) > 2 or text == "%")]
    return 2 * len(units) > len(texts)


def holds_elements(column: Column) -> bool:
    """Initials and flags such as “B” and “U” are symbols too, so one must have two letters or a line."""
    texts = _distinct_texts(column)
    is_plain = any(map(element_line, texts)) or (len(texts) > 1 and any(len(text) > 1 for text in texts))
    return is_plain and 5 * sum(map(names_an_element, texts)) >= 4 * len(texts)


def _distinct_texts(column: Column) -> set[str]:
    return {text for text in column.values[:2000] if text} if column.type == "text" else set()


def _plainest(role: str, columns: list[Column]) -> Column:
    """“Sample ID” before “Sample position”, and a column with entries before an empty one."""
    is_plain = _PLAINLY_NAMED.get(role, lambda name: True)
    return min(columns, key=lambda c: (is_empty(c), not is_plain(c.name), names_repeatability(c)))


def _by_heading(column: Column, offered: dict[str, str]) -> str | None:
    words = heading_words(column)
    for name, role in ROLES.items():
        if name not in offered or not role.heading:
            continue
        is_plain = column.type == "text" and name in _PLAINLY_NAMED and _PLAINLY_NAMED[name](column.name)
        if (is_plain or re.search(role.heading, words)) and _fits(column, name, words):
            return name
    return None


def _fits(column: Column, name: str, words: str) -> bool:
    if name in ("date", "expiry"):
        return column.type == "date" or (column.type == "text" and words in ("date", "datum", "fecha"))
    if name in ("sample_type", "remark", "unit"):
        return column.type == "text"
    if name == "external_id" and "#" in column.name:  # “ID#” numbers an instrument's peaks
        return False
    if name == "line":  # “Mass” alone may be a result, and “Line” may name the analyte
        return column.type == "number" and _in_range(column)
    if name in ("s_R", "s_R_percent") and _OWN.search(words) and not _OF_ALL.search(words):
        return False
    if ROLES[name].numeric:
        return column.type == "number" or (column.type == "text" and _was_meant_as_numbers(column))
    # “Sample result” and “QC (mg/L)” hold results, whatever else their headings say.
    measured = column.unit or re.search(ROLES["value"].heading, words) or name == "control"
    return column.type != "date" and not (column.type == "number" and measured and name != "external_id")


def _in_range(column: Column) -> bool:
    """Of atomic masses, or of wavelengths in nm."""
    values = set(column.values) - {None}
    return column.unit in (None, "nm") and all(6 <= x <= 900 and (x > 120 or x.is_integer()) for x in values)


def _was_meant_as_numbers(column: Column) -> bool:
    """Such a column is mapped, so that its words are refused and not passed over."""
    texts = [text for text in column.values[:200] if text]
    if texts and re.fullmatch(r"(rep|dup)\w* ?\d+", heading_words(column)):
        return True
    kinds = (Word.CENSORED, Word.ERROR)
    return any(text.lstrip("<>-−")[:1].isdigit() or word_kind(text) in kinds for text in texts)


def _holds_results(column: Column) -> bool:
    """An analyte that was never detected, or never calculated, has no number in its column."""
    texts = _distinct_texts(column)
    limits = [text for text in texts if text[0] in "<>" and text[1:].strip()[:1].isdigit()]
    errors = [text for text in texts if word_kind(text) is Word.ERROR]
    is_element = names_an_element(label_of(column)) and _was_meant_as_numbers(column)
    return bool(texts) and (len(limits + errors) == len(texts) or is_element)


def _by_cells(found: dict[str, Column], spare: list[Column], kind: str) -> None:
    """Roles that no heading names."""
    texts = [column for column in spare if column.type == "text"]
    if dates := [column for column in spare if column.type == "date"]:
        found.setdefault("expiry" if kind == MATERIALS else "date", dates[0])
    if "analyte" in found and is_empty(found["analyte"]):
        del found["analyte"]
    # Beside a column for the sample, a plain “Name” can only be that of the analyte.
    named = [c for c in texts if heading_words(c) == "name" and "sample" in found and _recurs(c, found)]
    if analytes := [*filter(holds_elements, texts), *named]:
        found.setdefault("analyte", analytes[0])
    rest = [column for column in texts if column is not found.get("analyte") and not holds_units(column)]
    if kind == Series.Kind.REPLICATES and rest:
        found.setdefault("sample", rest[0])


def _recurs(column: Column, found: dict[str, Column]) -> bool:
    """Whether a sample has several of its entries."""
    samples = found["sample"].values
    return len({*zip(samples, column.values, strict=True)}) > len(set(samples))


def _are_lines(analytes: Column, lines: Column) -> bool:
    return all(
        element_line(f"{name} {line}") for name, line in {*zip(analytes.values, lines.texts(), strict=True)}
    )


def _unit_column(table: Table, columns: list[Column], results: Mapping[str, str]) -> Column | None:
    """Of several, the one that is named after the result or stands next to it."""
    places = {column.name: place for place, column in enumerate(table.columns)}
    result = next((column for column in table.columns if column.name in results), None)
    if result is None:
        return None

    def of_the_result(column: Column) -> bool:
        subject = re.sub(ROLES["unit"].heading, "", heading_words(column)).strip()
        return not subject or subject in heading_words(result) or names_a_result(subject)

    def distance(column: Column) -> float:
        return abs(places[column.name] - places[result.name] - 0.75)

    own = [column for column in columns if of_the_result(column) and not is_empty(column)]
    unnamed = [
        c for c in columns if not re.search(ROLES["unit"].heading, heading_words(c)) and not result.unit
    ]
    return min(own or unnamed, key=distance, default=None)


def _reconsider(found: dict[str, Column], kind: str, results_in_percent: bool) -> None:
    """What a heading alone does not settle."""
    for role in ("s_R", "sigma_pt"):
        if role in found and found[role].unit == "%" and not results_in_percent:
            found.setdefault(f"{role}_percent", found.pop(role))
    if (u := found.get("u_assigned")) and (
        stated_divisor(u) or (2 if re.search(r"^U(\b|_|x)|95 ?%", u.name) else 1)
    ) > 1:
        found.setdefault("U_assigned", found.pop("u_assigned"))
    if kind == Series.Kind.CONTROL and "sample" in found and "control" not in found and _controls(found):
        found["control"] = found.pop("sample")


def _controls(found: dict[str, Column]) -> bool:
    """Whether the samples' names recur as those of controls do."""
    names = found["sample"].values
    analytes = found["analyte"].values if "analyte" in found else [None] * len(names)
    if "sample_type" not in found:
        recurs = 2 * len(set(zip(names, analytes, strict=True))) <= len(names)
        return recurs and ("analyte" in found or len(set(names)) > 1)
    # Hundreds of routine samples must not hide two levels of control. A duplicate comes twice, on one day.
    days = found["date"].values if "date" in found else [None] * len(names)
    runs = defaultdict(list)
    for type_, name, analyte, day in zip(found["sample_type"].values, names, analytes, days, strict=True):
        if name:
            runs[f"{type_} {name} {analyte}".casefold()].append(str(day)[:10])
    return any(len(dates) > 2 or len(set(dates)) > 1 for dates in runs.values())
