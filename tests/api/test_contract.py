"""What holds for every route. They are read from the schema, so a new one is tried without being listed."""

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from budgets.approaches.documents import import_document
from budgets.models import Correlation, Report
from labmu.accounts.models import Laboratory
from labmu.audit import trail
from labmu.audit.models import Entry
from labmu.metrology import parse_document
from tests.api.calls import answer, call, openapi, refused
from tests.documents import ph_document

OPERATIONS = [
    (method.upper(), path.removeprefix("/api/v1/").format(id=1, other=1, slug="ph"), operation)
    for path, methods in openapi()["paths"].items()
    for method, operation in methods.items()
]
LISTS = [route for _, route, operation in OPERATIONS if operation["operationId"].endswith("_list")]
JSON_POSTS = [
    route
    for method, route, operation in OPERATIONS
    if method == "POST"
    and not {"1", "ph"} & set(route.split("/"))
    and "application/json" in operation.get("requestBody", {}).get("content", {})
]

# For each kind of record: a new one, and a change. All made up.
WRITES = {
    "specifications": (lambda r: {"name": "Drinking water", "upper": 10.0}, {"source": "Made up"}),
    "test-reports": (
        lambda r: {"customer": "Made-up Water", "contact": "Nowhere"},
        {"customer_reference": "PO-7"},
    ),
    "scenarios": (lambda r: {"budget": r["budgets"].pk, "name": "Bare", "changes": []}, {"name": "Other"}),
    "targets": (lambda r: {"budget": r["budgets"].pk, "name": "Fall", "change": 0.1}, {"change": 0.2}),
    "ranges": (lambda r: {"budget": r["ranges"].budget_id, "from": 1.0}, {"to": 5.0}),
    "range-components": (
        lambda r: {
            "range": r["ranges"].pk,
            "kind": "control",
            "series": [r["series"].pk],
            "covers": [r["uncertainty-sources"].pk],
        },
        {"name": "Low control"},
    ),
    "uncertainty-sources": (
        lambda r: {"budget": r["ranges"].budget_id, "name": "Storage"},
        {"branch": "Sample"},
    ),
    "methods": (lambda r: {"name": "Zinc", "code": "ZN"}, {"loq": 0.5}),
    "series": (lambda r: {"name": "Blanks", "values": [0.1, 0.2]}, {"unit": "mg/L"}),
    "measurements": (lambda r: {"series": r["series"].pk, "value": 3.5}, {"value": 4.5}),
    "materials": (lambda r: {"name": "Soil", "expires_on": "2030-01-31"}, {"lot": "7"}),
    "certified-values": (
        lambda r: {"material": r["materials"].pk, "value": 2.0, "plus_minus": 0.1, "divisor": 2.0},
        {"analyte": "Pb"},
    ),
    "pt-rounds": (lambda r: {"name": "Spring"}, {"date": "2026-03-01"}),
    "pt-results": (
        lambda r: {"series": r["pt-results"].series_id, "result": 2.5, "assigned": 2.0},
        {"exclusion_reason": "Wrong sample"},
    ),
    "budgets": (lambda r: {"title": "Sum", "equations": ["y = a + b"]}, {"k": 3.0}),
    "inputs": (lambda r: {"budget": r["budgets"].pk, "name": "T", "value": 20.0}, {"unit": "K"}),
    "input-components": (lambda r: {"input": r["inputs"].pk, "stated_as": "u", "size": 0.1}, {"size": 0.2}),
    "correlations": (
        lambda r: {
            "budget": r["budgets"].pk,
            "first": r["inputs"].pk,
            "second": r["budgets"].inputs.get(name="E1").pk,
            "r": 0.1,
        },
        {"r": -0.25},
    ),
}
ODD_VALUES = [
    None,
    True,
    "",
    "x",
    "a\0",
    "\ud800",
    -1,
    1.5,
    2**100,
    1e308,
    float("nan"),
    [],
    [[]],
    [None],
    {},
]


def test_every_route_needs_a_valid_token(db):
    for client in (Client(), Client(headers={"Authorization": "Bearer labmu_unknown"})):
        for method, route, _ in [*OPERATIONS, ("GET", "schema/", None), ("GET", "nowhere/", None)]:
            refused(client, method, route, status=401)
            assert call(client, method, route)["WWW-Authenticate"].startswith("Bearer")


def test_every_route_refuses_unknown_parameters_and_methods(api_as):
    admin = api_as("admin")
    for method, route, _ in OPERATIONS:
        assert refused(admin, method, f"{route}?serach=x") == ["serach"]
        refused(admin, "TRACE", route, status=405)


