"""Taking a method's next export with no questions, and keeping it for a person where that is not safe."""

import hashlib
from collections.abc import Mapping
from typing import Any, NamedTuple

from django.db import transaction

from budgets.methods.set_up.choices import SetUp
from budgets.methods.set_up.export import Export, guess_columns
from budgets.methods.set_up.preparing import Prepared
from budgets.methods.set_up.sheets import kind_of_sheet
from budgets.models import ArrivedFile, Plan
from budgets.qc.imports.concerns.checks import stopping
from budgets.qc.imports.concerns.concern import listed
from budgets.qc.imports.preview import gathered_warnings
from budgets.qc.imports.profiles import changes_since
from budgets.qc.imports.reading import read_export
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.refusal import Refusal
from labmu.tables import ReadOptions

State = ArrivedFile.State


class NeedsDecision(Refusal):
    """`sheet` is the kind of the file, if it is a certificate or a PT sheet."""

    sheet = ""


class Routine(NamedTuple):
    prepared: Prepared
    answers: Mapping[str, Any]


def routine_export(plan: Plan, content: bytes | str) -> Routine:
    """An export that is just like the last one. Anything else is refused, with what must be decided."""
    profile = plan.profile
    try:
        table, answers = read_export(content, ReadOptions(), profile.options if profile else {})
    except Refusal as refusal:
        raise NeedsDecision.of(refusal.problems) from None
    is_familiar = profile and {column.name for column in table.columns} == set(profile.mapping)
    if not is_familiar and (sheet := kind_of_sheet(table)):
        error = NeedsDecision("", "This is a certificate or a PT sheet. Check how its columns are read.")
        error.sheet = sheet
        raise error
    if not profile:
        raise NeedsDecision("", "The plan does not say yet how an export is read. Check its columns.")
    try:
        export = Export(table, guess_columns(table, profile.mapping))
        identity = {"name": plan.name, "code": plan.code, "matrix": plan.matrix, "rules": profile.rules}
        set_up = SetUp.of(from_profile(profile.options, export, has_plan=True) | identity)
        changes = changes_since(profile, export.cells, export.sort_by(set_up.rules) if set_up.rules else None)
        reasons = [concern.message for concern in changes] + _new_types(export, set_up, profile.options)
        prepared = None if reasons else Prepared(export, set_up)
    except Refusal as refusal:
        raise NeedsDecision.of(refusal.problems) from None
    if not prepared or (reasons := _to_decide(prepared)):
        raise NeedsDecision("", " ".join(reasons))
    return Routine(prepared, answers)


def from_profile(options: Mapping[str, Any], export: Export, has_plan: bool) -> dict[str, Any]:
    """A plan has the last word on how data count. A sample type may be missing from a month's export."""
    kept = {
        key: value
        for key, value in options.items()
        if not has_plan or key not in ("basis", "ranges", "u_spike")
    }
    if has_plan and (types := kept.get("sample_types")):
        present = set(map(str.casefold, export.sample_types()))
        kept["sample_types"] = {
            name: use for name, use in types.items() if name.casefold() in present
        } or types
    return kept


def _new_types(export: Export, set_up: SetUp, options: Mapping[str, Any]) -> list[str]:
    if set_up.rules:
        return []
    known = set(map(str.casefold, (*set_up.sample_types, *options.get("passed_over", ()))))
    new = [name for name in export.sample_types() if name.casefold() not in known and export.likely_use(name)]
    return [f"These sample types are new, and look like QC samples: {listed(new, 6)}."] if new else []


def _to_decide(prepared: Prepared) -> list[str]:
    reasons = [concern.message for concern in stopping(prepared.concerns, prepared.set_up.accept, False)]
    reasons += [f"{step.message} Is it a new lot?" for step in prepared.steps]
    if new := [str(c.row_name) for c in prepared.changes if c.is_new and c.after]:
        reasons.append(f"These analytes are new: {listed(new, 6)}.")
    if undated := sum(each.undated for each in prepared.series):
        reasons.append(f"Results with no date equal stored ones, and may be new: {undated:,}.")
    return reasons + prepared.warnings + gathered_warnings(prepared.series)


def take_file(plan: Plan, filename: str, content: bytes, by: Actor) -> tuple[ArrivedFile, bool]:
    """Its record, and whether it arrived only now. A file that needs a decision waits on the method's
    page."""
    digest = hashlib.sha256(content).hexdigest()
    if known := plan.files.defer("content").filter(sha256=digest).first():
        return known, False
    file = ArrivedFile(plan=plan, filename=filename[:255], sha256=digest, state=State.IMPORTED)
    try:
        prepared, answers = routine_export(plan, content)
        prepared.store(by, filename, ("", answers))
        file.message = prepared.summary
    except NeedsDecision as needed:
        file.state, file.content = State.WAITING, content
        file.message = " ".join(problem.message for problem in needed.problems)
    return trail.save(file, by), True


@transaction.atomic
def settle(plan: Plan, content: bytes | str, by: Actor, state: str = State.IMPORTED) -> None:
    """A file that waited has now been imported, or is not wanted."""
    trail.lock()
    digest = hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()
    for file in plan.files.filter(sha256=digest, state=State.WAITING):
        file.state, file.content = state, b""
        trail.save(file, by)


def plan_called(name: str, matrix: str | None) -> Plan:
    plans = list(Plan.objects.select_related("profile"))
    named = [plan for plan in plans if name.casefold() in (plan.name.casefold(), plan.code.casefold())]
    found = [plan for plan in named if matrix is None or plan.matrix.casefold() == matrix.casefold()]
    if len(found) > 1:
        raise Refusal(
            "matrix",
            f"Several plans have this name or code. Give the matrix: {listed((p.matrix for p in found), 9)}.",
        )
    if not found:
        remedy = f"Name one of {listed(plans, 20)}." if plans else "Set the method up from an export first."
        raise Refusal("method", f"No plan is for the method “{name}”. {remedy}")
    return found[0]
