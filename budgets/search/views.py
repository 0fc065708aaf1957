"""The page and the route that search every kind of record."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.search.services import FEW, KINDS, MANY, find, only_answer
from labmu.api.views import LONGEST_PARAMETER, ApiView
from labmu.refusal import Refusal


@require_safe
def search(request: HttpRequest) -> HttpResponse:
    text, kind = request.GET.get("q", "").strip(), request.GET.get("kind", "")
    only, too_long = kind if kind in KINDS else "", len(text) > LONGEST_PARAMETER
    groups = [] if too_long else find(request, only)
    if hit := only_answer(text, groups):
        return redirect(hit.url)
    context = {"text": text, "only": only, "groups": groups, "too_long": too_long}
    return render(request, "search/page.html", context)


class SearchHitSerializer(serializers.Serializer):
    id = serializers.IntegerField(allow_null=True, help_text="Null for a worked example.")
    title = serializers.CharField()
    detail = serializers.CharField(allow_blank=True)
    url = serializers.CharField(help_text="The path of the page that shows it.")


class SearchGroupSerializer(serializers.Serializer):
    kind = serializers.CharField(help_text="A value of the parameter `kind`.")
    name = serializers.CharField()
    hits = SearchHitSerializer(many=True)
    more = serializers.BooleanField(help_text="Whether more match than are given.")


class SearchSerializer(serializers.Serializer):
    groups = SearchGroupSerializer(many=True)


class Search(ApiView):
    """Find any record by words of its name, a report number, a sample or a LIMS identifier."""

    def query_parameters(self) -> list[str]:
        return ["q", "kind"]

    @extend_schema(
        operation_id="search",
        parameters=[
            OpenApiParameter("q", description="A record must have every word."),
            OpenApiParameter(
                "kind", enum=list(KINDS), description=f"Up to {MANY} of this kind, in place of {FEW} of each."
            ),
        ],
        responses=SearchSerializer,
    )
    def get(self, request: Request) -> Response:
        kind = request.query_params.get("kind")
        if kind is not None and kind not in KINDS:
            raise Refusal("kind", f"Choose one of {', '.join(KINDS)}, or leave it out.")
        return Response(SearchSerializer({"groups": find(request, kind or "")}).data)
