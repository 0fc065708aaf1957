"""API routes that list, make and revoke API tokens."""

from typing import Any

from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from labmu.accounts.access import signed_in_user
from labmu.accounts.models import Role, Token
from labmu.accounts.tokens import find_token, issue_token, revoke_tokens, tokens_seen_by
from labmu.api.access import calling_token, check_may_write
from labmu.api.lists import RecordFilter
from labmu.api.serializers import RecordSerializer
from labmu.api.views import ApiViewSet


class TokenSerializer(RecordSerializer):
    user = serializers.CharField(source="user.username", read_only=True)
    state = serializers.ChoiceField(["active", "expired", "revoked"], read_only=True)

    class Meta:
        model = Token
        fields: tuple[str, ...] = (
            *("id", "name", "user", "read_only", "expires_on", "state"),
            *("created_at", "last_used_at", "revoked_at"),
        )


class IssuedTokenSerializer(TokenSerializer):
    secret = serializers.CharField(
        read_only=True, help_text="The secret token. Copy it now: it is never shown again."
    )

    class Meta(TokenSerializer.Meta):
        fields = (*TokenSerializer.Meta.fields, "secret")


class TokenFilter(RecordFilter):
    user = filters.CharFilter("user__username")


class Tokens(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    """Your API tokens. An admin sees and revokes everybody’s, and makes only their own."""

    queryset = Token.objects.none()
    serializer_class = TokenSerializer
    filterset_class = TokenFilter
    role_to_write = Role.VIEWER
    search_fields = ("name", "user__username")
    ordering_fields = ("id", "name", "expires_on", "last_used_at")

    def get_queryset(self) -> Any:
        if getattr(self, "swagger_fake_view", False):
            return self.queryset
        return tokens_seen_by(signed_in_user(self.request))

    @extend_schema(responses={201: IssuedTokenSerializer})
    def create(self, request: Request) -> Response:
        """Make a token. It cannot outlive the token that makes it, and is revoked with it."""
        check_may_write(request)
        secret = issue_token(
            signed_in_user(request), by=self.by, parent=calling_token(request), **self.body()
        )
        issued = {**self.get_serializer(find_token(secret)).data, "secret": secret}
        return Response(issued, status=201, headers={"Cache-Control": "no-store"})

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def revoke(self, request: Request, pk: int) -> Response:
        """Revoke a token for good, with those that were made with it."""
        check_may_write(request)
        revoke_tokens(Token.objects.filter(pk=self.get_object().pk), self.by)
        return Response(self.get_serializer(self.get_object()).data)
