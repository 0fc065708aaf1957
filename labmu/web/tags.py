"""Template tags that every page can use."""

from django import template
from django.db import models
from django.forms import BaseForm
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString

from labmu.web.edits import Edit, edit_of

register = template.Library()


@register.filter
def history_url(record: models.Model) -> str:
    return reverse("history", args=[record._meta.label_lower, record.pk])


@register.simple_tag(takes_context=True)
def nav_link(context: template.RequestContext, url_name: str, text: str) -> SafeString:
    url = reverse(url_name)
    path = context.request.path
    current = "page" if path == url or (url != reverse("home") and path.startswith(url)) else "false"
    return format_html('<a href="{}" aria-current="{}">{}</a>', url, current, text)


@register.inclusion_tag("forms/edit.html")
def edit_fields(form: BaseForm) -> dict[str, Edit]:
    """The hidden version and the reason field.

    Put this tag before the buttons of every form that changes a record.
    """
    return {"edit": edit_of(form)}
