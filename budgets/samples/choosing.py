"""Which method a sample means, and which of its revisions was in force."""

import datetime
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from budgets.approaches.sample import Sample, Status, Unanswered
from budgets.models import Method, Plan, PlanRow, Revision
from labmu.metrology.schema import did_you_mean

MOST_NAMED = 8
# Finding a near miss compares with every code, which a batch of strange codes must not do for long.
MOST_HINTS = 20


class Choice(NamedTuple):
    """The method may be known though no revision is."""

    method: Method | None
    revision: Revision | Unanswered


class Register:
    """Every method and approved revision, read once for a whole batch."""

    def __init__(self) -> None:
        self._by_id = Method.objects.in_bulk()
        self._by_code: dict[str, list[Method]] = defaultdict(list)
        self._by_name: dict[str, list[Method]] = defaultdict(list)
        for method in self._by_id.values():
            self._by_code[_folded(method.code)].append(method)
            for name in {_folded(method.name), _folded(str(method))}:
                self._by_name[name].append(method)
        self._revisions: dict[int | None, list[Revision]] = defaultdict(list)
        for revision in Revision.objects.brief().filter(approved_at__isnull=False).order_by("id"):
            self._revisions[revision.method_id].append(revision)
        self._known: dict[tuple[object, ...], Choice] = {}

    def choose(self, sample: Sample, day: datetime.date) -> Choice:
        key = (sample.method, sample.method_id, sample.analyte, sample.matrix, day)
        if key not in self._known:
            method = None
            try:
                method = self.method_of(sample)
                self._known[key] = Choice(method, self._in_force(method, day))
            except Unanswered as why:
                self._known[key] = Choice(method, why)
        return self._known[key]

    def method_of(self, sample: Sample) -> Method:
        coded = self._named(sample)
        found = coded
        for key in ("analyte", "matrix"):
            if wanted := _folded(getattr(sample, key)):
                same = [method for method in found if _folded(getattr(method, key)) == wanted]
                if key == "matrix" and not same:
                    same = [each for each in found if self._group_of(each, wanted) == _folded(each.matrix)]
                found = same or [method for method in found if not getattr(method, key)]
        found = [method for method in found if method.code == sample.method] or found
        if not found:
            raise Unanswered(
                Status.UNKNOWN_METHOD,
                f"The method is not for this analyte and matrix. Choose from: {_listed(coded)}.",
            )
        if len(found) > 1:
            raise Unanswered(
                Status.AMBIGUOUS_METHOD,
                f"{len(found)} methods have the code or name “{sample.method}”. "
                f"Give the analyte and matrix of one: {_listed(found)}.",
            )
        return found[0]

    def _group_of(self, method: Method, matrix: str) -> str | None:
        """The group that the method's plan has put this matrix in."""
        groups = self._matrix_groups.get(method.pk, {})
        return next((_folded(group) for name, group in groups.items() if _folded(name) == matrix), None)

    @cached_property
    def _matrix_groups(self) -> dict[int, dict[str, str]]:
        plans = dict(Plan.objects.values_list("pk", "matrix_groups"))
        return {method: plans.get(plan, {}) for method, plan in PlanRow.objects.values_list("method", "plan")}

    def _named(self, sample: Sample) -> list[Method]:
        code = _folded(sample.method)
        if sample.method_id is not None:
            method = self._by_id.get(sample.method_id)
            if not method or (code and code != _folded(method.code)):
                which = f"the id {sample.method_id}" + (f" and the code “{sample.method}”" if code else "")
                raise Unanswered(Status.UNKNOWN_METHOD, f"No method has {which}. See the list of methods.")
            return [method]
        if not code:
            raise Unanswered(Status.INVALID, "method: Give the method’s LIMS code, or its method_id.")
        if not (found := self._by_code.get(code) or self._by_name.get(code)):
            codes = (method.code for method in self._by_id.values() if method.code)
            hint = did_you_mean(sample.method, list(codes)) if len(self._known) < MOST_HINTS else ""
            raise Unanswered(
                Status.UNKNOWN_METHOD,
                f"No method has the code “{sample.method}”.{hint or ' Enter it on the method’s page.'}",
            )
        return found

    def _in_force(self, method: Method, day: datetime.date) -> Revision:
        approved = self._revisions[method.pk]
        found = [revision for revision in approved if revision.is_in_force(day)]
        if not found:
            remedy = "Check the date, or have one approved." if approved else "Have its budget approved."
            if later := [r.effective_from for r in approved if r.effective_from and r.effective_from > day]:
                remedy = f"The next takes effect on {min(later)}, and none is backdated. Check the date."
            raise Unanswered(
                Status.NO_APPROVED_REVISION,
                f"“{method}” has no approved revision in force on {day}. {remedy}",
            )
        if len(found) > 1:
            references = " and ".join(revision.reference for revision in found)
            raise Unanswered(
                Status.AMBIGUOUS_METHOD,
                f"{references} are in force for “{method}” on {day}. "
                "Withdraw all but one, or give each budget a method of its own.",
            )
        found[0].method = method
        return found[0]


def _folded(text: str) -> str:
    return " ".join(text.casefold().split())


def _listed(methods: list[Method]) -> str:
    names = [f"{each.analyte or 'any analyte'} in {each.matrix or 'any matrix'}" for each in methods]
    return "; ".join(names[:MOST_NAMED]) + ("; and more" if len(names) > MOST_NAMED else "")
