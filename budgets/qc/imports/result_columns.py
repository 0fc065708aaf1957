"""Telling the columns of results from the other numbers that an instrument writes beside them."""

import re
from itertools import pairwise

from budgets.models import Series
from budgets.qc.imports.analyte_names import label_of
from budgets.qc.imports.roles import ROLES, heading_words, roles_for
from labmu.tables import Column
from labmu.tables.elements import names_an_element
from labmu.tables.vocabulary import names_a_result, names_a_signal

_RECOVERY = re.compile(r"recover|wiederfind|recouvr|recuper")
_NO_RESULT = re.compile(
    r"^(n|no|nr|num|number|index|row|s|sd|u|z|en|cv|rsd|min|max|r|d)$|\b(id|no|nr|lo[dq]|[ul][cwa]l|rpd|sd)\b"
    r"|mean|average|mittel|moyenne|\bmedia|promedio|diff|range|spannweite|limit|grenz|target|soll|nominal"
    r"|expected|\btrue|score|bias|dilution|verdunn|uncert|unsicher|incert|deviation|abweich|\b(rsd|cv)\b"
)
# These are results only in a table that has nothing else, such as a balance's daily check.
_BOOKKEEPING = re.compile(
    r"\b(cup|vial|tube|rack|tray|well|pos|position|loc|seq|sequence|order|inj|injection|dil|df|factor|faktor"
    r"|weight|wt|wgt|einwaage|vol|volume|volumen|wavelength|time|zeit|channel|replicates|reps|level|temp)\b"
)
_ALSO_STATISTICS = ("S", "U", "N")  # they are elements only beside other elements
_BESIDE_A_SIGNAL = re.compile(r"peak|net|raw|corr\w*|mean|avg|total|time|is|\d+")
_MEAN = re.compile(r"\b(mean|avg|average|mittel\w*|moyenne)\b")
_FINAL = re.compile(r"\b(final|reported|corr|corrected|calculated|samp|sample|actual)\b")
_LETTERED = (list("abcdef"), ["i", "ii", "iii", "iv", "v"])
_INTERNAL_STANDARD = re.compile(r"\b(istd|internal standard)\b|\(is\)", re.IGNORECASE)
_PRELIMINARY = re.compile(r"\b(raw|calib|soln|solution|reading|std|standard|exp|theor\w*)\b")
_REPLICATE = re.compile(r"^(rep|dup|wdh|wiederholung)(?!ort)|\d$|^([ab]|first|second|original)$")
_NUMBERING = re.compile(r"(rep(licate?|lica|etition)?|wdh|wiederholung)( no| nr| number)?")
_SECOND_OF_ITS_NAME = re.compile(r" \(column \d+\)$")


def result_roles(numbers: list[Column], kind: str, long: bool) -> dict[str, str]:
    """`long` says that a column names each row's analyte."""
    columns = candidates(numbers, kind, long)
    if "analyte_value" not in roles_for(kind):
        return {column.name: "value" for column in best_first(columns)[:1]}
    if counted := _counted_columns(numbers, kind):
        return {column.name: "value" for column in counted}
    if _are_replicates(columns, kind):
        return {column.name: "value" for column in columns}
    if long or len(columns) == 1 or all(map(_says_only_result, columns)):
        return {column.name: "value" for column in best_first(columns)[:1]}
    return {column.name: "analyte_value" for column in columns}


def _counted_columns(numbers: list[Column], kind: str) -> list[Column]:
    """Replicates headed “A, B, C” or “I, II”, or “Result 1, Result 2” beside their final result."""
    for letters in _LETTERED:
        lettered = [column for column in numbers if heading_words(column) in letters]
        if len(lettered) > 1 and list(map(heading_words, lettered)) == letters[: len(lettered)]:
            return lettered
    numbered = [c for c in numbers if _says_only_result(c) and heading_words(c)[-1].isdigit()]
    stems = {heading_words(column).rstrip("0123456789") for column in numbered}
    are_replicates = kind == Series.Kind.REPLICATES and len(numbered) > 1 and len(stems) == 1
    return (
        numbered if are_replicates and not any(_SECOND_OF_ITS_NAME.search(c.name) for c in numbered) else []
    )


def candidates(numbers: list[Column], kind: str, long: bool) -> list[Column]:
    """The columns that may hold results."""
    numbers = [column for column in numbers if not is_empty(column)] or numbers
    numbers = [column for column in numbers if not _is_known_beforehand(column)] or numbers
    symbols = _ALSO_STATISTICS if sum(map(_is_element, numbers)) > 1 else ()
    columns = [
        column
        for column in numbers
        if _is_element(column)
        or label_of(column) in symbols
        or not (_is_no_result(column) or _numbers_the_rows(column))
    ]
    columns = [
        c for c in columns if not _BOOKKEEPING.search(heading_words(c)) or says_it_is_a_result(c)
    ] or columns
    if not any(map(says_it_is_a_result, columns)) and (long or len(columns) < 2):
        # “Mean conc.” is the result where there are no single ones.
        columns = [c for c in numbers if _is_mean_result(c)] or columns
    columns = columns or [column for column in numbers if len(numbers) == 1]
    named = [column for column in columns if says_it_is_a_result(column)]
    recoveries = [column for column in named if holds_recoveries(column)]
    if kind == Series.Kind.RECOVERY and recoveries:
        return recoveries
    named = [column for column in named if column not in recoveries] or named
    if pure := [column for column in named if _says_only_result(column)]:
        return [column for column in named if _stands_beside(column, pure, long)]
    others = [c for c in columns if c not in named and not is_signal(c)]
    if named and (
        long or len(others) <= len(named) or any(_REPLICATE.search(heading_words(c)) for c in named)
    ):
        return named
    # “pH value” among “Fat” and “Protein” is one analyte of three.
    return [column for column in columns if column in named or column in others] or columns


