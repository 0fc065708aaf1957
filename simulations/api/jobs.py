"""API routes that list, create and cancel background jobs."""

from typing import Any

from django.urls import reverse
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.jobs import Kind
from budgets.revisions.submitting import request_work
from labmu.api.lists import IdFilter, RecordFilter
from labmu.api.serializers import STAMPS
from labmu.api.views import ApiViewSet
from labmu.refusal import Refusal
from simulations import transitions
from simulations.api.serializers import JobSerializer, JobSummarySerializer, NewJobSerializer
from simulations.models import Job, Status


class JobFilter(RecordFilter):
    budget = IdFilter()
    kind = filters.ChoiceFilter(choices=Kind.choices)
    status = filters.ChoiceFilter(choices=Status.choices)


class Jobs(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    """Work in the background, newest first. A job that is done has a result; the list leaves that out."""

    queryset = Job.objects.exclude(budget=None).select_related("requested_by").defer("document")
    filterset_class = JobFilter
    ordering_fields = STAMPS

    def get_serializer_class(self) -> Any:
        return {"list": JobSummarySerializer, "create": NewJobSerializer}.get(self.action, JobSerializer)

    @extend_schema(responses={202: JobSerializer})
    def create(self, request: Request) -> Response:
        """Queue a job on the draft as it is now. Ask for the job until it is no longer queued or running."""
        body = self.body()
        job = self.get_queryset().get(pk=request_work(body["budget"], Kind(body["kind"]), self.by))
        return Response(self._shown(job), 202, headers={"Location": reverse("api-job-detail", args=[job.pk])})

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: int) -> Response:
        """Cancel a job that is queued or running."""
        transitions.cancel(self.get_object(), self.by)
        job = self.get_object()
        if job.status != Status.CANCELLED:
            raise Refusal("", f"This job has already ended as {job.status}, so there is nothing to cancel.")
        return Response(self._shown(job))

    def _shown(self, job: Job) -> Any:
        return JobSerializer(job, context=self.get_serializer_context()).data
