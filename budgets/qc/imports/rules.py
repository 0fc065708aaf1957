"""Rules that tell from a sample's ID what its row is: a control, a duplicate, or nothing to store."""

import fnmatch
import glob
import re
from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

from django.db.models import TextChoices

from budgets.models import Series
from budgets.qc.imports.analyte_names import row_labels
from budgets.qc.imports.mapped import Mapped
from labmu.refusal import Refusal

IGNORE = "ignore"
MAX_RULES = 100
_MOST_DAYS_APART = 31  # a sample of the same ID that is older is another sample


class Use(TextChoices):
    """What the results of one sample type are."""

    CONTROL = "control", "Control sample"
    CERTIFIED_CONTROL = "certified-control", "Control sample that is a reference material"
    DUPLICATES = "duplicates", "Duplicates"
    MATERIAL = "reference-material", "Reference material"
    SPIKES = "spikes", "Spikes, as amounts added and found"
    RECOVERIES = "recoveries", "Spike recoveries, in %"


# The kind of series that holds a use's results.
SERIES_KIND: dict[str, str] = {
    Use.CONTROL: Series.Kind.CONTROL,
    Use.CERTIFIED_CONTROL: Series.Kind.CONTROL,
    Use.DUPLICATES: Series.Kind.REPLICATES,
    Use.MATERIAL: Series.Kind.CONTROL,
    Use.SPIKES: Series.Kind.SPIKE,
    Use.RECOVERIES: Series.Kind.RECOVERY,
}
RULE_USES = [*Use.choices, (IGNORE, "Nothing to store")]


def folded(text: str) -> str:
    return " ".join(text.casefold().split())


@dataclass(frozen=True)
class Rule:
    """In `match`, `*` is any text. `use` is a `Use`, or `IGNORE`."""

    match: str
    use: str
    name: str

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Self:
        match, use = " ".join(given["match"].split()), str(given["is"])
        usual = Use.DUPLICATES.label if use == Use.DUPLICATES else match.replace("*", " ").strip(" -_")
        return cls(match, use, " ".join((given.get("name") or usual or "All results").split()))

    def as_json(self) -> dict[str, str]:
        return {"match": self.match, "is": self.use, "name": self.name}

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        """`fnmatch` takes linear time, however many stars there are."""
        return re.compile(fnmatch.translate("*".join(map(glob.escape, folded(self.match).split("*")))))

    def twin_ids(self, sample: str) -> tuple[str, str]:
        """What the first star matches; and, for a rule such as “26-* DUP”, that with the text before it."""
        start, following, *more = folded(self.match).split("*")
        rest = sample[len(start) :]
        twin = rest[: rest.index(following)] if more and following else rest[: len(rest) - len(following)]
        return twin.strip(" -_"), (start + twin).strip(" -_")


def check_rules(rules: Sequence[Rule]) -> None:
    uses: dict[str, str] = {}
    for number, rule in enumerate(rules):
        if rule.use == Use.DUPLICATES and "*" not in rule.match:
            message = f"The rule “{rule.match}” is for duplicates, so it needs a * for the twin’s ID."
            raise Refusal(f"rules.{number}.match", f"{message} Write it like “* DUP”.")
        if rule.use != IGNORE and uses.setdefault(rule.name.casefold(), rule.use) != rule.use:
            message = f"Two rules are named “{rule.name}”, and are of different sample types."
            raise Refusal(f"rules.{number}.name", f"{message} Give this one another name.")


def id_role(roles: Iterable[str]) -> str | None:
    """The role of the column that rules are tried on."""
    present = set(roles)
    return next((role for role in ("sample", "control", "sample_type") if role in present), None)


@dataclass
class SortedRows:
    """`rows` has the positions that each rule takes. Those of a rule for duplicates include their twins.

    `pairs` gives a duplicate and its twin the label that they share. `single` are duplicates with no twin.
    """

    rules: Sequence[Rule]
    ids: list[str]
    rows: list[list[int]]
    unmatched: list[int] = field(default_factory=list)
    pairs: dict[int, str] = field(default_factory=dict)
    single: list[int] = field(default_factory=list)

    def by_name(self) -> dict[str, tuple[str, list[int]]]:
        """The use and the rows of each series. Rules of one name fill one series."""
        spelling: dict[str, str] = {}
        found: dict[str, tuple[str, list[int]]] = {}
        for rule, rows in zip(self.rules, self.rows, strict=True):
            if rule.use != IGNORE:
                name = spelling.setdefault(rule.name.casefold(), rule.name)
                found[name] = rule.use, sorted({*rows, *found.get(name, ("", []))[1]})
        return found

    def notes(self) -> list[str]:
        lists = {
            "Rows that no rule matches": self.unmatched,
            "Duplicates with no twin in this file": self.single,
        }
        notes = [
            f"{what} are not stored: {len(rows):,}, such as “{self.ids[rows[0]] or '(no ID)'}”."
            for what, rows in lists.items()
            if rows
        ]
        idle = [f"“{name}”" for name, (_, rows) in self.by_name().items() if not rows]
        return notes + [f"No row is found for {', '.join(idle)}."] * bool(idle)

    def warnings(self) -> list[str]:
        """“QC1*” also takes “QC10”, which is seldom meant."""
        found = []
        for rule, rows in zip(self.rules, self.rows, strict=True):
            start = folded(rule.match).partition("*")[0]
            if rule.use not in (IGNORE, Use.DUPLICATES) and start[-1:].isdigit():
                ids = {folded(self.ids[row])[len(start) :][:1].isdigit(): self.ids[row] for row in rows}
                if len(ids) == 2:
                    both = f"The rule “{rule.match}” takes both “{ids[False]}” and “{ids[True]}”."
                    found.append(
                        f"{both} If they are different samples, put a rule for the second before it."
                    )
        return found


