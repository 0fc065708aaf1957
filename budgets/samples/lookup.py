"""Answering a batch of samples, with the same few queries however long it is."""

import datetime
import re
from collections.abc import Sequence
from functools import partial
from typing import Any

from budgets.approaches.approved import Approved, load_approved, loq_of
from budgets.approaches.interface import Approach
from budgets.approaches.sample import Bound, Sample, Status, Unanswered, id_of, number, read_sample
from budgets.approaches.table import APPROACHES
from budgets.models import Method
from budgets.samples.answer import Answer
from budgets.samples.choosing import Choice, Register
from budgets.samples.judging import Specifications
from labmu.accounts.models import Laboratory
from labmu.decimals import as_typed, round_float_error
from labmu.metrology.sample_estimate import SampleEstimate
from labmu.metrology.unit_spelling import is_other_unit
from labmu.refusal import Refusal
from labmu.tables.words import Word, word_kind

BELOW_LOQ = re.compile(r"(?:<|below|less than) ?l?loq|bloq|blq|bql", re.IGNORECASE)
BOUND = re.compile(r"([<>])\s*([-+−]?[.,]?\d[\d.,]*(?:e[-+]?\d+)?)", re.IGNORECASE)


def reported(sample: Sample) -> tuple[str, float | None]:
    """The qualifier and the value, however they were written. “<” with no value is “< LOQ”."""
    qualifier, value = sample.qualifier, sample.value
    if isinstance(value, str):
        if BELOW_LOQ.fullmatch(value):
            qualifier, value = "<", None
        elif bound := BOUND.fullmatch(value):
            qualifier, value = bound.groups()
        elif word_kind(value) is Word.CENSORED:
            raise Unanswered(
                Status.CENSORED, f"“{value}” is a limit, which has no uncertainty. Report it as it is.", value
            )
    if sample.qualifier not in ("", qualifier):
        raise Refusal("qualifier", "The value has the other sign. Give one of the two.")
    if qualifier == ">" and value is None:
        raise Refusal("value", "Give the bound that the result is above.")
    return qualifier, None if value is None else number(value, "value")


def diluted(loq: float, dilution: float) -> float:
    return round_float_error(loq * dilution)


def check_quantified(qualifier: str, value: float | None, loq: float | None, dilution: float) -> None:
    """Let through only what can have an uncertainty."""
    if loq and qualifier != ">":
        limit = diluted(loq, dilution)
        if (value is None or value <= limit) if qualifier else (value is not None and value < limit):
            at, words = "" if dilution == 1 else " at this dilution", f"< {as_typed(limit)}"
            message = f"This is below the limit of quantification{at}. Report it as {words}, without a U."
            raise Unanswered(Status.BELOW_LOQ, message, words, Bound(limit, True))
    if not qualifier:
        return
    if value is None:
        message = "The method has no LOQ in this unit. Enter it on the method’s page, or give a bound: <0.5."
        raise Unanswered(Status.CENSORED, message, "< LOQ")
    words = f"{qualifier} {as_typed(value)}"
    message = f"“{words}” is a limit, which has no uncertainty. Report it as it is."
    raise Unanswered(Status.CENSORED, message, words, Bound(value, qualifier == "<"))


MOST_SAMPLES = 50_000
MOST_EVALUATIONS = 500


def look_up(samples: Sequence[Sample], today: datetime.date) -> list[Answer]:
    """An answer for each sample, in order. One without a date is of `today`."""
    register = Register()
    chosen = [register.choose(sample, sample.tested_on or today) for sample in samples]
    used = (each.revision.pk for each in chosen if not isinstance(each.revision, Unanswered))
    answerer = _Answerer(load_approved(used, today), today)
    return [answerer.answer(sample, choice) for sample, choice in zip(samples, chosen, strict=True)]


def look_up_rows(rows: Sequence[Any], today: datetime.date) -> list[Answer]:
    """The same for plain data, in which a row that cannot be read is `invalid`."""
    if len(rows) > MOST_SAMPLES:
        raise Refusal("results", f"There are over {MOST_SAMPLES:,} results. Send them in parts.")
    read = [_read(row) for row in rows]
    answers = iter(look_up([each for each in read if isinstance(each, Sample)], today))
    return [next(answers) if isinstance(each, Sample) else each for each in read]


def _read(row: Any) -> Sample | Answer:
    try:
        return read_sample(row)
    except Refusal as refusal:
        return Answer(id_of(row), status=Status.INVALID, message=_words(refusal))


def _words(refusal: Refusal) -> str:
    """It may quote half a character, which JSON can carry but UTF-8 cannot."""
    return str(refusal).encode(errors="replace").decode()


