"""API routes that manage users and change one's own password."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.request import Request
from rest_framework.response import Response

from labmu.accounts import users
from labmu.accounts.access import signed_in_user
from labmu.accounts.models import Role, User
from labmu.api.access import calling_token, check_may_write
from labmu.api.fields import Text
from labmu.api.lists import SinceInTrail
from labmu.api.serializers import Body, RecordSerializer
from labmu.api.views import ApiView, ApiViewSet


class UserSerializer(RecordSerializer):
    password = Text(write_only=True, trim_whitespace=False)
    email = Text(required=False, allow_blank=True, max_length=254, help_text="For the daily message.")

    class Meta:
        model = User
        fields = (
            "id",
            "username",
            "full_name",
            "email",
            "role",
            "is_active",
            "password",
            "password_set_by",
            "last_login",
        )
        read_only_fields = ("last_login",)
        extra_kwargs: dict[str, dict[str, list[object]]] = {"username": {"validators": []}}


class PasswordChangeSerializer(Body):
    password = Text(trim_whitespace=False, help_text="The present one.")
    new_password = Text(trim_whitespace=False)


class UserFilter(filters.FilterSet):
    updated_since = SinceInTrail("id")

    class Meta:
        model = User
        fields = ("username", "role")


class Users(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    """Users, for admins. They are deactivated, never deleted. A new `password` revokes their tokens."""

    queryset = User.objects.all()
    serializer_class = UserSerializer
    filterset_class = UserFilter
    role_to_read = role_to_write = Role.ADMIN
    search_fields = ("username", "full_name")
    ordering_fields = ("id", "username", "role")

    def create(self, request: Request) -> Response:
        self._check_may_set_passwords()
        body = self.body()
        password = body.pop("password")
        return Response(self.get_serializer(users.set_password(User(**body), password, self.by)).data, 201)

    @transaction.atomic
    def partial_update(self, request: Request, pk: int) -> Response:
        user, body = self.get_object(), self.body()
        password = body.pop("password", None)
        for field, value in body.items():
            setattr(user, field, value)
        if password is None:
            users.save_user(user, self.by)
        else:
            self._check_may_set_passwords()
            users.reset_password(user, password, self.by)
        return Response(self.written(user))

    def _check_may_set_passwords(self) -> None:
        token = calling_token(self.request)
        if token and token.expires_on:
            raise PermissionDenied(
                "A token that expires cannot set a password, because the password would still work after "
                "the token has expired. Use the Users page."
            )


class OwnPassword(ApiView):
    """Change your own password. Your sessions end; your tokens stay."""

    serializer_class = PasswordChangeSerializer
    role_to_write = Role.VIEWER

    @extend_schema(responses={204: None})
    def post(self, request: Request) -> Response:
        check_may_write(request)
        users.change_own_password(signed_in_user(request), by=self.by, **self.body())
        return Response(status=204)
