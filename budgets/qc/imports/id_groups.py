"""Grouping samples' IDs by their pattern, and proposing a rule for each group."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

from budgets.qc.imports.analyte_names import row_labels
from budgets.qc.imports.levels import Level, levels_of
from budgets.qc.imports.mapped import Mapped
from budgets.qc.imports.rules import IGNORE, MAX_RULES, Rule, Use, folded, id_role

_NUMBERS = re.compile(r"(\d+)")
_RUNNING = re.compile(r"\*(?:[\W_]*\*)*")
_AFFIXES = (
    re.compile(r"(?P<id>.*[^\W_])(?P<affix>[ _/.-]*\([^\W\d]+\)|[ _/.-]+[^\W\d]+\.?|(?<=\d)[^\W\d]+)"),
    re.compile(r"(?P<affix>[^\W\d_]+[ _/.:-]+)(?P<id>.+)"),
)
_DUPLICATE = re.compile(r"dup\w*|d|dp|dbl|db|doppel\w*|rep|repeat|replicate|r|wdh|wh|bis|ld|b")
_SPIKE = re.compile(r"msd?|sp|spk|spiked?|lfm|dot\w*|dope")
_NOTHING = re.compile(
    r"\b(\w*blanks?|blk|blind\w*|blanco?|bl|[ic]cb|mb|lrb|rinse|wash|zero|cal|calib\w*|drift)\b"
)
_MATERIAL = re.compile(r"\b([csez]?rm|mrc|bcr|nist|irmm|lgc|cert\w*|ref|reference|referenz\w*|tmda|slrs)\b")
_CONTROL = re.compile(
    r"\b([aeil]?qc\w*|\w*kontroll\w*|control\w*|ctrl|check|chk|lcs|lfb|[ic]cv|cq|qk|level)\b"
)
_STANDARD = re.compile(r"\b(std|standard|etalon|patron)\b")
_MOST_LEVELS = 8
_ANALYTES_ASKED = 5


class IdGroup(NamedTuple):
    """`match` is the pattern of its IDs, with a star for each running number."""

    match: str
    rows: list[int]


def stem(sample: str) -> str:
    """“QC-LOW *” from “QC-LOW 0412”."""
    return _RUNNING.sub("*", _NUMBERS.sub("*", " ".join(sample.split())))


def groups_of(ids: Sequence[str], rows: Iterable[int]) -> list[IdGroup]:
    """Largest first. A group whose rows share one ID keeps it whole."""
    groups = defaultdict(list)
    for row in rows:
        groups[folded(stem(ids[row]))].append(row)
    found = [IdGroup(_shared_start(ids, own), own) for own in groups.values()]
    return sorted(found, key=lambda group: -len(group.rows))


def _shared_start(ids: Sequence[str], rows: list[int]) -> str:
    first = ids[rows[0]]
    if all(ids[row] == first for row in rows):
        return first
    start = re.match(r"\d+[\W_]+(?=\d)", first)
    is_shared = start and all(ids[row].startswith(start[0]) for row in rows)
    return (start[0] if start and is_shared else "") + stem(first)


def needs_rules(mapped: Mapped, rules: Sequence[Rule]) -> bool:
    """Whether only the IDs say which row is which. Names that simply recur need no rule."""
    others = {"sample_type", "control"} - {id_role(mapped.columns)}
    if any(len(set(mapped.texts(role))) > 1 for role in others):
        return False
    ids = _ids(mapped)
    stored = [rule for rule in rules if rule.use != IGNORE]
    some_run = len(set(ids)) > len(stored) and len({folded(stem(sample)) for sample in set(ids)}) > 1
    return bool(stored) and some_run


def propose_rules(mapped: Mapped, rows: Sequence[int] | None = None) -> list[Rule]:
    """For the groups that are recognised by their words, or by results that recur at one level."""
    ids, results = _ids(mapped), _Results(mapped)
    rows = range(len(ids)) if rows is None else rows
    rules = list(_affix_rules(ids, rows, has_amounts="added" in mapped))
    rest = [
        row for row in rows if ids[row] and not any(rule.pattern.match(folded(ids[row])) for rule in rules)
    ]
    others = []
    for group in groups_of(ids, rest):
        words = " ".join(re.findall(r"[^\W\d_]+", folded(group.match)))
        if not (use := use_by_words(words)) and not (len(words) > 1 and results.are_steady(group.rows)):
            continue
        parts = [group.rows] if use == IGNORE else _by_level(ids, group.rows, results)
        for part in parts:
            match = _pattern(ids, part, keeps_numbers=len(parts) > 1 or use == Use.MATERIAL)
            others.append(Rule.of({"match": match, "is": use or Use.CONTROL}))
    # “QC-LOW *” must be tried before “QC*”.
    found = list(dict.fromkeys(others))[:MAX_RULES]
    others = sorted(found, key=lambda rule: -sum(bool(r.pattern.match(folded(rule.match))) for r in found))
    return _named_apart([*rules, *others][:MAX_RULES])


def _ids(mapped: Mapped) -> list[str]:
    return mapped.texts(id_role(mapped.columns) or "sample", 170)


def use_by_words(words: str) -> str:
    if _NOTHING.search(words) and not re.search("check|spike|verif", words):
        return IGNORE
    if _MATERIAL.search(words):
        return Use.MATERIAL
    return Use.CONTROL if _CONTROL.search(words) else IGNORE if _STANDARD.search(words) else ""


def _affix_rules(ids: Sequence[str], rows: Sequence[int], has_amounts: bool) -> Iterator[Rule]:
    """A word before or after another row's ID marks a duplicate or a spike of that sample."""
    known, counts = set(map(folded, ids)), Counter[str]()
    for sample in dict.fromkeys(ids[row] for row in rows):
        for pattern, form in zip(_AFFIXES, ("*{}", "{}*"), strict=True):
            if (parts := pattern.fullmatch(sample)) and folded(parts["id"]) in known:
                counts[form.format(parts["affix"])] += 1
    for match in {folded(match): match for match in counts}.values():
        word = folded(match).strip("* _/.:-()")
        if _DUPLICATE.fullmatch(word):
            yield Rule.of({"match": match, "is": Use.DUPLICATES})
        elif _SPIKE.fullmatch(word):
            yield Rule(match, Use.SPIKES if has_amounts else IGNORE, "Spikes")


