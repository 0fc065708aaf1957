"""The pages and routes for the lots of a control sample."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from budgets.models import Lot, Series
from labmu.accounts.access import needs
from labmu.accounts.models import Role
from labmu.api.lists import IdFilter, RecordFilter
from labmu.api.serializers import STAMPS, RecordSerializer
from labmu.api.views import RecordViewSet
from labmu.web.forms import RecordForm
from labmu.web.pages import deletion_page, form_page, posted

FIELDS = ("name", "start", "target", "mean", "s", "n")


class LotForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Lot
        fields = FIELDS


@needs(Role.ANALYST)
def new(request: HttpRequest, pk: int) -> HttpResponse:
    lot = Lot(series=get_object_or_404(Series, pk=pk))
    given = {name: request.GET[name] for name in ("name", "start") if name in request.GET}
    form = LotForm(posted(request), instance=lot, initial=given)
    return form_page(request, form, f"A lot of {lot.series}", back=lot.get_absolute_url())


@needs(Role.ANALYST)
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    lot = get_object_or_404(Lot, pk=pk)
    title = f"Lot {lot} of {lot.series}"
    return form_page(request, LotForm(posted(request), instance=lot), title, back=lot.get_absolute_url())


@needs(Role.ANALYST)
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    lot = get_object_or_404(Lot, pk=pk)
    return deletion_page(request, lot, then=lot.get_absolute_url())


class LotSerializer(RecordSerializer):
    renamed = {"start": "from"}

    class Meta:
        model = Lot
        fields = ("id", "series", *FIELDS, *STAMPS)


class LotFilter(RecordFilter):
    series = IdFilter()


class Lots(RecordViewSet):
    """A result is of the lot that its `control_lot` names, or else of the lot in use on its date."""

    queryset = Lot.objects.all()
    serializer_class = LotSerializer
    filterset_class = LotFilter
    search_fields = ("name", "series__name")