def _is_known_beforehand(column: Column) -> bool:
    """An internal standard, or a nominal concentration that is the same in every row."""
    is_constant = len(column.values) > 2 and len(set(column.values)) == 1 and column.values[0] is not None
    is_nominal = is_constant and re.search(r"\b(actual|std|standard|exp|theor\w*)\b", heading_words(column))
    return bool(is_nominal or _INTERNAL_STANDARD.search(column.name))


def holds_recoveries(column: Column) -> bool:
    words = heading_words(column)
    return bool(_RECOVERY.search(words)) or (words in ("rec", "wfr") and "%" in column.name)


def outranks_by_heading(column: Column, chosen: Column) -> bool:
    """Whether it is headed “Corrected”, or has a concentration’s unit where `chosen` has none."""
    if _is_no_result(column) or is_signal(column) or _BOOKKEEPING.search(heading_words(column)):
        return False
    if re.fullmatch(r"final|reported|corrected", heading_words(column)):
        return not _FINAL.search(heading_words(chosen))
    return not chosen.unit and bool(re.search(r"/|^pp[mbt]$", column.unit or ""))


def _stands_beside(column: Column, pure: list[Column], long: bool) -> bool:
    """“Result 2” and “Duplicate” are replicates of “Result”. “Value1” and “Conc. RSD” are something else."""
    words = heading_words(column)
    plain = {heading_words(each) for each in pure if not heading_words(each)[-1:].isdigit()}
    if column in pure:
        return (
            not plain
            or re.sub(r" ?\d+$", "", words) in plain
            or bool(_SECOND_OF_ITS_NAME.search(column.name))
        )
    return not _is_intensity(column) and (not long or bool(_REPLICATE.search(words)))


def best_first(columns: list[Column]) -> list[Column]:
    return sorted(columns, key=rank)


def rank(column: Column) -> tuple[bool, ...]:
    """Columns of equal rank are equally likely to be the result."""
    words = heading_words(column)
    has_no_sign = not says_it_is_a_result(column) and column.unit in (None, "%")
    return (
        not _says_only_result(column),
        not _FINAL.search(words),
        bool(_PRELIMINARY.search(words)),
        has_no_sign,
    )


def is_signal(column: Column) -> bool:
    """As “Peak area” is. “Cell count” names an analyte."""
    words = [word for word in heading_words(column).split() if not _BESIDE_A_SIGNAL.fullmatch(word)]
    return bool(words) and all(map(names_a_signal, words)) and not _is_element(column)


def is_empty(column: Column) -> bool:
    return not column.censored and not column.unreadable and all(value is None for value in column.values)


def _are_replicates(columns: list[Column], kind: str) -> bool:
    if any(map(_is_element, columns)):
        return False
    named = [column for column in columns if says_it_is_a_result(column)]
    words = [heading_words(column) for column in columns if not _SECOND_OF_ITS_NAME.search(column.name)]
    numbered = any(_REPLICATE.search(heading_words(c)) for c in named if heading_words(c) in words)
    one_stem = len(words) == len(columns) and len({re.sub(r"\d+$", "", each) for each in words}) == 1
    # “P001” and “PCB 28” are analytes, and “Day 1” and “x1” are not.
    is_counted = all(re.search(r"(?<!\d)[1-9]\d?$|\D$", each) for each in words)
    return numbered or (one_stem and is_counted) or (kind == Series.Kind.REPLICATES and bool(named))


def says_it_is_a_result(column: Column) -> bool:
    is_named = names_a_result(column.name) or holds_recoveries(column)
    return is_named or bool(re.search(ROLES["value"].heading, heading_words(column)))


def _says_only_result(column: Column) -> bool:
    return names_a_result(_SECOND_OF_ITS_NAME.sub("", column.name)) and not _is_element(column)


def _is_element(column: Column) -> bool:
    return label_of(column) not in _ALSO_STATISTICS and names_an_element(label_of(column))


def _is_no_result(column: Column) -> bool:
    return bool(_NO_RESULT.search(heading_words(column)))


def _is_mean_result(column: Column) -> bool:
    words = heading_words(column)
    rest = _MEAN.sub("", words).strip()
    return rest != words and (not rest or names_a_result(rest) or rest in ("lab", "your", "our"))


def _is_intensity(column: Column) -> bool:
    """“Replicates” beside a concentration holds the raw readings. “Replicate 2” holds a result."""
    words = heading_words(column)
    return words in ("replicates", "reps") or names_a_signal(re.sub(r"\brep\w*", "", words))


def _numbers_the_rows(column: Column) -> bool:
    if _NUMBERING.fullmatch(heading_words(column)):
        return all(value is None or value in range(100) for value in column.values[:200])
    values = column.values
    counts = len(values) > 3 and all(value == n for n, value in enumerate(values, 1))
    # The numbering of a block's rows starts again with the next block.
    restarts = column.name.startswith("Column ") and values[0] == 1
    restarts = restarts and all(b in (1, a, (a or 0) + 1) for a, b in pairwise(values))
    return (counts or restarts) and not says_it_is_a_result(column)