@pytest.mark.parametrize("body", ["{", "[]", "null", "7", b"\xff\xfe\xfd", '{"a": 1, "a": 2}', "[" * 100_000])
def test_every_post_refuses_a_body_that_is_no_object(api_as, body):
    api = api_as("admin")
    for route in JSON_POSTS:
        refused(api, "POST", route, body)


def test_every_post_refuses_other_media_and_large_bodies(api_as, settings):
    api = api_as("admin")
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 100
    for route in JSON_POSTS:
        refused(api, "POST", route, "a=1", status=415, content_type="application/x-www-form-urlencoded")
        refused(api, "POST", route, {"name": "x" * 200}, status=413)


@pytest.mark.parametrize("route", ["nowhere/", "methods", "methods/0/", "methods/x/", f"methods/{'9' * 40}/"])
def test_what_does_not_exist_is_404(api, route):
    refused(api, "GET", route, status=404)


@pytest.mark.parametrize("kind", WRITES)
def test_a_record_is_created_read_changed_and_deleted_with_a_trail(api, records, kind):
    new, change = WRITES[kind]
    created = answer(api, "POST", f"{kind}/", new(records), status=201)
    assert new(records).items() <= created.items()
    route = f"{kind}/{created['id']}/"
    assert answer(api, "GET", route) == created
    assert answer(api, "PUT", route, created) == created
    changed = answer(api, "PATCH", route, change | {"reason": "Misread"})
    assert changed == created | change | {"updated_at": changed["updated_at"]}
    assert call(api, "DELETE", f"{route}?reason=Twice").status_code == 204
    refused(api, "GET", route, status=404)

    entries = Entry.objects.filter(record_type=records[kind]._meta.label_lower, record_id=created["id"])
    assert list(entries.order_by("id").values_list("action", "username", "channel")) == [
        (action, "api-analyst", "api") for action in ("created", "changed", "deleted")
    ]


@pytest.mark.parametrize("kind", WRITES)
def test_any_value_of_any_key_is_stored_as_sent_or_refused(api, records, kind):
    route = f"{kind}/{records[kind].pk}/"
    assert refused(api, "PATCH", route, {"nmae": "x"}) == ["nmae"]
    body = openapi()["paths"][f"/api/v1/{kind}/{{id}}/"]["patch"]["requestBody"]["content"][
        "application/json"
    ]
    writable = openapi()["components"]["schemas"][body["schema"]["$ref"].rpartition("/")[2]]["properties"]
    for key in answer(api, "GET", route).keys() & writable.keys():
        for value in ODD_VALUES:
            response = call(api, "PATCH", route, {"reason": "Misread", key: value})
            if response.status_code == 200:
                stored = response.json()[key]
                assert (stored, isinstance(stored, bool)) == (value, isinstance(value, bool)), key
            else:
                assert response.status_code == 400, (key, value)


def test_a_list_takes_as_many_queries_for_more_rows(api_as, records, by):
    api = api_as("admin")
    answer(api, "GET", LISTS[0])  # a token’s first use is noted

    def queries(route):
        with CaptureQueriesContext(connection) as captured:
            answer(api, "GET", route)
        return len(captured)

    before = {route: queries(route) for route in LISTS}
    budget = import_document(parse_document(ph_document(outputs=[{"name": "S"}], method={"code": "X"})), by)
    trail.save(Correlation(budget=budget, first=budget.inputs.first(), second=budget.inputs.last(), r=0), by)
    trail.save(
        Report(budget=budget, calculation=records["draft-reports"].calculation, filename="b", pdf=b"%"), by
    )
    assert {route: queries(route) for route in LISTS} == before


def test_no_value_of_any_list_parameter_breaks_a_list(api_as, records):
    api = api_as("admin")
    values = [
        "",
        "x",
        "%00",
        "-1",
        "1",
        "9" * 40,
        "0001-01-01T00:00:00%2B14:00",
        "9999-12-31T23:59-12:00",
        "²",
    ]
    # Each parameter on one list: Schemathesis tries it on the others.
    lists = [(route, operation) for _, route, operation in OPERATIONS if route in LISTS]
    routes = {p["name"]: route for route, operation in lists for p in operation.get("parameters", ())}
    for name, route in routes.items():
        for value in values:
            status = call(api, "GET", f"{route}?{name}={value}").status_code
            assert status in (200, 400, 404), (route, name, value)


def test_a_choice_may_be_among_numbers(api_as):
    admin, stored = api_as("admin"), Laboratory._meta.concrete_fields
    for name, choices in ((field.name, field.choices) for field in stored if field.choices):
        for value, _ in choices:
            assert answer(admin, "PATCH", "laboratory/", {name: value})[name] == value
        for value in (True, 99, "99"):
            assert refused(admin, "PATCH", "laboratory/", {name: value}) == [name]
