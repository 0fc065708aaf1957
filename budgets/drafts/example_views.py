"""The pages of the library of worked examples."""

import functools

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from budgets import library
from budgets.drafts.forms import FromExampleForm
from budgets.rendering import figures
from labmu.accounts.access import needs
from labmu.accounts.models import Role
from labmu.metrology import evaluate
from labmu.refusal import Refusal
from labmu.web.pages import form_page, posted


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    return render(request, "drafts/examples/index.html", {"examples": library.examples()})


@require_safe
def detail(request: HttpRequest, slug: str) -> HttpResponse:
    return render(
        request, "drafts/examples/detail.html", {"example": _example(slug), "figures": _compared(slug)}
    )


@needs(Role.ANALYST)
def start(request: HttpRequest, slug: str) -> HttpResponse:
    form = FromExampleForm(posted(request), _example(slug))
    return form_page(
        request, form, "New budget from an example", back=reverse("example", args=[slug]), action="Start"
    )


def _example(slug: str) -> library.Example:
    try:
        return library.example(slug)
    except Refusal:
        raise Http404 from None


@functools.cache
def _compared(slug: str) -> list[tuple[str, str, str]]:
    """Each published figure beside the one that this installation calculates."""
    example = library.example(slug)
    result = evaluate(example.document)
    return [
        (p.label, figures.stored(p.value), figures.to_place_of(p.calculated(result), p.tolerance, 1))
        for p in example.published
    ]
