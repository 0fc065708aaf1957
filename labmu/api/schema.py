"""What the OpenAPI schema must say beyond what drf-spectacular can see."""

import re
from typing import Any

from drf_spectacular import openapi
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.types import OpenApiTypes
from pydantic import TypeAdapter
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaMode
from rest_framework import serializers

from labmu.metrology.approaches import any_document, any_result

CONDITIONAL = ("PUT", "PATCH", "DELETE")  # the methods that take If-Match
_COMPONENTS = "#/components/schemas/"

_VERBS = {
    "create": "Create",
    "retrieve": "Read",
    "update": "Update",
    "partial_update": "Update part of",
    "destroy": "Delete",
}

# For `extend_schema` and `extend_schema_field`.
DOCUMENT = {"$ref": f"{_COMPONENTS}BudgetDocument"}
PDF_FILE: dict[Any, Any] = {(200, "application/pdf"): OpenApiTypes.BINARY}
RESULT = {"$ref": f"{_COMPONENTS}BudgetResult"}


class ProblemSerializer(serializers.Serializer):
    field = serializers.CharField(
        help_text="A dotted path, such as `inputs.2.value`; empty if the problem is with the whole request."
    )
    message = serializers.CharField()


class ErrorsSerializer(serializers.Serializer):
    errors = ProblemSerializer(many=True)  # type: ignore[assignment]


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = "labmu.api.access.BearerToken"
    name = "token"

    def get_security_definition(self, auto_schema: openapi.AutoSchema) -> dict[str, str]:
        return {
            "type": "http",
            "scheme": "bearer",
            "description": "From the page API tokens, or `labmu token NAME`.",
        }


class AutoSchema(openapi.AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            errors = self.resolve_serializer(ErrorsSerializer(), "response").ref
            for status, meaning in self._errors(operation).items():
                content = {"application/json": {"schema": errors}}
                operation["responses"].setdefault(status, {"description": meaning, "content": content})
            self._add_versions(operation)
        return operation

    def get_operation_id(self) -> str:
        """The operation's id. A POST that creates no record is named only by its own verb."""
        name = super().get_operation_id()
        return name if getattr(self.view, "action", None) == "create" else name.removesuffix("_create")

    def get_summary(self) -> str:
        """The route's summary: made from the path for a record's standard routes, otherwise the first
        sentence of the description.
        """
        action = getattr(self.view, "action", "")
        records = self._tokenize_path()[0].replace("-", " ").replace("pt ", "PT ") if action else ""
        if action == "list" and records.endswith("s"):
            return f"List the {records}"
        if action in _VERBS:
            record = records if records == "series" else records.removesuffix("s")
            article = "an" if re.match("[aeio]|un", record) else "a"
            return f"{_VERBS[action]} {article} {record}"
        return re.split(r"[.:](?:\s|$)", self.get_description())[0].replace("`", "")

    def _add_versions(self, operation: dict[str, Any]) -> None:
        text = {"schema": {"type": "string"}}
        action, parameters = getattr(self.view, "action", None), []
        if self.method in CONDITIONAL:
            about = "The ETag that you last saw. If the record has changed since, the answer is 412."
            parameters.append({"in": "header", "name": "If-Match", "description": about, **text})
        is_record = hasattr(self.view, "part_keys")
        if is_record and action == "destroy":
            about = "For the audit trail. Needed if the record holds raw data."
            parameters.append({"in": "query", "name": "reason", "description": about, **text})
        if parameters:
            operation.setdefault("parameters", []).extend(parameters)
        if self.method in ("PUT", "PATCH") or action == "retrieve" or (is_record and action == "create"):
            for status in operation["responses"].keys() & {"200", "201"}:
                etag = {"description": "The record’s version, for If-Match.", **text}
                operation["responses"][status].setdefault("headers", {})["ETag"] = etag

    def _errors(self, operation: dict[str, Any]) -> dict[str, str]:
        errors = {"400": "Refused; nothing was changed.", "401": "No valid token.", "403": "Not allowed."}
        if "{" in self.path or self._is_list_view():
            errors["404"] = "No such record or page."
        if self.method in CONDITIONAL:
            errors["412"] = "The record has changed since the version in If-Match. The errors say how."
        if "requestBody" in operation:
            errors |= {"413": "The body is too large.", "415": "The Content-Type is not one of those listed."}
        if self.method == "POST" and "password" in self._body_keys():
            errors["429"] = "Too many wrong passwords. Retry-After says how many seconds to wait."
        return errors

    def _body_keys(self) -> Any:
        body = self.get_request_serializer()
        return getattr(body() if isinstance(body, type) else body, "fields", ())

    def _get_filter_parameters(self) -> list[Any]:
        searchable = bool(getattr(self.view, "search_fields", ()))
        return [p for p in super()._get_filter_parameters() if searchable or p["name"] != "search"]

    def _map_serializer_field(self, field: Any, direction: Any, bypass_extensions: bool = False) -> Any:
        if direction == "request" and field.read_only and isinstance(field, serializers.BaseSerializer):
            return None  # or it would leave a component that nothing refers to
        return super()._map_serializer_field(field, direction, bypass_extensions)

    def _map_basic_serializer(self, serializer: Any, direction: Any) -> Any:
        """The serializer's schema: a response has every key, and a request has no unknown key."""
        schema = super()._map_basic_serializer(serializer, direction)
        if direction == "response":
            return schema | {"required": sorted(schema.get("properties", ()))}
        return schema | {"additionalProperties": False}


def add_document_schemas(result: dict[str, Any], **context: Any) -> dict[str, Any]:
    """A postprocessing hook that adds the schemas of documents.

    The prefixes keep a document's `Input` apart from the record of that name.
    """
    schemas = result["components"]["schemas"]
    for parts in (
        _components(any_document(), "Document", "validation"),
        _components(any_result(), "Result", "serialization"),
    ):
        assert not (twice := parts.keys() & schemas.keys()), f"Two schemas are called {twice}"
        schemas |= parts
    return result


def _components(kind: Any, prefix: str, mode: JsonSchemaMode) -> dict[str, Any]:
    class PublicNames(GenerateJsonSchema):
        def normalize_name(self, name: str) -> str:
            """Pydantic offers a class's own name, and one with its module for where two share it."""
            *module, name = name.split(".")
            approach = {"model": "Model", "top_down": "TopDown"}.get("".join(module[2:3]), "__".join(module))
            name = super().normalize_name(approach + name)
            return name if name.endswith(prefix) else prefix + name

    template = f"{_COMPONENTS}{{model}}"
    schema = TypeAdapter(kind).json_schema(ref_template=template, schema_generator=PublicNames, mode=mode)
    parts = {name: part | {"title": name} for name, part in schema.pop("$defs").items()}
    return {f"Budget{prefix}": schema} | parts
