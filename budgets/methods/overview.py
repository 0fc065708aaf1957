"""Where each analyte of a method stands. A budget is calculated again only if something in it has changed."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Count, F, Max, Q
from django.utils import timezone

from budgets.approaches.calculations import says_the_same
from budgets.approaches.documents import draft_document
from budgets.cache import cache
from budgets.methods.analytes import analytes_of, budgets_of, is_top_down, load
from budgets.methods.figures import Figures, RangeFigures, figures_of, figures_of_budget, figures_of_draft
from budgets.methods.plan.drafting import has_results, is_edited
from budgets.models import (
    Budget,
    DataSet,
    Flag,
    Method,
    PlanRow,
    PTRound,
    Range,
    Revision,
    Series,
    Source,
    State,
)
from labmu.audit import versions
from labmu.metrology import parse_document, parse_result

_AT_ONCE = 100  # revisions whose documents are in memory together


@dataclass(frozen=True)
class Standing:
    """`figures` are those of the revision in review, which is what would be signed; or else the draft's."""

    method: Method
    budget: Budget | None
    figures: Figures
    latest: Revision | None = None
    approved: Revision | None = None
    in_force: Figures | None = None
    draft_changed: bool = False
    is_edited: bool = False
    is_flagged: bool = False

    @property
    def analyte(self) -> str:
        return self.method.analyte or self.method.name

    @property
    def ranges_in_force(self) -> Sequence[RangeFigures]:
        return self.in_force.ranges if self.in_force else ()

    @property
    def pending(self) -> Revision | None:
        return self.latest if self.latest and self.latest.is_pending else None

    @property
    def state(self) -> str:
        if self.latest and (self.pending or not self.draft_changed):
            return self.latest.state
        return "unfinished" if self.figures.lacks else "draft"

    @property
    def state_label(self) -> str:
        return self.state.replace("-", " ").capitalize()


def standings(method: Method) -> list[Standing]:
    """One for each budget of each analyte, and one for an analyte that has none."""
    methods: dict[int | None, Method] = {each.pk: each for each in analytes_of(method)}
    budgets = list(budgets_of(methods.values()))
    for budget in budgets:
        budget.method = methods[budget.method_id]
    drafts, (latest, approved) = draft_figures(budgets), _revisions(budgets)
    frozen = frozen_figures([r for r in {*latest.values(), *approved.values()} if r.state != State.COMPUTING])
    flags = Flag.objects.filter(revision__in=[each.pk for each in approved.values()], closed_at=None)
    flagged, rows = (
        set(flags.values_list("revision", flat=True)),
        defaultdict[int | None, list[Standing]](list),
    )
    for budget in budgets:
        (figures, edited), last, signed = drafts[budget.pk], latest.get(budget.pk), approved.get(budget.pk)
        changed = bool(last) and _differs(budget, figures, last, frozen.get(last.pk if last else 0))
        shown = frozen[last.pk] if last and last.state == State.IN_REVIEW else figures
        in_force, is_flagged = (frozen[signed.pk], signed.pk in flagged) if signed else (None, False)
        own = methods[budget.method_id]
        rows[own.pk].append(Standing(own, budget, shown, last, signed, in_force, changed, edited, is_flagged))
    nothing = Figures(lacks="It has no budget yet.")
    return [row for pk, own in methods.items() for row in rows[pk] or [Standing(own, None, nothing)]]


def _differs(budget: Budget, draft: Figures, revision: Any, submitted: Figures | None) -> bool:
    if draft.lacks:
        return True
    if submitted and (submitted.digest == draft.digest or is_top_down(budget)):
        return submitted.digest != draft.digest
    return not says_the_same(revision, draft_document(budget))  # a simulation's seed is no change


def _revisions(budgets: Sequence[Budget]) -> tuple[dict[int, Revision], dict[int, Revision]]:
    """By budget: its last submission; and the one in force, or else one that is approved for a later day."""
    today, own = timezone.localdate(), Revision.objects.filter(budget__in=[budget.pk for budget in budgets])
    last = own.order_by().values("budget").annotate(last=Max("id")).values("last")
    wanted = Q(pk__in=last) | Q(state=State.APPROVED) | Q(ended_on__gt=today)
    latest: dict[int, Revision] = {}
    approved: dict[int, Revision] = {}
    for revision in own.brief().filter(wanted):
        latest.setdefault(revision.budget_id, revision)
        if revision.is_in_force(today) or revision.state == State.APPROVED:
            approved[revision.budget_id] = revision  # the older one is that in force
    return latest, approved