class _Answerer:
    def __init__(self, approved: dict[int, Approved], today: datetime.date) -> None:
        self.approved, self.today = approved, today
        self.rounding = Laboratory.current().rounding
        self.evaluations = 0
        self.specifications = Specifications()

    def answer(self, sample: Sample, choice: Choice) -> Answer:
        method, revision = choice
        answer = Answer(sample.id, sample.sample or None, tested_on=sample.tested_on or self.today)
        if method:
            answer.method, answer.method_name, answer.method_id = method.code, str(method), method.pk
            answer.analyte, answer.matrix = method.analyte, method.matrix
        try:
            if not number(sample.dilution, "dilution") > 0:
                raise Refusal("dilution", "The factor is above 0. Give 1 for a sample that was not diluted.")
            answer.dilution = sample.dilution
            if isinstance(revision, Unanswered):
                self._without_revision(answer, sample, method, revision)
            else:
                self._by_revision(answer, sample, self.approved[revision.pk])
        except Refusal as refusal:
            answer.status, answer.message = Status.INVALID, _words(refusal)
        except Unanswered as why:
            _explain(answer, why)
        return answer

    def _without_revision(
        self, answer: Answer, sample: Sample, method: Method | None, why: Unanswered
    ) -> None:
        """Even so, a result below the method's LOQ must not be reported as a figure."""
        _explain(answer, why)
        answer.unit = unit = sample.unit or (method.unit if method else None)
        try:
            answer.qualifier, answer.value = _reported(sample)
            check_quantified(
                answer.qualifier or "", answer.value, loq_of(method, unit or ""), sample.dilution
            )
        except Unanswered as bounded:
            answer.statement = bounded.statement
        if method and (limits := self.specifications.limits_for(sample, unit or "", method.pk)):
            answer.conformity = limits.unassessed()

    def _by_revision(self, answer: Answer, sample: Sample, approved: Approved) -> None:
        answer.revision, answer.reference = approved.revision.pk, approved.revision.reference
        answer.flagged, answer.review_overdue = approved.flagged, approved.overdue
        answer.unit = unit = _unit(sample, approved)
        limits = self.specifications.limits_for(sample, unit or sample.unit, answer.method_id)
        try:
            answer.qualifier, answer.value = _reported(sample)
            found = self._estimate(sample, approved, answer.qualifier or "", answer.value, unit)
        except Unanswered as why:
            _explain(answer, why)
            if limits and why.bound:
                answer.conformity = limits.judge_bound(
                    why.bound, partial(_approach(approved).estimate_at, approved, sample)
                )
            elif limits:
                answer.conformity = limits.unassessed()
            return
        answer.message = " ".join(filter(None, self._remarks(sample, approved, found, unit)))
        answer.value, answer.u, answer.U, answer.k = found.value, found.u, found.U, found.k
        answer.relative_U = found.U / abs(found.value) if found.value else None
        answer.u_log10, answer.probability = found.u_log10, found.probability
        answer.interval, answer.statement = (found.low, found.high), found.statement(self.rounding)
        answer.conformity = limits.judge(found) if limits else None

    def _remarks(self, sample: Sample, approved: Approved, found: SampleEstimate, unit: str) -> list[str]:
        remarks = [approved.warning, found.note]
        loq = loq_of(approved.revision.method, unit)
        if loq and found.value < diluted(loq, sample.dilution):
            remarks.append(
                f"The method’s LOQ is now {as_typed(loq)}, and this is below it. "
                f"{approved.revision.reference} has a lower one, until its next revision is approved."
            )
        if sample.unit and not unit:
            remarks.append(f"The budget has no unit, so {sample.unit} was not checked.")
        if sample.tested_on and sample.tested_on > self.today:
            remarks.append(f"{sample.tested_on} is in the future. Check the date.")
        return remarks

    def _estimate(
        self, sample: Sample, approved: Approved, qualifier: str, value: float | None, unit: str
    ) -> SampleEstimate:
        if not qualifier and (recalculate := _approach(approved).recalculation(sample)):
            self._count_evaluation()
            found = recalculate(approved, sample, value)
            check_quantified("", found.value, approved.loq(unit), sample.dilution)
            return found
        check_quantified(qualifier, value, approved.loq(unit), sample.dilution)
        if value is None:
            raise Refusal("value", "Give the sample’s result.")
        return _approach(approved).estimate_at(approved, sample, value)

    def _count_evaluation(self) -> None:
        self.evaluations += 1
        if self.evaluations > MOST_EVALUATIONS:
            raise Unanswered(
                Status.BATCH_LIMIT,
                f"One batch evaluates {MOST_EVALUATIONS} samples with their own inputs. Send this one again.",
            )


def _explain(answer: Answer, why: Unanswered) -> None:
    answer.status, answer.message, answer.statement = why.status, why.message, why.statement


def _reported(sample: Sample) -> tuple[str | None, float | None]:
    qualifier, value = reported(sample)
    return qualifier or None, value


def _approach(approved: Approved) -> Approach[Any, Any]:
    return APPROACHES[approved.revision.document["approach"]]


def _unit(sample: Sample, approved: Approved) -> str:
    unit = _approach(approved).unit(approved, sample)
    if sample.unit and is_other_unit(sample.unit, unit):
        raise Unanswered(
            Status.WRONG_UNIT,
            f"The budget is in {unit}, not {sample.unit}, and nothing is converted. Convert the result.",
        )
    return unit
