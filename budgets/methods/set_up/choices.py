"""What a user or a program says about one export, and how that becomes or joins the method's plan."""

import copy
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

from budgets.methods.analytes import analytes_of
from budgets.methods.plan.lots import NewLot
from budgets.methods.plan.settings import (
    FED_BY,
    FRACTIONS,
    KIND_OF_SERIES,
    Kind,
    RangeChoice,
    names_for,
    ranges_of,
)
from budgets.models import DataSet, Method, Plan
from budgets.qc.imports.rules import IGNORE, Rule, Use
from labmu.refusal import Refusal

# What a profile keeps for the next export. The plan keeps the rest.
_REMEMBERED = ("name", "code", "matrix", "unit", "u_spike", "group_by_date", "convert_units", "accept")


@dataclass(frozen=True)
class SetUp:
    """Either `rules` or `sample_types` say what each row is. `ranges` or `basis` say how it counts; with
    neither, the method's plan does, or else a proposal.

    `sample_types` gives the use of each type that is imported. `certificates` is a pasted table.
    """

    name: str
    sample_types: Mapping[str, str] = field(default_factory=dict)
    basis: str = ""
    rules: Sequence[Rule] = ()
    ranges: Sequence[RangeChoice] = ()
    code: str = ""
    matrix: str = ""
    unit: str = ""
    certificates: str = ""
    split_by: str | None = None
    matrix_groups: Mapping[str, str] = field(default_factory=dict)
    u_spike: float | None = None
    calibrator_U: float | None = None
    target: float | None = None
    default_U: float | None = None
    new_lots: Sequence[NewLot] = ()
    group_by_date: bool = False
    convert_units: bool = False
    keep_unreadable: bool = False
    add_undated: bool = False
    accept: Sequence[str] = ()
    mapping_is_given: bool = False

    @property
    def uses(self) -> dict[str, str]:
        """By the name of the rule or the sample type."""
        named = {rule.name.casefold(): rule for rule in reversed(self.rules) if rule.use != IGNORE}
        return {rule.name: rule.use for rule in reversed(named.values())} or dict(self.sample_types)

    def name_in_plan(self, name: str) -> str:
        """A sample and its duplicate may be of two sample types, and are one series."""
        uses = {each.casefold(): use for each, use in self.sample_types.items()}
        return str(Use.DUPLICATES.label) if uses.get(name.casefold()) == Use.DUPLICATES else name

    @property
    def plan_uses(self) -> dict[str, str]:
        return {self.name_in_plan(name): use for name, use in self.uses.items()}

    @property
    def given_ranges(self) -> list[RangeChoice]:
        given = list(self.ranges) or [RangeChoice(self.basis, list(self.uses))] * bool(self.basis)
        return [replace(each, uses=list(dict.fromkeys(map(self.name_in_plan, each.uses)))) for each in given]

    @property
    def identity(self) -> tuple[str, ...]:
        return identity_of(self)

    def remembered(self) -> dict[str, Any]:
        """What a profile keeps, as the API takes it."""
        kept = {name: getattr(self, name) for name in _REMEMBERED} | {"sample_types": dict(self.sample_types)}
        return kept | {"basis": self.basis, "ranges": [each.as_json() for each in self.ranges]}

    def as_json(self) -> dict[str, Any]:
        lists = {name: [each.as_json() for each in getattr(self, name)] for name in _LISTS}
        return asdict(self) | lists

    @classmethod
    def of(cls, data: Mapping[str, Any]) -> Self:
        """From `as_json`, a request's body or a profile's options. Other keys are passed over."""
        known: Any = {name: data[name] for name in cls.__dataclass_fields__ if name in data}
        return cls(**known | {name: list(map(kind.of, data.get(name, ()))) for name, kind in _LISTS.items()})

    def check(self) -> None:
        if self.rules and self.sample_types:
            raise Refusal("sample_types", "The rules say what each row is. Leave out this, or the rules.")
        if self.basis and self.ranges:
            raise Refusal(
                "basis", "Give either `basis`, for one range, or `ranges`, each with its own basis."
            )
        if self.certificates.strip() and not names_for(self.uses, Kind.MATERIALS):
            raise Refusal("certificates", "No sample type is a reference material. Say which one is.")


_LISTS: dict[str, Any] = {"rules": Rule, "ranges": RangeChoice, "new_lots": NewLot}


def identity_of(method: Method | Plan | SetUp) -> tuple[str, ...]:
    return method.name.casefold(), method.code.casefold(), method.matrix.casefold()


def stored_plan(identity: tuple[str, ...]) -> Plan | None:
    return next((plan for plan in Plan.objects.all() if identity_of(plan) == identity), None)


