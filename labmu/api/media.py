"""How bodies are read, and in what form answers are sent."""

import json
from collections.abc import Iterable, Mapping
from typing import IO, Any

from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

from labmu.metrology.schema import unique_keys, whole_number
from labmu.refusal import Refusal


class RawBody(BaseParser):
    """The body's bytes. A subclass names the media type."""

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        assert parser_context
        return parser_context["request"].body  # unlike the stream, it keeps to Django's limit on size


class JSONObject(RawBody):
    media_type = "application/json"

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        body = super().parse(stream, media_type, parser_context)
        try:
            data = json.loads(body, object_pairs_hook=unique_keys, parse_int=whole_number)
        except json.JSONDecodeError as error:
            place = f"line {error.lineno}, column {error.colno}"
            raise Refusal("", f"The JSON is broken at {place}: {error.msg}. Correct it there.") from None
        except UnicodeDecodeError:
            raise Refusal("", "The body is not UTF-8 text. Send it as UTF-8.") from None
        except RecursionError:
            raise Refusal("", "The JSON is nested too deeply. Check what was sent.") from None
        if not isinstance(data, dict):
            raise Refusal("", "The body must be a JSON object. Put its keys between { and }.")
        return data


class OneAnswerForm(DefaultContentNegotiation):
    """Content negotiation that ignores the Accept header, because each route has only one format."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type


BYTES = "application/octet-stream"


class FileBody(RawBody):
    media_type = BYTES