def frozen_figures(revisions: Sequence[Revision]) -> dict[int, Figures]:
    """By the id of each revision, whose document and result never change."""
    found = {each.pk: cache.get(_frozen_key(each)) for each in revisions}
    missing = Revision.objects.filter(pk__in=[pk for pk, figures in found.items() if not figures])
    for each in missing.exclude(result=None).only("document", "result", "created_at").iterator(_AT_ONCE):
        found[each.pk] = remember_frozen(
            each, figures_of(parse_document(each.document), parse_result(each.result))
        )
    return {pk: figures for pk, figures in found.items() if figures}


def remember_frozen(revision: Revision, figures: Figures) -> Figures:
    return cache.put(_frozen_key(revision), figures)


def _frozen_key(revision: Revision) -> object:
    return "frozen figures", revision.pk, revision.created_at.timestamp()


def draft_figures(budgets: Sequence[Budget]) -> dict[int, tuple[Figures, bool]]:
    """By the id of each budget: its draft's figures, and whether it has left its plan through an edit by
    hand."""
    keys = stamps(budgets)  # before the data are read, so that a change in between only costs a calculation
    found = {pk: cache.get(key) for pk, key in keys.items()}
    missing = [budget for budget in budgets if not found[budget.pk]]
    for budget in missing:
        if not is_top_down(budget):
            found[budget.pk] = cache.put(keys[budget.pk], (figures_of_budget(budget), False))
    methods = Method.objects.filter(pk__in={budget.method_id for budget in missing if is_top_down(budget)})
    for analyte in load(methods) if missing else ():
        for draft in (each for each in analyte.drafts if each.budget.pk in keys):
            edited = bool(analyte.row and draft is analyte.draft and is_edited(analyte))
            figures = figures_of_draft(draft, analyte.series)
            if analyte.row and figures.lacks and not all(map(has_results, draft.series)):
                figures = Figures(lacks=f"{figures.lacks} To go on without these data, save the plan again.")
            found[draft.budget.pk] = cache.put(keys[draft.budget.pk], (figures, edited))
    return {pk: each or (Figures(lacks="It has just been deleted."), False) for pk, each in found.items()}


def stamps(budgets: Sequence[Budget]) -> dict[int, object]:
    """For each budget, a key that changes whenever anything in its document may have changed.

    The trail dates a record whenever one of its parts changes. A top-down budget's own date is not used,
    since every check and every report moves it too.
    """
    ids, methods = [budget.pk for budget in budgets], {budget.method_id for budget in budgets}
    of_budget, of_method = defaultdict(list), defaultdict(list)
    dates = "updated_at", "certified_value__material__updated_at"
    for method, *changed in (
        Series.objects.filter(method__in=methods).order_by("id").values_list("method", *dates)
    ):
        of_method[method].append(str(changed))
    links = DataSet.objects.filter(component__range__budget__in=ids).exclude(
        series__method=F("component__range__budget__method")
    )
    for pk, *changed in links.values_list("component__range__budget", *(f"series__{name}" for name in dates)):
        of_budget[pk].append(str(changed))
    for model in (Range, Source):
        parts = model.objects.filter(budget__in=ids).order_by().values("budget")
        for pk, *changed in parts.annotate(at=Max("updated_at"), n=Count("id")).values_list(
            "budget", "at", "n"
        ):
            of_budget[pk].append(str(changed))
    applied = dict(PlanRow.objects.filter(budget__in=ids).values_list("budget", "applied"))
    rounds = str(PTRound.objects.aggregate(Max("updated_at")))
    newest = versions.newest()
    keys: dict[int, object] = {}
    for budget in budgets:
        own = [str(value) for name, value in vars(budget).items() if name[0] != "_" and name != "updated_at"]
        method = budget.method and budget.method.updated_at.timestamp()
        # A model may use any series or any other budget, so every entry of the trail counts as a change.
        data = (of_budget[budget.pk], of_method[budget.method_id], rounds) if is_top_down(budget) else newest
        keys[budget.pk] = "draft figures", own, method, data, applied.get(budget.pk)
    return keys