def is_another_plans(profile: str, plan: Plan | None) -> bool:
    """Plans share no profile, or a rule that is added for one method would apply to the other."""
    others = Plan.objects.exclude(pk=(plan and plan.pk) or 0).exclude(profile=None)
    return profile.casefold() in map(str.casefold, others.values_list("profile__name", flat=True))


def new_plan(set_up: SetUp, split_by: str) -> Plan:
    plan = Plan(name=set_up.name, code=set_up.code, matrix=set_up.matrix, split_by=split_by)
    plan.uses, plan.matrix_groups = set_up.plan_uses, dict(set_up.matrix_groups)
    plan.ranges = [each.as_json() for each in set_up.given_ranges]
    for name in FRACTIONS:
        setattr(plan, name, getattr(set_up, name))
    return plan


def joined(stored: Plan, set_up: SetUp) -> tuple[Plan, Plan, list[str]]:
    """The plan with this export's new data; the plan by which this export is set up; and notes.

    The two differ where a request gives ranges that the plan does not have. An export never replaces those.
    """
    plan, known = copy.copy(stored), {name.casefold(): name for name in stored.uses}
    for name, use in set_up.plan_uses.items():
        if KIND_OF_SERIES[was := stored.uses.get(known.get(name.casefold()), use)] != KIND_OF_SERIES[use]:
            message = f"The method’s plan has “{name}” as {was}, and this has it as {use}."
            raise Refusal("rules" if set_up.rules else "sample_types", f"{message} Give it another name.")
    plan.uses = stored.uses | {
        known.get(name.casefold(), name): use for name, use in set_up.plan_uses.items()
    }
    plan.matrix_groups = dict(set_up.matrix_groups) | stored.matrix_groups
    plan.u_spike = set_up.u_spike if stored.u_spike is None else stored.u_spike
    differing = [name for name in FRACTIONS if getattr(set_up, name) not in (None, getattr(plan, name))]
    notes = [f"The plan keeps its own `{name}`. To change it, change the plan." for name in differing]
    own, given = ranges_of(stored), sorted(set_up.given_ranges, key=lambda choice: choice.bounds)
    if given and [(r.basis, r.bounds) for r in given] != [(r.basis, r.bounds) for r in own]:
        other = copy.copy(plan)
        other.ranges = [each.as_json() for each in given]
        return plan, other, notes
    for number, choice in enumerate(given):
        more = [name for name in choice.uses if not own[number].counts(name)]
        own[number] = RangeChoice(choice.basis, [*own[number].uses, *more], choice.lower, choice.upper)
    for name, use in plan.uses.items() if not given else ():
        if name not in stored.uses and use not in FED_BY[Kind.CONTROL]:
            # A material's next lot counts where the last one did. A control needs its level chosen.
            like = [other for other, its_use in stored.uses.items() if its_use == use]
            own = [replace(r, uses=[*r.uses, name]) if any(map(r.counts, like)) else r for r in own]
    plan.ranges = [each.as_json() for each in own]
    return plan, plan, notes


def earlier_choices(method: Method) -> dict[str, Any]:
    """The set-up that a method's budgets show. It is offered for a method that has no plan yet."""
    earlier: dict[str, Any] = {key: getattr(method, key) for key in ("name", "code", "matrix", "unit")}
    kinds = defaultdict(set)
    ranges: dict[int, dict[Any, list[str]]] = {}
    links = DataSet.objects.filter(component__range__budget__method__in=analytes_of(method))
    for link in links.select_related("component__range", "series__method"):
        series, component, range_ = link.series, link.component, link.component.range
        start = f"{series.method.analyte}, " if series.method else ""
        name = series.sample_type or series.name.removeprefix(start).removesuffix(f" ({method.code})")
        kinds[name, series.kind].add(component.kind)
        own = ranges.setdefault(range_.budget_id, {}).setdefault(range_, [])
        own += [name] * (name not in own)
        if component.u_spike is not None:
            earlier["u_spike"] = component.u_spike
    earlier["sample_types"] = uses = {
        name: use
        for (name, holds), feeds in kinds.items()
        for use, kind_of_series in KIND_OF_SERIES.items()
        if kind_of_series == holds
        and _feeds(use) == feeds - ({Kind.CONTROL} if Kind.RECOVERY in feeds else set())
    }
    fullest: Any = max(ranges.values(), key=lambda own: sum(map(len, own.values())), default={})
    earlier["ranges"] = [
        RangeChoice(
            range_.basis, [name for name in names if name in uses], range_.lower, range_.upper
        ).as_json()
        for range_, names in fullest.items()
    ]
    return earlier


def _feeds(use: str) -> set[str]:
    return {kind for kind in FED_BY if use in FED_BY[kind]}
