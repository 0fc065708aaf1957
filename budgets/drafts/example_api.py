"""The routes of the library of worked examples."""

from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.filters import SearchFilter
from rest_framework.request import Request
from rest_framework.response import Response

from budgets import library
from budgets.drafts.api import BudgetSerializer
from budgets.drafts.forms import FromExampleForm
from budgets.models import Method
from labmu.api import forms
from labmu.api.fields import Id, Text
from labmu.api.lists import Ordering, searched_and_ordered
from labmu.api.schema import DOCUMENT
from labmu.api.serializers import Body
from labmu.api.views import ApiViewSet
from labmu.refusal import Refusal


class PublishedSerializer(serializers.Serializer):
    label = serializers.CharField()  # type: ignore[assignment]
    path = serializers.CharField(help_text="Where the figure is in the result, such as `outputs.pHx.u`.")
    value = serializers.FloatField()
    tolerance = serializers.FloatField()


class ExampleSummarySerializer(serializers.Serializer):
    slug = serializers.SlugField()
    title = serializers.CharField()
    summary = serializers.CharField()
    source = serializers.CharField(help_text="The publication.")  # type: ignore[assignment]


class ExampleSerializer(ExampleSummarySerializer):
    note = serializers.CharField(help_text="Why a printed figure differs from LabMU’s, if one does.")
    published = PublishedSerializer(many=True)
    document = serializers.SerializerMethodField()

    @extend_schema_field(DOCUMENT)
    def get_document(self, example: library.Example) -> dict[str, Any]:
        return example.document.as_json()


class FromExampleSerializer(Body):
    title = Text(required=False, help_text="By default, the example’s.")
    method = Id(queryset=Method.objects.all(), required=False, help_text="By default, the example’s own.")


class Examples(ApiViewSet):
    """Worked examples from publications."""

    lookup_field = "slug"
    lookup_value_converter = "slug"
    filter_backends = (SearchFilter, Ordering)
    search_fields = ("title", "summary", "source")
    ordering_fields = ("slug", "title")
    lists_records = False

    @extend_schema(responses=ExampleSummarySerializer(many=True))
    def list(self, request: Request) -> Response:
        page = self.paginate_queryset(searched_and_ordered(library.examples(), self))
        return self.get_paginated_response(ExampleSummarySerializer(page, many=True).data)

    @extend_schema(responses=ExampleSerializer)
    def retrieve(self, request: Request, slug: str) -> Response:
        return Response(ExampleSerializer(_example(slug)).data)

    @extend_schema(responses={201: BudgetSerializer})
    @action(detail=True, methods=["post"], serializer_class=FromExampleSerializer)
    def start(self, request: Request, slug: str) -> Response:
        """Start a budget of your own from this example."""
        example = _example(slug)
        body = {"title": example.title} | self.body()
        forms.check(form := FromExampleForm(body, example))
        return Response(BudgetSerializer(form.store(self.by)).data, status=201)


def _example(slug: str) -> library.Example:
    try:
        return library.example(slug)
    except Refusal as refusal:
        raise NotFound(refusal.problems[0].message) from None
