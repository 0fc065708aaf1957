"""The API route for the laboratory's details and settings."""

from base64 import b64decode, b64encode
from typing import Any

from django.db import transaction
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from labmu.accounts.logo import as_png
from labmu.accounts.models import Laboratory, Role
from labmu.api.serializers import RecordSerializer
from labmu.api.views import ApiView
from labmu.audit import trail


class Logo(serializers.CharField):
    def to_representation(self, value: Any) -> str:
        return b64encode(value).decode()

    def run_validation(self, data: Any = serializers.empty) -> bytes:
        text = super().run_validation(data)
        try:
            picture = b64decode("".join(text.split()), validate=True)
        except ValueError as error:
            raise serializers.ValidationError(
                "This is not Base64. Encode the file’s bytes as Base64."
            ) from error
        return as_png(picture) if picture else b""


class LaboratorySerializer(RecordSerializer):
    logo = Logo(required=False, allow_blank=True, help_text="A PNG or JPEG file in Base64. Empty for none.")

    class Meta:
        model = Laboratory
        fields = (
            "name",
            "address",
            "accreditation",
            "paper",
            "logo",
            "second_person",
            "review_months",
            "uncertainty_digits",
            "round_uncertainty_up",
            "chart_rules",
        )


class LaboratoryView(ApiView):
    """The laboratory’s details, as reports show them. Only an admin changes them."""

    serializer_class = LaboratorySerializer
    role_to_write = Role.ADMIN

    def find_object(self) -> Laboratory:
        return Laboratory.current()

    def get(self, request: Request) -> Response:
        return Response(self.get_serializer(self.get_object()).data)

    @transaction.atomic
    def patch(self, request: Request) -> Response:
        laboratory = self.get_object()
        for field, value in self.body().items():
            setattr(laboratory, field, value)
        return Response(self.written(trail.save(laboratory, self.by)))
