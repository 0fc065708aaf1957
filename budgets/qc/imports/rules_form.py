"""The table of rules on an import's page, with the rows that each takes."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.http import QueryDict

from budgets.qc.imports.id_groups import groups_of, needs_rules, propose_rules
from budgets.qc.imports.mapped import Mapped
from budgets.qc.imports.rules import IGNORE, MAX_RULES, RULE_USES, Rule, SortedRows, Use, id_role
from labmu.refusal import Refusal
from labmu.web.forms import digest

_MOST_GROUPS_SHOWN = 10
_LONGEST = 150


@dataclass
class RuleRow:
    """As typed. A row with no `match` is no rule."""

    match: str = ""
    use: str = Use.CONTROL
    name: str = ""
    taken: int | None = None
    example: str = ""

    @property
    def rule(self) -> Rule:
        return Rule.of({"match": self.match, "is": self.use, "name": self.name})


class Unmatched(NamedTuple):
    match: str
    rows: int
    example: str


class RulesEditor:
    """It starts from the `earlier` rules, or else from proposed ones. `uses` are those that can be stored."""

    choices = RULE_USES

    def __init__(
        self,
        sent: QueryDict,
        cells: Mapped,
        earlier: Sequence[Rule],
        uses: Collection[str],
        wanted: bool = False,
    ) -> None:
        self.column = cells.columns[id_role(cells.columns) or ""][0].name
        self.key = digest(self.column)
        self.unmatched: list[Unmatched] = []
        self.unmatched_rows = self.more_groups = 0
        was_asked = sent.get("rules_for") == self.key
        self.was_seen = was_asked and "rule-0-match" in sent
        self.is_proposed = not (self.was_seen or earlier)
        self.is_on = wanted or ("use_rules" in sent if was_asked else bool(earlier))
        self.rows = _rows_in(sent) if self.was_seen else []
        if not self.was_seen and (self.is_on or (uses and not was_asked)):
            rules = earlier or propose_rules(cells)
            self.is_on = self.is_on or (any(rule.use in uses for rule in rules) and needs_rules(cells, rules))
            self.rows = [RuleRow(rule.match, rule.use, rule.name) for rule in rules if self.is_on]
        if (self.rows or self.is_on) and len(self.rows) < MAX_RULES:
            self.rows.append(RuleRow())

    @property
    def filled(self) -> list[RuleRow]:
        return [row for row in self.rows if row.match] if self.is_on else []

    @property
    def rules(self) -> list[Rule]:
        return [row.rule for row in self.filled]

    def check(self) -> None:
        if self.is_on and all(row.use == IGNORE for row in self.filled):
            raise Refusal(
                "rules", "No rule matches any rows to store. Add one, or untick “Sort the rows by their IDs”."
            )
        if long := [row for row in self.filled if max(len(row.match), len(row.name)) > _LONGEST]:
            raise Refusal(
                "rules", f"The rule “{long[0].match[:40]}” is too long. Shorten it to {_LONGEST} characters."
            )

    def show(self, found: SortedRows) -> None:
        for row, taken in zip(self.filled, found.rows, strict=True):
            row.taken = len(taken)
            row.example = ", ".join(list(dict.fromkeys(found.ids[at] for at in taken[:50]))[:2])
        groups = groups_of(found.ids, found.unmatched)
        shown = groups[:_MOST_GROUPS_SHOWN]
        self.unmatched = [Unmatched(each.match, len(each.rows), found.ids[each.rows[0]]) for each in shown]
        self.unmatched_rows, self.more_groups = len(found.unmatched), len(groups) - len(shown)


def _rows_in(sent: QueryDict) -> list[RuleRow]:
    """After the button that was pressed. An emptied row keeps its place while the user types in another."""
    rows = []
    for number in range(MAX_RULES):
        match, use, name = (
            sent.get(f"rule-{number}-{part}", "").replace("\0", "") for part in ("match", "is", "name")
        )
        use = use if use in dict(RULE_USES) else IGNORE
        rows.append(RuleRow(match.strip(), use, name.strip()))
    while rows and not rows[-1].match:
        rows.pop()
    numbers = {str(number): number for number in range(len(rows))}
    if moved := numbers.get(sent.get("rule_up", "")):
        rows[moved - 1], rows[moved] = rows[moved], rows[moved - 1]
    if sent.get("rule_remove") in numbers:
        del rows[numbers[sent.get("rule_remove", "")]]
    if sent.get("rule_add") and len(rows) < MAX_RULES:
        rows.append(RuleRow(sent.get("rule_add", "").replace("\0", "")))
    return rows