def _by_level(ids: Sequence[str], rows: list[int], results: "_Results") -> list[list[int]]:
    """“QC 1” and “QC 2” are two controls if their results differ, and otherwise two runs of one."""
    numbers = {row: _NUMBERS.findall(ids[row]) for row in rows}
    for place in range(min(map(len, numbers.values()))):
        keys = {row: own[place] for row, own in numbers.items()}
        distinct = list(dict.fromkeys(keys.values()))
        if 1 < len(distinct) <= _MOST_LEVELS and results.differ(keys):
            return [[row for row in rows if keys[row] == number] for number in distinct]
    return [rows]


def _pattern(ids: Sequence[str], rows: list[int], keeps_numbers: bool) -> str:
    """A long number is taken for a date or a run, even if this file has only one."""
    pieces = [_NUMBERS.split(" ".join(sample.split())) for sample in dict.fromkeys(ids[row] for row in rows)]
    pattern, has_number = list(pieces[0]), False
    for place in range(1, len(pattern), 2):
        is_constant = all(own[place : place + 1] == [pattern[place]] for own in pieces)
        is_in_a_date = re.fullmatch(r"[-./:]", pattern[place + 1]) and len(pattern[place]) > 1
        is_in_a_date = is_in_a_date or (
            place > 1 and pattern[place - 2] == "*" and len(pattern[place - 1]) == 1
        )
        is_short = len(pattern[place]) <= 2 and not is_in_a_date
        if is_constant and (is_short or (keeps_numbers and not has_number and place > 1 - bool(pattern[0]))):
            has_number = True
        else:
            pattern[place] = "*"
    return _RUNNING.sub("*", "".join(pattern))


def _named_apart(rules: list[Rule]) -> list[Rule]:
    """“QC *” and “QC-*” are one control, unless they are of different sample types."""
    uses: dict[str, str] = {}
    return [
        rule
        if uses.setdefault(rule.name.casefold(), rule.use) == rule.use
        else Rule(rule.match, rule.use, rule.match)
        for rule in rules
    ]


class _Results:
    """The values of the first few analytes, by row."""

    def __init__(self, mapped: Mapped) -> None:
        columns = mapped.columns.get("analyte_value") or mapped.columns.get("value", [])[:1]
        self.columns = [column.values for column in columns if column.type == "number"][:_ANALYTES_ASKED]
        self.analytes = row_labels(mapped)

    def levels(self, keys: Mapping[int, object]) -> Iterator[list[Level]]:
        by_analyte = defaultdict(list)
        for row in keys:
            by_analyte[self.analytes[row]].append(row)
        for values in self.columns:
            for rows in list(by_analyte.values())[:_ANALYTES_ASKED]:
                if rows := [row for row in rows if values[row] is not None]:
                    yield levels_of((keys[row] for row in rows), (values[row] for row in rows))

    def differ(self, keys: Mapping[int, object]) -> bool:
        def has_a_gap(levels: list[Level]) -> bool:
            dof = sum(level.dof for level in levels)
            for low, high in pairwise(levels):
                s = sqrt((low.squares + high.squares) / max(low.dof + high.dof, 1))
                gap, size = high.centre - low.centre, max(abs(low.centre), abs(high.centre))
                if gap > max(4 * s, (0.12 if dof > 3 else 0.3) * size):
                    return True
            return False

        verdicts = [has_a_gap(levels) for levels in self.levels(keys)]
        return 2 * sum(verdicts) >= max(len(verdicts), 1)

    def are_steady(self, rows: list[int]) -> bool:
        """Whether they scatter no more than a control does."""
        found = [
            levels[0] for levels in self.levels(dict.fromkeys(rows, "")) if levels and levels[0].dof >= 2
        ]
        steady = [sqrt(each.squares / each.dof) < 0.15 * abs(each.centre) for each in found]
        return 2 * sum(steady) > len(steady)
