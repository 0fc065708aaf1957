"""A test report's rows as plain data. They are the look-up's, with the keys that only a report needs."""

from collections.abc import Mapping, Sequence
from typing import Any

from budgets.control.customer_reports.drafts import Results, check_count
from budgets.lookup.choosing import Register
from budgets.lookup.judging import Specifications
from budgets.lookup.limits import reported
from budgets.lookup.sample import READERS, Sample, Unanswered, number, read_date, read_keys, read_text
from budgets.models import Method
from budgets.models.parts import parse_part
from labmu.metrology.conformity import Rule
from labmu.refusal import Refusal, within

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
