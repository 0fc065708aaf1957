"""Saving how an export was read, finding that again, and saying what has changed since."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from budgets.models import ImportProfile
from budgets.qc.imports.analyte_names import all_labels
from budgets.qc.imports.concerns.checks import lasting
from budgets.qc.imports.concerns.concern import Concern, listed
from budgets.qc.imports.id_groups import propose_rules
from budgets.qc.imports.mapped import Mapped
from budgets.qc.imports.plan import Choices
from budgets.qc.imports.results import REMEMBERED
from budgets.qc.imports.roles import SPLITTING
from budgets.qc.imports.rules import IGNORE, Rule, SortedRows, Use
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.refusal import Refusal
from labmu.tables import Ambiguity, ReadOptions, Table, read_table
from labmu.tables.layouts.names import STATISTIC_ROWS, described

CHANGED = "changed"
_MOST_QUESTIONS = 5


def rules_of(profile: ImportProfile | None) -> list[Rule]:
    return [Rule.of(rule) for rule in profile.rules] if profile else []


def save_profile(
    name: str,
    used_for: str,
    mapped: Mapped,
    mapping: Mapping[str, str],
    rules: Sequence[Rule],
    options: Mapping[str, Any],
    by: Actor,
) -> ImportProfile:
    """It replaces the profile of that name."""
    profile = ImportProfile(name=" ".join(name.split()), used_for=used_for)
    profile = profile.namesake() or profile
    if profile.used_for != used_for:
        message = f"The profile “{profile}” is for another use: {profile.get_used_for_display().lower()}."
        raise Refusal("save_profile", f"{message} Give this one another name.")
    profile.layouts, profile.analytes = _layouts(mapped.table), _analytes(mapped)
    profile.mapping = {column.name: mapping.get(column.name, "") for column in mapped.table.columns}
    profile.rules = [rule.as_json() for rule in rules]
    kept = {**options, "accept": lasting(options.get("accept", ()))}
    profile.options = {key: value for key, value in kept.items() if _is_stated(value)}
    return trail.save(profile, by)


def _is_stated(value: object) -> bool:
    """0 is an answer too, as the row of the headings or the uncertainty of a spike."""
    return bool(value) or type(value) in (int, float)


def save_series_profile(
    name: str,
    table: Table,
    mapping: Mapping[str, str],
    choices: Choices,
    answers: Mapping[str, Any],
    by: Actor,
) -> ImportProfile:
    """The series' name is kept, so that a file called “2026-12.csv” fills the same series as the last one."""
    options = {key: getattr(choices, key) for key in (*REMEMBERED, "kind", "name", "recoveries")}
    if choices.series and not SPLITTING & set(mapping.values()) and not choices.rules:
        options["name"] = choices.series.name
    cells, used_for = Mapped(table, mapping, choices.kind), ImportProfile.UsedFor.SERIES
    return save_profile(name, used_for, cells, mapping, choices.rules, {**answers, **options}, by)


def fitting_profile(content: bytes | str, profiles: Sequence[ImportProfile]) -> ImportProfile | None:
    """The one profile that has exactly this file's columns."""
    headings: dict[ReadOptions, set[str]] = {}
    fitting = []
    for profile in profiles:
        options = ReadOptions(
            header_row=profile.options.get("header_row"), layout=profile.options.get("layout", "auto")
        )
        if options not in headings:
            headings[options] = _headings(content, options, profile.options)
        if headings[options] == set(profile.mapping):
            fitting.append(profile)
    return fitting[0] if len(fitting) == 1 else None


def _headings(content: bytes | str, options: ReadOptions, answers: Mapping[str, Any]) -> set[str]:
    """Any answer will do, since only the names are wanted."""
    for _ in range(_MOST_QUESTIONS):
        try:
            return {column.name for column in read_table(content, options).columns}
        except Ambiguity as unclear:
            for question in unclear.questions:
                offered = dict(question.choices)
                answer = answers.get(question.option)
                chosen: Any = {question.option: answer if answer in offered else next(iter(offered))}
                options = replace(options, **chosen)
        except Refusal:
            break
    return set()


def changes_since(profile: ImportProfile | None, mapped: Mapped, rows: SortedRows | None) -> list[Concern]:
    """One concern that lists them all, or none if the file fits."""
    changes = [*_of_columns(profile, mapped), *_of_rows(mapped, rows)] if profile else []
    if not changes:
        return []
    message = (
        f"This file differs from the one that the profile “{profile}” was saved with. {' '.join(changes)}"
    )
    remedy = "Check the columns and the rules."
    return [Concern(CHANGED, "", message, remedy, "profile", is_proven=True)]


def new_analytes(profile: ImportProfile | None, mapped: Mapped) -> list[str]:
    """A warning only: each gets its own series, so no stored number is the worse for it."""
    before = set(map(str.casefold, profile.analytes)) if profile else set()
    new = [label for label in _analytes(mapped) if label.casefold() not in before]
    return (
        [f"The profile “{profile}” does not know these analytes yet: {listed(new, 6)}."]
        if before and new
        else []
    )


def _of_columns(profile: ImportProfile, mapped: Mapped) -> Iterator[str]:
    if (layouts := _layouts(mapped.table)) != profile.layouts:
        yield f"Its layout was {described(profile.layouts)}, and is now {described(layouts)}."
    names = [column.name for column in mapped.table.columns]
    if missing := [name for name, role in profile.mapping.items() if role and name not in names]:
        yield f"Missing columns: {listed(missing, 6)}."
    if new := [name for name in names if name not in profile.mapping]:
        yield f"New columns: {listed(new, 6)}."


def _of_rows(mapped: Mapped, rows: SortedRows | None) -> Iterator[str]:
    if not rows:
        return
    # A month may pass with no duplicate or reference material, but not without its controls.
    controls = (Use.CONTROL, Use.CERTIFIED_CONTROL)
    if idle := [name for name, (use, own) in rows.by_name().items() if use in controls and not own]:
        yield f"No row is found for {listed(idle, 6)}."
    unmatched = [rule for rule in propose_rules(mapped, rows.unmatched) if rule.use != IGNORE]
    if unmatched:
        yield f"No rule matches {listed((rule.match for rule in unmatched), 6)}, which look like QC samples."


def _layouts(table: Table) -> list[str]:
    """Rows of statistics come and go with the number of replicates."""
    return sorted(name for name in table.layouts if name != STATISTIC_ROWS)


def _analytes(mapped: Mapped) -> list[str]:
    return [label for label in all_labels(mapped) if label]
