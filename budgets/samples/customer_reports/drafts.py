"""Writing a draft, for pages and API alike."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import transaction

from budgets.approaches.sample import READERS, Sample, Unanswered, number, read_date, read_keys, read_text
from budgets.models import Method
from budgets.models.customer_report import CustomerReport, ReportState, SampleResult
from budgets.models.parts import parse_part
from budgets.samples.choosing import Register
from budgets.samples.judging import Specifications
from budgets.samples.lookup import reported
from labmu.audit import trail, validation
from labmu.audit.actor import Actor
from labmu.metrology.conformity import Rule
from labmu.refusal import Refusal, within

# The PDF is set while its approver waits.
MOST_RESULTS = 500
HEADER = (
    *("customer", "contact", "customer_reference", "place", "sampling"),
    *("conditions", "deviations", "customer_data", "remarks"),
)
RESULT = (
    *("external_id", "sample", "description", "method", "analyte", "matrix"),
    *("qualifier", "value", "unit", "dilution"),
    *("sampled_on", "received_on", "tested_on", "specification", "limits", "provider", "inputs", "output"),
)
Results = Sequence[Mapping[str, Any]]


def expect_state(report: CustomerReport, action: str, *states: ReportState) -> CustomerReport:
    """The report as it is now, which nobody else can change until the transaction ends."""
    trail.lock()
    stored = CustomerReport.objects.filter(pk=report.pk).first()
    if stored is None:
        raise Refusal("", "This draft was deleted meanwhile. Start a new test report.")
    if stored.state not in states:
        remedies = {
            ReportState.DRAFT: "Submit it first.",
            ReportState.IN_REVIEW: "Have it issued, or returned to be changed.",
            ReportState.SUPERSEDED: "Use the report that replaces it.",
        }
        remedy = remedies.get(ReportState(stored.state), "To change it, amend it.")
        now = "a draft" if stored.state == ReportState.DRAFT else stored.get_state_display().lower()
        raise Refusal("state", f"{stored.number} is {now}, so it cannot be {action}. {remedy}")
    return stored


@transaction.atomic
def save_draft(report: CustomerReport, by: Actor, results: Results | None = None) -> CustomerReport:
    """`results` replace those that it has."""
    if report.pk:
        report.state = expect_state(report, "changed", ReportState.DRAFT).state
    trail.save(report, by)
    if results is not None:
        _set_results(report, results, by)
    return report


@transaction.atomic
def delete_draft(report: CustomerReport, by: Actor) -> None:
    if expect_state(report, "deleted", ReportState.DRAFT).submissions.exists():
        raise Refusal(
            "state", f"{report.number} was submitted once, so it is kept. Correct it, and submit it."
        )
    trail.delete(report, by)


@transaction.atomic
def amend(report: CustomerReport, by: Actor, changes: str, amendment_reason: str) -> CustomerReport:
    """A new draft that will replace an issued report (ISO/IEC 17025 7.8.8)."""
    report = expect_state(report, "amended", ReportState.ISSUED, ReportState.WITHDRAWN)
    if begun := report.amendment:
        raise Refusal("state", f"{begun.number} already amends {report.number}. Go on with that one.")
    header = {name: getattr(report, name) for name in HEADER}
    draft = CustomerReport(**header, replaces=report, changes=changes, amendment_reason=amendment_reason)
    return save_draft(draft, by, results_of(report))


def results_of(report: CustomerReport) -> list[dict[str, Any]]:
    return [values_of(row) for row in report.results.select_related("specification")]


def is_same(report: CustomerReport, header: Mapping[str, Any], results: Results) -> bool:
    same_header = all(getattr(report, name) == value for name, value in header.items())
    return same_header and results_of(report) == [values_of(SampleResult(**given)) for given in results]


def check_count(results: Sequence[Any]) -> None:
    if len(results) > MOST_RESULTS:
        raise Refusal("results", f"A report holds up to {MOST_RESULTS} results. Split these into several.")


def values_of(row: SampleResult) -> dict[str, Any]:
    return {name: getattr(row, name) for name in RESULT}


def _set_results(report: CustomerReport, results: Results, by: Actor) -> None:
    check_count(results)
    rows, stored = [SampleResult(report=report, **given) for given in results], list(report.results.all())
    for position, row in enumerate(rows):
        with within(f"results.{position}"):
            validation.check(row)
    for row, old in zip(rows, stored, strict=False):
        for name, value in values_of(row).items():
            setattr(old, name, value)
        trail.save(old, by)
    for old in stored[len(rows) :]:
        trail.delete(old, by)
    trail.create_parts(rows[len(stored) :], by)


OWN_READERS = {
    "description": lambda given, name: read_text(given, name, 500),
    "provider": read_text,
    "sampled_on": read_date,
    "received_on": read_date,
}
ROW_READERS = READERS | OWN_READERS


def read_rows(rows: Sequence[Any]) -> Results:
    """The fields of each row's record."""
    check_count(rows)
    register, specifications, results = Register(), Specifications(), []
    for position, row in enumerate(rows):
        with within(f"results.{position}"):
            results.append(_fields(read_keys(row, ROW_READERS), register, specifications))
    return results


def as_row(fields: Mapping[str, Any]) -> dict[str, Any]:
    """What `read_rows` would make these fields of."""
    row = {key: None if fields.get(key) == "" else fields.get(key) for key in ROW_READERS}
    stored = fields["specification"]
    return row | {"id": fields["external_id"], "specification": stored.pk if stored else fields["limits"]}


def sample_of(row: Mapping[str, Any]) -> Sample:
    return Sample(**{key: row[key] for key in READERS if row.get(key) is not None})


def naming(method: Method) -> dict[str, str]:
    """The keys by which a row means this method and no other."""
    return {"method": method.code or method.name, "analyte": method.analyte, "matrix": method.matrix}


def _fields(row: dict[str, Any], register: Register, specifications: Specifications) -> dict[str, Any]:
    fields = {key: value for key, value in row.items() if key not in ("id", "method_id", "specification")}
    fields |= {"external_id": row.get("id"), "sample": row.get("sample") or str(row.get("id", ""))}
    if not fields["sample"]:
        raise Refusal("sample", "Say which sample it is, as sample or as id.")
    if "tested_on" not in row:
        raise Refusal("tested_on", "A test report states the day of the test. Give it like 2026-03-31.")
    try:
        fields["qualifier"], fields["value"] = reported(sample_of(row))
    except Unanswered:
        raise Refusal("value", f"Write “{row['value']}” as a bound, such as <0.5, >300 or <LOQ.") from None
    if "method_id" in row:
        try:
            fields |= naming(register.method_of(sample_of(row)))
        except Unanswered as why:
            raise Refusal("method_id", why.message) from None
    fields["inputs"] = {name: _input(name, given) for name, given in row.get("inputs", {}).items()} or None
    with within("specification"):
        return fields | _specification(row.get("specification"), specifications)


def _input(name: str, given: Any) -> Any:
    field = f"inputs.{read_text(name, 'inputs')}"
    if name == "positive":  # an MPN's tubes, such as 3-1-0
        return read_text("-".join(map(str, given)) if isinstance(given, list) else given, field)
    return [number(each, field) for each in given] if isinstance(given, list) else number(given, field)


def _specification(given: Any, specifications: Specifications) -> dict[str, Any]:
    if isinstance(given, Mapping):
        rule = parse_part(Rule, given)
        return {"limits": rule.model_dump(mode="json", by_alias=True, exclude_defaults=True)}
    try:
        return {} if given is None else {"specification": specifications.find(given)}
    except Unanswered as why:
        raise Refusal("", why.message) from None