def sort_rows(mapped: Mapped, rules: Sequence[Rule]) -> SortedRows:
    """The first rule that matches a row takes it."""
    check_rules(rules)
    if not (role := id_role(mapped.columns)):
        message = "Rules are tried on the sample’s ID, and no column is “Sample or group” (sample)."
        raise Refusal("mapping", f"{message} Choose the column that holds it.")
    found = SortedRows(rules, mapped.texts(role, 170), [[] for _ in rules])
    taker: dict[str, list[int]] = {}
    for row, sample in enumerate(found.ids):
        if sample not in taker:
            text = folded(sample)
            matching = (
                rows for rule, rows in zip(rules, found.rows, strict=True) if rule.pattern.match(text)
            )
            taker[sample] = next(matching, found.unmatched)
        taker[sample].append(row)
    if any(rule.use == Use.DUPLICATES for rule in rules):
        _add_twins(found, mapped)
    return found


def _add_twins(found: SortedRows, mapped: Mapped) -> None:
    """IDs such as “S1” recur every day, so a twin of the duplicate's own day comes first."""
    days = mapped.dates("date")
    tests = list(zip(map(str.casefold, row_labels(mapped)), mapped.texts("method_code"), strict=True))
    places: dict[tuple[object, ...], list[int]] = defaultdict(list)
    for row, sample in enumerate(map(folded, found.ids)):
        places[sample, tests[row], days[row]].append(row)
        places[sample, tests[row]].append(row)

    def place_of_twin(row: int, rule: Rule) -> tuple[object, ...]:
        samples = [sample for sample in rule.twin_ids(folded(found.ids[row])) if sample]
        keys = ((sample, tests[row], *day) for day in ((days[row],), ()) for sample in samples)
        return next((key for key in keys if key in places), ())

    def is_near(row: int, twin: int) -> bool:
        day, other = days[row], days[twin]
        return row != twin and not (day and other and abs((day - other).days) > _MOST_DAYS_APART)

    seen = Counter[tuple[object, ...]]()
    for rule, rows in zip(found.rules, found.rows, strict=True):
        if rule.use != Use.DUPLICATES:
            continue
        by_place = defaultdict(list)
        for row in rows:
            by_place[place_of_twin(row, rule)].append(row)
        by_place.pop((), None)
        twins = {
            row: twin
            for key, own in by_place.items()
            for row, twin in _paired(own, places[key])
            if is_near(row, twin)
        }
        for twin in sorted(set(twins.values()) - found.pairs.keys()):
            label = f"{found.ids[twin]} {days[twin] or ''}".strip()
            seen[label, tests[twin]] += 1
            found.pairs[twin] = label + f" ({seen[label, tests[twin]]})" * (seen[label, tests[twin]] > 1)
        found.pairs |= {row: found.pairs[twin] for row, twin in twins.items()}
        found.single += [row for row in rows if row not in found.pairs]
        rows[:] = sorted({*twins, *twins.values()})
    for rule, rows in zip(found.rules, found.rows, strict=True):
        if rule.use == IGNORE:
            rows[:] = [row for row in rows if row not in found.pairs]
    found.unmatched[:] = [row for row in found.unmatched if row not in found.pairs]


def _paired(duplicates: list[int], originals: list[int]) -> list[tuple[int, int]]:
    """Each duplicate takes the nearest one above it, unless the file lists each duplicate first."""
    if len(duplicates) == len(originals) and duplicates != originals and duplicates[0] < originals[0]:
        return list(zip(duplicates, originals, strict=True))
    above = (originals[max(bisect(originals, row) - 1, 0)] for row in duplicates)
    return [(row, originals[0] if twin == row else twin) for row, twin in zip(duplicates, above, strict=True)]
