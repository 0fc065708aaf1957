"""Loading results by a LIMS's own identifiers. Loading the same again changes nothing."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q

from budgets.models import Measurement, Method, PTResult, PTRound, Series
from budgets.qc.imports.matching import by_content
from budgets.qc.proficiency.forms import find_or_add_round
from labmu.audit import reasons, trail
from labmu.audit.actor import Actor
from labmu.audit.signals import announced_together
from labmu.metrology.top_down.provenance import CONTEXT_FIELDS
from labmu.metrology.unit_spelling import units_differ
from labmu.refusal import Problem, Refusal, within

Data = Mapping[str, Any]
Result = Measurement | PTResult
MOST_PROBLEMS = 100
_FEW_ROWS = 500  # for these, only the stored results that can equal one of them are read


@dataclass
class Loaded:
    series: Series
    counts: Counter[str] = field(default_factory=Counter)  # created, unchanged and corrected
    added: set[int] = field(default_factory=set)  # the ids of the series' new results


@transaction.atomic
def load(model: type[Result], batches: Sequence[Data], by: Actor, reason: str = "") -> list[Loaded]:
    """All or nothing. A batch names a series and holds its `results`."""
    trail.lock()  # before anything is read, so that a simultaneous retry sees what this call adds
    loader, loaded = _Loader(model, by, reason.strip()), []
    ids = [batch["id"].pk for batch in batches if "id" in batch]
    by_id = Series.objects.select_related("certified_value", "method").in_bulk(ids)
    methods = list(Method.objects.all()) if len(ids) < len(batches) else []
    with announced_together():
        for position, batch in enumerate(batches):
            with within(f"series.{position}"):
                series = _series(batch, by_id, methods, model is PTResult, by)
            counts = loader.load(series, batch["results"], f"series.{position}.results")
            loaded.append(Loaded(series, counts, loader.added[series.pk]))
    if loader.problems:
        raise Refusal.of(loader.problems[:MOST_PROBLEMS])
    return loaded


def _series(
    batch: Data, by_id: Mapping[int, Series], methods: Sequence[Method], is_pt: bool, by: Actor
) -> Series:
    if ("id" in batch) == ("name" in batch) or (
        "id" in batch and batch.keys() & {"method", "analyte", "matrix"}
    ):
        raise Refusal("id", "Name the series either by its id, or by its name and its method’s code.")
    series = by_id.get(batch["id"].pk) if "id" in batch else _named(batch, _method(batch, methods), is_pt, by)
    if series is None:
        raise Refusal("id", "This series has just been deleted. Name another.")
    if (series.kind == Series.Kind.PROFICIENCY) != is_pt:
        raise Refusal("", f"Load “{series}” with {'measurements' if is_pt else 'pt-results'}/bulk/ instead.")
    if batch.get("kind", series.kind) != series.kind:
        raise Refusal("kind", f"“{series}” is of the kind “{series.kind}”. Name another series.")
    if batch.get("certified_value", series.certified_value) != series.certified_value:
        raise Refusal("certified_value", f"“{series}” is not of this material. Name another series.")
    if units_differ(batch.get("unit", ""), unit := series.results_unit):
        raise Refusal("unit", f"“{series}” is in {unit}. Nothing is converted: give the results in {unit}.")
    return series


def _named(batch: Data, method: Method | None, is_pt: bool, by: Actor) -> Series:
    name = batch["name"]
    found = [s for s in Series.objects.filter(method=method) if s.name.casefold() == name.casefold()]
    if len(found) > 1:
        raise Refusal("name", f"Several series are called “{name}”. Give the id of one of them.")
    if found:
        return found[0]
    if not batch.get("create"):
        where = f"The method “{method}” has no series" if method else "No series without a method is"
        raise Refusal("name", f'{where} called “{name}”. Check the name, or send "create": true.')
    kind = Series.Kind.PROFICIENCY if is_pt else batch.get("kind", Series.Kind.CONTROL)
    details = {key: batch[key] for key in ("unit", "certified_value") if key in batch}
    return trail.save(Series(name=name, method=method, kind=kind, **details), by)


def _method(batch: Data, methods: Sequence[Method]) -> Method | None:
    keys = {"method": "code", "analyte": "analyte", "matrix": "matrix"}
    asked = {name: batch[key].casefold() for key, name in keys.items() if key in batch}
    if not asked:
        return None
    found = [m for m in methods if all(getattr(m, k).casefold() == v for k, v in asked.items())]
    if len(found) != 1:
        named = ", ".join(f"the {name} “{batch[key]}”" for key, name in keys.items() if key in batch)
        if found:
            raise Refusal("method", f"Several methods have {named}. Give the analyte and the matrix too.")
        raise Refusal("method", f"No method has {named}. Check it, or create the method first.")
    return found[0]


class _Content(NamedTuple):
    """A result as `by_content` compares it."""

    position: int
    external_id: str
    figures: tuple[Any, ...]
    context: tuple[Any, ...]

    @classmethod
    def of(cls, position: int, r: Result) -> "_Content":
        if isinstance(r, PTResult):
            return cls(position, r.external_id, (r.result, r.assigned, r.participant), (r.round_id, r.sample))
        context = (r.date, r.group, *(getattr(r, name) for name in CONTEXT_FIELDS))
        return cls(position, r.external_id, (r.value, r.censored, r.added, r.unspiked), context)


class _Loader:
    def __init__(self, model: type[Result], by: Actor, reason: str) -> None:
        self.model, self.by, self.reason = model, by, reason
        self.problems: list[Problem] = []
        self.seen: dict[tuple[int, str], tuple[str, Data]] = {}
        self.added: dict[int, set[int]] = defaultdict(set)
        self.rounds: dict[tuple[Any, ...], PTRound] = {}

    def load(self, series: Series, rows: Sequence[Data], path: str) -> Counter[str]:
        results = series.results.select_related("round") if self.model is PTResult else series.results
        if self.model is Measurement and len(rows) <= _FEW_ROWS:
            days = {row.get("date") for row in rows} - {None}
            results = results.filter(
                Q(external_id__in=[row["external_id"] for row in rows]) | Q(date__in=days)
            )
        stored: list[Result] = list(results)
        known, new, counts = {result.external_id: result for result in stored}, [], Counter[str]()
        for position, row in enumerate(rows):
            try:
                with within(place := f"{path}.{position}"):
                    if self._is_repeated(series, row, place):
                        counts["unchanged"] += 1
                    elif result := known.get(row["external_id"]):
                        counts[self._correct(result, self._fields(row))] += 1
                    else:
                        new.append(_checked(self.model(series=series, **self._fields(row))))
            except Refusal as refusal:
                self.problems += refusal.problems
        if not self.problems:
            unknown = self._not_entered(new, [result for result in stored if not result.external_id])
            names = [f for f in trail.recorded_fields(self.model) if f.name != "series"]
            columns = {f.name: [getattr(result, f.attname) for result in unknown] for f in names}
            self.added[series.pk].update(trail.create_rows(self.model, series, columns, self.by))
            counts.update(created=len(unknown), unchanged=len(new) - len(unknown))
        return counts

    def _is_repeated(self, series: Series, row: Data, place: str) -> bool:
        first_place, first = self.seen.setdefault((series.pk, row["external_id"]), (place, row))
        if first != row:
            message = f"“{row['external_id']}” is also at {first_place}, with other data."
            raise Refusal("external_id", f"{message} Give each result its own identifier.")
        return first_place != place

    def _fields(self, row: Data) -> Data:
        if named := row.get("round"):
            if (key := tuple(named.items())) not in self.rounds:
                with within("round"):
                    self.rounds[key] = find_or_add_round(PTRound(**named), self.by)
            return {**row, "round": self.rounds[key]}
        # A value takes the place of a censored result, and the other way round.
        return {"value": None, "censored": "", **row} if self.model is Measurement else row

    def _correct(self, result: Result, fields: Data) -> str:
        was = {
            name: getattr(result, name) for name, value in fields.items() if getattr(result, name) != value
        }
        if not was:
            return "unchanged"
        for name in was:
            setattr(result, name, fields[name])
        _checked(result)
        if not self.reason and (replaced := [name for name, old in was.items() if old not in (None, "")]):
            message = f"“{result.external_id}” is stored with “{was[replaced[0]]}” here."
            raise Refusal(replaced[0], f"{message} To correct it, send a “reason” beside “series”.")
        with reasons.because(self.reason):
            trail.save(result, self.by)
        return "corrected"

    def _not_entered(self, new: list[Result], anonymous: list[Result]) -> list[Result]:
        """A result that was typed or imported earlier, with its date or round, only gains its identifier."""
        ours, theirs = (
            [_Content.of(position, result) for position, result in enumerate(results)]
            for results in (new, anonymous)
        )
        waiting: dict[Any, list[_Content]] = {}
        for content in theirs:
            waiting.setdefault((content.figures, content.context[0]), []).append(content)
        unknown = []
        for content in ours:
            equals = waiting.get((content.figures, content.context[0]), []) if content.context[0] else []
            if twin := next((other for other in equals if not by_content([content], [other]).new), None):
                equals.remove(twin)
                anonymous[twin.position].external_id = content.external_id
                trail.save(anonymous[twin.position], self.by)
            else:
                unknown.append(new[content.position])
        return unknown


def _checked(result: Result) -> Result:
    try:
        result.clean()
    except ValidationError as error:
        raise Refusal.of(Problem(name, texts[0]) for name, texts in error.message_dict.items()) from None
    return result
