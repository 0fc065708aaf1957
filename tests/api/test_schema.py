import json
import re
from pathlib import Path

from django.core.management import call_command
from jsonschema import Draft202012Validator

from labmu.api.reference import GROUPS, PREFIX
from tests.api.calls import call, openapi
from tests.documents import ph_document


def test_the_schema_is_valid_and_made_without_warnings(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")


def test_it_is_served_as_openapi_3_1_and_every_reference_resolves(api):
    schema = call(api, "GET", "schema/").json()
    assert schema["openapi"] == "3.1.0"
    referred = set(re.findall(r'"#/components/schemas/([^"]+)"', json.dumps(schema)))
    assert referred == set(schema["components"]["schemas"])


def test_it_describes_the_document():
    schema = {"$ref": "#/components/schemas/BudgetDocument", "components": openapi()["components"]}
    assert Draft202012Validator(schema).is_valid(ph_document())
    assert not Draft202012Validator(schema).is_valid(ph_document(inputs=[{"name": "a", "vlaue": 1}]))


def test_its_example_document_can_be_imported(api):
    content = openapi()["paths"]["/api/v1/budgets/import/"]["post"]["requestBody"]["content"]
    [example] = content["application/json"]["examples"].values()
    assert call(api, "POST", "budgets/import/", example["value"]).status_code == 201


def test_a_generated_client_gets_plain_names():
    assert [name for name in openapi()["components"]["schemas"] if not name.isalnum()] == []
    assert {"DocumentModelTarget", "DocumentTopDownTarget"} < set(openapi()["components"]["schemas"])
    paths = openapi()["paths"]
    assert paths["/api/v1/budgets/{id}/submit/"]["post"]["operationId"] == "budgets_submit"
    assert paths["/api/v1/budgets/"]["post"]["operationId"] == "budgets_create"


def test_the_reference_opens_on_the_look_up_and_places_every_route():
    paths = openapi()["paths"]
    assert next(iter(paths)) == "/api/v1/uncertainty/"
    assert all(operation["summary"] for path in paths.values() for operation in path.values())
    starts = [PREFIX + start for group in GROUPS for start in group.routes.split()]
    assert [path for path in paths if not path.startswith(tuple(starts))] == [PREFIX]
    assert [start for start in starts if not any(path.startswith(start) for path in paths)] == []


def test_the_manual_names_every_kind_of_route():
    manual = (Path(__file__).parents[2] / "docs/reference/api.md").read_text(encoding="utf-8")
    words = {word for path in openapi()["paths"] for word in path.removeprefix(PREFIX).split("/")}
    assert [word for word in words if word and not re.search(f"[ `/]{re.escape(word)}[/`]", manual)] == []


def test_its_curl_line_has_the_address_that_it_was_asked_at(api):
    assert (
        "curl http://testserver/api/v1/uncertainty/"
        in call(api, "GET", "schema/").json()["info"]["description"]
    )


def test_the_id_of_a_row_that_had_none_may_be_null():
    schema = openapi()["components"]["schemas"]["LookupAnswer"]["properties"]["id"]
    assert Draft202012Validator(schema).is_valid(None)
