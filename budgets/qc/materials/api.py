"""The routes for reference materials, their certified values and their certificates."""

from typing import Any

from django.db import transaction
from django.http import HttpResponse
from django_filters import rest_framework as filters
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.models import Certificate, CertifiedValue, ReferenceMaterial
from budgets.qc.materials.services import attach
from labmu.api.lists import IdFilter, RecordFilter
from labmu.api.media import BYTES, FileBody
from labmu.api.serializers import STAMPS, RecordSerializer
from labmu.api.views import ApiViewSet, RecordViewSet
from labmu.audit import trail
from labmu.refusal import Refusal
from labmu.web.downloads import download


class CertificateSerializer(RecordSerializer):
    download = serializers.HyperlinkedIdentityField("api-certificate-file")

    class Meta:
        model = Certificate
        fields = ("id", "material", "filename", "download", *STAMPS)


class MaterialSerializer(RecordSerializer):
    renamed = {"expiry": "expires_on"}
    expired = serializers.BooleanField(source="is_expired", read_only=True)

    class Meta:
        model = ReferenceMaterial
        fields = ("id", "name", "producer", "lot", "expiry", "expired", *STAMPS)


class MaterialFilter(RecordFilter):
    expires_before = filters.DateFilter("expiry", "lt")

    class Meta:
        model = ReferenceMaterial
        fields = ("name", "producer", "lot")


class Materials(RecordViewSet):
    """One lot of a reference material."""

    queryset = ReferenceMaterial.objects.all()
    serializer_class = MaterialSerializer
    filterset_class = MaterialFilter
    search_fields = ("name", "producer", "lot", "certified_values__analyte")
    ordering_fields = ("name", "expires_on", *STAMPS)

    def query_parameters(self) -> list[str]:
        return ["filename"] if self.action == "certificates" else super().query_parameters()

    @extend_schema(
        operation_id="materials_attach_certificate",
        request={BYTES: OpenApiTypes.BINARY},
        parameters=[OpenApiParameter("filename", str, required=True)],
        responses={201: CertificateSerializer},
    )
    @action(detail=True, methods=["post"], parser_classes=[FileBody], filter_backends=[])
    def certificates(self, request: Request, pk: int) -> Response:
        """Attach a certificate. The body is the file itself, of up to 20 MB."""
        material, body = self.get_object(), request.data
        if not (filename := request.query_params.get("filename", "").strip()):
            raise Refusal("filename", "Name the file, as in ?filename=certificate.pdf.")
        content: Any = body or b""  # with no body, no parser has run
        certificate = attach(material, filename, content, self.by)
        return Response(CertificateSerializer(certificate, context={"request": request}).data, status=201)


class CertificateFilter(RecordFilter):
    material = IdFilter()


class Certificates(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    """The files of reference materials. A new one is posted to its material."""

    queryset = Certificate.objects.defer("content")
    serializer_class = CertificateSerializer
    filterset_class = CertificateFilter
    search_fields = ("filename", "material__name")
    ordering_fields = STAMPS

    @transaction.atomic
    def destroy(self, request: Request, pk: int) -> Response:
        trail.delete(self.get_object(), self.by)
        return Response(status=204)

    @extend_schema(responses={(200, BYTES): OpenApiTypes.BINARY})
    @action(detail=True)
    def file(self, request: Request, pk: int) -> HttpResponse:
        """The certificate’s file."""
        certificate = self.get_object()
        return download(certificate.content, certificate.filename, BYTES)


class CertifiedValueSerializer(RecordSerializer):
    class Meta:
        model = CertifiedValue
        fields = ("id", "material", "analyte", "value", "unit", "plus_minus", "divisor", *STAMPS)


class CertifiedValueFilter(RecordFilter):
    material = IdFilter()

    class Meta:
        model = CertifiedValue
        fields = ("analyte",)


class CertifiedValues(RecordViewSet):
    """What a material’s certificate says of one analyte."""

    queryset = CertifiedValue.objects.all()
    serializer_class = CertifiedValueSerializer
    filterset_class = CertifiedValueFilter
    search_fields = ("analyte", "material__name", "material__lot")
    ordering_fields = ("analyte", *STAMPS)
