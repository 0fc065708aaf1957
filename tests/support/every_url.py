"""The URLconf's routes, each with an address that has made-up but real records behind its ids."""

import re
from copy import deepcopy
from dataclasses import dataclass

import pytest
from django.db import transaction
from django.urls import get_resolver
from django.utils import timezone

from budgets.approaches.table import ASSAYS as TESTS
from labmu.audit import trail
from labmu.audit.actor import COMMAND_LINE
from labmu.audit.models import Entry


@dataclass(frozen=True)
class Route:
    name: str
    pattern: str
    methods: tuple[str, ...]

    @property
    def is_api(self):
        return self.pattern.startswith("api/v1/")


def _routes(patterns, prefix=""):
    for entry in patterns:
        pattern = prefix + str(entry.pattern)
        if hasattr(entry, "url_patterns"):
            yield from _routes(entry.url_patterns, pattern)
        elif pattern != r"^api/v\d":  # the answer to an unknown route, which tests/api tries
            yield Route(entry.name or pattern, pattern, _methods(entry.callback))


def _methods(view):
    if not hasattr(view, "cls"):
        return ("GET", "POST")
    handlers = getattr(view, "actions", None) or dir(view.cls)
    return tuple(m.upper() for m in ("get", "post", "put", "patch", "delete") if m in handlers)


ROUTES = list(_routes(get_resolver().url_patterns))


def _body(url):
    """Where the role depends on the record, the body is checked first, and so must be a valid one."""
    bodies = {"withdraw": '{"reason": "Made up"}', "return": '{"comment": "Made up"}'}
    return bodies.get(url.split("/")[-2], "{}")


def send(client, method, url):
    """The answer and how many entries it left in the trail. Whatever it did is then undone."""
    cookies = deepcopy(client.cookies)
    client.raise_request_exception = False
    with transaction.atomic():
        before = Entry.objects.count()
        if url.startswith("/api/v1/"):
            response = client.generic(method, url, "" if method == "GET" else _body(url), "application/json")
        else:
            response = client.get(url) if method == "GET" else client.post(url)
        entries = Entry.objects.count() - before
        transaction.set_rollback(True)
    client.cookies = cookies
    return response, entries


def _issued_test_report(by, signer, password):
    from budgets.models.customer_report import CustomerReport
    from budgets.samples.customer_reports import drafts, review
    from labmu.accounts.models import Laboratory

    laboratory = Laboratory.current()
    laboratory.name, laboratory.address = "Made up", "Nowhere"
    trail.save(laboratory, COMMAND_LINE)
    report = CustomerReport(customer="Made up", contact="Nowhere")
    drafts.save_draft(
        report, by, [{"sample": "1", "method": "QC", "value": 10.0, "tested_on": timezone.localdate()}]
    )
    return review.issue(review.submit(report, by), signer, password, "Made up")


