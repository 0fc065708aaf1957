"""Revisions: submitting a budget, and reviewing what was submitted."""

from typing import Any

from django.urls import reverse
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.models import Budget, Justification, Revision, State
from budgets.qc.filters import MethodCode, MethodId
from budgets.revisions import flags, issuing, review, signers, submitting
from labmu.accounts.models import Role
from labmu.api.fields import Day, Id, Text
from labmu.api.lists import IdFilter, RecordFilter
from labmu.api.schema import DOCUMENT, PDF_FILE, RESULT
from labmu.api.serializers import STAMPS, Body
from labmu.api.views import ApiView, ApiViewSet


def _justifications(**options: Any) -> serializers.DictField:
    return serializers.DictField(
        child=Text(), help_text="For a finding’s code, why it is acceptable.", **options
    )


class SubmissionSerializer(Body):
    note = Text(required=False, allow_blank=True, help_text="What has changed, for the reviewer.")
    justifications = _justifications(required=False)


class ApprovalSerializer(Body):
    password = Text(trim_whitespace=False, write_only=True)
    effective_from = Day(required=False, help_text="Today, or later.")
    review_due = Day(required=False)
    note = Text(
        required=False, allow_blank=True, help_text="The approver’s comment. It stays with the revision."
    )
    justifications = _justifications(required=False)
    also_supersedes = serializers.ListField(
        child=Id(queryset=Revision.objects.brief()),
        required=False,
        max_length=100,
        help_text="Approved revisions of the method’s other budgets.",
    )


class JustifyingSerializer(Body):
    justifications = _justifications()


class ReturningSerializer(Body):
    comment = Text()


class WithdrawalSerializer(Body):
    reason = Text()


class JustificationSerializer(serializers.ModelSerializer):
    class Meta:
        model = Justification
        fields = ("code", "text", "author_name", "created_at")


class RevisionSerializer(serializers.ModelSerializer):
    reference = serializers.CharField(help_text="The number of its report.")
    justifications = JustificationSerializer(many=True)
    download = serializers.SerializerMethodField()

    class Meta:
        model = Revision
        fields = (
            *(
                "id",
                "budget",
                "method",
                "number",
                "reference",
                "state",
                "title",
                "statement",
                "scope",
                "note",
            ),
            *(
                "software_version",
                "author_name",
                "approver_name",
                "approver_note",
                "approved_at",
                "effective_from",
                "review_due",
                "review_renewed_to",
            ),
            *("ended_on", "superseded_by", "closed_by_name", "closed_at", "comment", "justifications"),
            *("download", *STAMPS),
        )

    def get_download(self, revision: Revision) -> str | None:
        """The issued report, once a worker has made it."""
        if not hasattr(revision, "report"):
            return None
        return self.context["request"].build_absolute_uri(reverse("api-revision-report", args=[revision.pk]))


class RevisionFilter(RecordFilter):
    budget = IdFilter()
    method = MethodId()
    method_code = MethodCode()
    state = filters.ChoiceFilter(choices=State.choices)
    in_force_on = filters.DateFilter(method=lambda rows, name, day: rows.in_force(day))


_LISTED = Revision.objects.select_related("report").defer("document", "result", "report__pdf")


def revision_json(view: ApiView, revision: Revision) -> Any:
    return RevisionSerializer(_LISTED.get(pk=revision.pk), context=view.get_serializer_context()).data


class Submit(ApiView):
    queryset = Budget.objects.all()
    serializer_class = SubmissionSerializer

    @extend_schema(responses={201: RevisionSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Freeze the draft as a revision. One that needs a simulation is `computing` until it has run."""
        return Response(
            revision_json(self, submitting.submit(self.get_object(), self.by, **self.body())), 201
        )


class Revisions(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    """A budget as it was submitted, newest first. It is never changed or deleted."""

    queryset = _LISTED.prefetch_related("justifications")
    serializer_class: Any = RevisionSerializer
    filterset_class = RevisionFilter
    search_fields = ("title", "method__name", "method__code")
    ordering_fields = ("number", "effective_from", "review_due", *STAMPS)

    @extend_schema(responses=RevisionSerializer)
    @action(["post"], True, serializer_class=ApprovalSerializer, role_to_write=Role.APPROVER)
    def approve(self, request: Request, pk: int) -> Response:
        """Approve and sign a revision. Its author gets 403, unless the second person is switched off."""
        revision = self.get_object()
        signers.check_signer(revision.author_id, signers.person(self.by))
        return Response(revision_json(self, review.approve(revision, self.by, **self.body())))

    @extend_schema(responses=RevisionSerializer)
    @action(
        ["post"], True, "return", "return", serializer_class=ReturningSerializer, role_to_write=Role.APPROVER
    )
    def send_back(self, request: Request, pk: int) -> Response:
        """Return a revision to its author."""
        return Response(revision_json(self, review.send_back(self.get_object(), self.by, **self.body())))

    @extend_schema(responses=RevisionSerializer)
    @action(["post"], True, serializer_class=WithdrawalSerializer)
    def withdraw(self, request: Request, pk: int) -> Response:
        """Withdraw a revision. An approver can withdraw any, and an author their own that is in review."""
        return Response(revision_json(self, review.withdraw(self.get_object(), self.by, **self.body())))

    @extend_schema(responses=RevisionSerializer)
    @action(["post"], True, serializer_class=JustifyingSerializer)
    def justify(self, request: Request, pk: int) -> Response:
        """Justify findings while it is in review."""
        submitting.justify(revision := self.get_object(), self.body()["justifications"], self.by)
        return Response(revision_json(self, revision))

    @extend_schema(request=None, responses={202: RevisionSerializer})
    @action(["post"], True)
    def resume(self, request: Request, pk: int) -> Response:
        """Ask again for its simulation or its report, after that job failed or was cancelled."""
        submitting.resume(revision := self.get_object(), self.by)
        return Response(revision_json(self, revision), 202)

    @extend_schema(request=None, responses={202: RevisionSerializer})
    @action(["post"], True)
    def check(self, request: Request, pk: int) -> Response:
        """Compare new data with it again, after the job of a check failed or was cancelled."""
        flags.check_again(revision := self.get_object(), self.by)
        return Response(revision_json(self, revision), 202)

    @extend_schema(responses=PDF_FILE)
    @action(["get"], True)
    def preview(self, request: Request, pk: int) -> Any:
        """Its report before it is signed, marked as a draft."""
        return issuing.preview(self.get_object())

    @extend_schema(responses={200: DOCUMENT})
    @action(["get"], True)
    def document(self, request: Request, pk: int) -> Response:
        """The frozen document, with all its raw data."""
        return Response(self.get_object().document)

    @extend_schema(responses={200: RESULT})
    @action(["get"], True)
    def result(self, request: Request, pk: int) -> Response:
        """The frozen result."""
        return Response(submitting.frozen_result(self.get_object()))

    @extend_schema(responses=PDF_FILE)
    @action(["get"], True, "pdf")
    def report(self, request: Request, pk: int) -> Any:
        """The issued report, always the same bytes."""
        return issuing.issued_file(pk)
