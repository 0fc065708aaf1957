"""The evaluated budget that each check receives, and the list in which the checks register."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from labmu.metrology.findings import Finding, Severity, listed
from labmu.metrology.top_down.budget import RangeBudget
from labmu.metrology.top_down.document import TopDownDocument
from labmu.metrology.top_down.estimate import Basis, written
from labmu.metrology.top_down.lines import Line
from labmu.metrology.top_down.provenance import DataSet
from labmu.metrology.top_down.result import Curve, SourceResult, TopDownFinding

Kind = TypeVar("Kind")
MOST_NAMED = 5


@dataclass(frozen=True)
class Evaluated:
    document: TopDownDocument
    budgets: list[RangeBudget]
    sources: list[SourceResult]
    curve: Curve | None

    def where(self, budget: RangeBudget) -> str:
        """Words, with a leading space, that tell one range from the others."""
        if len(self.budgets) == 1:
            return ""
        if self.document.discipline == "colony-counts":
            return f" in the range {self.document.counts_in(budget.part)}"
        bounds = {"from": budget.part.start, "to": budget.part.to}
        if words := " ".join(f"{word} {x:.10g}" for word, x in bounds.items() if x is not None):
            return f" in the range {words}"
        return f" in range {next(i for i, other in enumerate(self.budgets, 1) if other is budget)}"

    def path(self, of: RangeBudget | Line, key: str = "") -> str:
        """Where a range or a line is in the document, or that key of it."""
        return f"{self._paths[id(of)]}.{key}".rstrip(".")

    @cached_property
    def _paths(self) -> dict[int, str]:
        paths = {}
        for i, budget in enumerate(self.budgets):
            paths[id(budget)] = f"ranges.{i}"
            paths |= {id(line): f"ranges.{i}.components.{j}" for j, line in enumerate(budget.lines)}
        return paths

    def figure(self, value: float, basis: Basis, digits: int = 2) -> str:
        return written(value, basis, self.document.unit, digits)

    def lines(self, kind: type[Kind]) -> Iterator[tuple[Kind, Line, str]]:
        """The components of a kind that count, each with its line and name. Repeats come once."""
        seen = []
        for budget in self.budgets:
            for line in budget.lines:
                if line.counts and isinstance(line.component, kind) and line.component not in seen:
                    seen.append(line.component)
                    yield line.component, line, f"“{line.name}”{self.where(budget)}"

    @cached_property
    def data_sets(self) -> list[tuple[DataSet, Line, RangeBudget]]:
        """Each data set once, even if it serves as both control and material, or in several ranges."""
        found: dict[object, tuple[DataSet, Line, RangeBudget]] = {}
        lines = [(line, budget) for budget in self.budgets for line in budget.lines]
        for line, budget in sorted(lines, key=lambda x: (not x[0].counts, x[0].role != "precision")):
            for i, data in enumerate(line.component.data_sets(line.name)):
                data = replace(data, name=data.name + self.where(budget), path=self.path(line, data.path))
                key = tuple(data.values) or (line, i)
                first = found.setdefault(key, (data, line, budget))[0]
                if first is not data:
                    left_out = first.left_out if len(first.left_out) >= len(data.left_out) else data.left_out
                    merged = replace(first, context=first.context or data.context, left_out=left_out)
                    found[key] = (merged, *found[key][1:])
        return list(found.values())


Check = Callable[[Evaluated], Iterable[Finding]]
CHECKS: list[Check] = []


def check(function: Check) -> Check:
    CHECKS.append(function)
    return function


def finding(code: str, severity: Severity, clause: str, message: str, remedy: str, *fields: str) -> Finding:
    return TopDownFinding(
        code=code, severity=severity, message=message, clause=clause, remedy=remedy, fields=fields
    )


def some(names: list[str]) -> str:
    more = len(names) - MOST_NAMED
    return listed([*names[:MOST_NAMED], f"{more:,} more"] if more > 0 else names)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def dominates(line: Line, budget: RangeBudget) -> bool:
    return line.included and line.contribution**2 >= budget.result.u**2 / 2