def _more_records(records, by, caller):
    from budgets.approaches.documents import import_document
    from budgets.models import (
        ArrivedFile,
        Budget,
        Certificate,
        ChartLimits,
        Check,
        Flag,
        ImportProfile,
        IssuedReport,
        Lot,
        Method,
        MethodChange,
        Plan,
        PlanRow,
        Series,
        SeriesImport,
    )
    from budgets.models.selftest import Selftest
    from budgets.revisions.review import approve, send_back
    from budgets.revisions.submitting import submit
    from labmu.accounts.models import Token, User
    from labmu.accounts.users import set_password
    from labmu.audit.actor import Actor
    from labmu.metrology import parse_document
    from simulations.models import Job
    from tests.conftest import PASSWORD

    def stored(record):
        return trail.save(record, COMMAND_LINE)

    stated = {"basis": "absolute", "components": [{"kind": "control", "values": [9, 10, 11] * 25}]}
    stated["components"].append({"kind": "stated", "role": "bias", "u": 1})
    document = {"format": "labmu-budget/1", "title": "Made up", "approach": "top-down", "unit": "mg/L"}
    signer = Actor(set_password(User(username="signer", role="admin"), PASSWORD, COMMAND_LINE), by.channel)
    budget = import_document(parse_document(document | {"ranges": [stated], "method": {"code": "QC"}}), by)
    send_back(submit(budget, by), signer, "So that there are two to compare")
    revision = approve(submit(budget, by), signer, PASSWORD)
    # The API tests' report and calculation are only stand-ins, which no page could show.
    aside = stored(Budget(title="Never opened"))
    for stand_in in (records["draft-reports"], records["draft-reports"].calculation):
        stand_in.budget = aside
        stored(stand_in)
    if not IssuedReport.objects.filter(revision=revision).exists():
        stored(IssuedReport(revision=revision, filename="made-up.pdf", pdf=b"%PDF-", sha256="0"))
    stored(
        Selftest(
            passed=True, summary="Made up", software_version="0", run_by_name="A", filename="v", pdf=b"%PDF-"
        )
    )
    plan = stored(Plan(name="Made up"))
    stored(PlanRow(plan=plan, method=stored(Method(name="Planned"))))
    return {
        "certificates": stored(
            Certificate(material=records["materials"], filename="c.pdf", content=b"%PDF-")
        ),
        "checks": stored(
            Check(revision=revision, as_of=revision.approved_at, verdict="holds", summary="Made up")
        ),
        "flags": stored(Flag(revision=revision, kind="data", message="Made up")),
        "method-changes": stored(
            MethodChange(method=records["methods"], kind="other", description="Made up")
        ),
        "chart-limits": stored(
            ChartLimits(series=stored(Series(name="Charted", kind="control")), centre=1, s=1)
        ),
        "lots": stored(Lot(series=stored(Series(name="In lots", kind="control")), name="Made up")),
        "methods/files": stored(ArrivedFile(plan=plan, filename="made-up.csv", sha256="0", state="waiting")),
        "method-jobs": stored(Job(kind="plan", status="failed")),
        "import-profiles": stored(ImportProfile(name="Made up", mapping={"Result": "value", "Cup": ""})),
        "jobs": stored(Job(budget=records["budgets"], kind="evaluate")),
        "revisions": revision,
        "series-imports": stored(
            SeriesImport(series=records["series"], count=1, first_result=0, last_result=0)
        ),
        "test-reports": _issued_test_report(by, signer, PASSWORD),
        "tokens": stored(Token(user=caller, name="Made up", digest="0")),
        "users": by.user,
    }


# `pk` is the id of the record that the path names just before it, and `input_pk` that of an input.
ALIASES = {"pt": "pt-rounds", "pt/results": "pt-results", "series/results": "measurements"}
ALIASES |= {"materials/values": "certified-values", "materials/certificates": "certificates"}
ALIASES |= {"series/imports": "series-imports", "reports": "draft-reports"}
ALIASES |= {"series/import/profiles": "import-profiles"}
OF_TOP_DOWN = re.compile(r"^budgets/<int:pk>/(start|ranges|components|sources|decisions|sample|k-from-t)/")
ASSAYS = {approach: approach for approach in TESTS}
ASSAYS |= {"budget-setup": "mpn", "budget-data": "mpn", "budget-outliers": "iso-8192", "outliers": "iso-8192"}


def _assay_budget(approach):
    from budgets.models import Budget

    return trail.save(Budget(title="Made up", approach=approach), COMMAND_LINE).pk


def _address(route, records):
    from budgets.library import examples

    path = route.pattern.removeprefix("api/v1/")
    kind = path.partition("/<")[0]
    values = {
        "input_pk": records["inputs"].pk,
        "correlation_pk": records["correlations"].pk,
        "target_pk": records["targets"].pk,
        "range_pk": records["ranges"].pk,
        "component_pk": records["range-components"].pk,
        "other": records["revisions"].pk,
        "number": 1,
        "slug": examples()[0].slug,
        "record_type": "budgets.budget",
    }
    if assay := ASSAYS.get(route.name.removeprefix("api-budget-")):
        values |= {"pk": _assay_budget(assay), "key": TESTS[assay].tables[0].key}
    elif route.name == "job-wait":
        values["pk"] = records["method-jobs"].pk
    elif OF_TOP_DOWN.match(path):
        values["pk"] = records["ranges"].budget_id
    elif record := records.get("budgets" if "record_type" in path else ALIASES.get(kind, kind)):
        values["pk"] = record.pk

    def value(parameter):
        assert parameter[1] in values, f"Give {route.pattern} a record in tests/support/every_url.py."
        return str(values[parameter[1]])

    return "/" + re.sub(r"<(?:\w+:)?(\w+)>", value, route.pattern)


@pytest.fixture
def addresses(records, by):
    def for_caller(caller):
        every = records | _more_records(records, by, caller)
        return {route: _address(route, every) for route in ROUTES}

    return for_caller
