"""The form that narrows the audit trail."""

from collections import Counter, defaultdict
from operator import itemgetter
from typing import Any

from django import forms
from django.db.models import Model, QuerySet
from django.utils.text import capfirst

from labmu.accounts.models import User
from labmu.audit.actor import Channel
from labmu.audit.models import Entry
from labmu.audit.record import is_derived, trailed_models
from labmu.audit.search import DAY_LIMITS, from_day, to_day
from labmu.web.forms import DayInput


def _day(label: str) -> forms.DateField:
    return forms.DateField(label=label, required=False, validators=DAY_LIMITS, widget=DayInput)


def _users() -> list[tuple[str, str]]:
    return [("", "Anybody"), *User.objects.order_by("username").values_list("username", "username")]


def _kinds() -> list[tuple[str, Any]]:
    """Each kind of whole record heads a group of its parts. The longest groups come last."""
    groups: dict[type[Model], list[tuple[str, str]]] = defaultdict(list)
    trailed = trailed_models()
    names = Counter(map(_name, trailed.values()))
    for label, model in trailed.items():
        wholes = _wholes(model)
        name = (
            f"{_name(model)} ({_name(wholes[1]).lower()})"
            if names[_name(model)] > 1 and wholes[1:]
            else _name(model)
        )
        # A revision comes from a budget, but is looked for by itself.
        apart = [whole for whole in wholes if is_derived(whole) and getattr(whole, "SEALED", False)]
        heads_parts = apart and any(apart[-1] in _wholes(other)[1:] for other in trailed.values())
        groups[apart[-1] if heads_parts else wholes[-1]].append((label, name))
    alone = sorted((kinds[0] for kinds in groups.values() if len(kinds) == 1), key=itemgetter(1))
    grouped = [
        (_name(whole), sorted(kinds, key=lambda kind: (kind[0] != whole._meta.label_lower, kind[1])))
        for whole, kinds in sorted(groups.items(), key=lambda group: len(group[1]))
        if len(kinds) > 1
    ]
    return [("", "Any"), *alone, *grouped]


def _wholes(model: Any) -> list[type[Model]]:
    """The model, then the model that it is a part of, and so on."""
    part_of = getattr(model, "PART_OF", None)
    return [model, *(_wholes(model._meta.get_field(part_of).related_model) if part_of else ())]


def _name(model: type[Model]) -> str:
    return str(capfirst(model._meta.verbose_name))


class SearchForm(forms.Form):
    q = forms.CharField(label="Text", required=False, max_length=300)
    username = forms.ChoiceField(label="User", required=False, choices=_users)
    channel = forms.ChoiceField(label="By way of", required=False, choices=[("", "Any"), *Channel.choices])
    record_type = forms.ChoiceField(label="Kind of record", required=False, choices=_kinds)
    date_from = _day("From")
    date_to = _day("To")

    def narrow(self, entries: QuerySet[Entry]) -> QuerySet[Entry]:
        """Filter the entries by every field except the search text."""
        if not self.is_valid():
            return entries.none()
        asked: dict[str, Any] = self.cleaned_data
        entries = entries.filter(**{n: asked[n] for n in ("username", "channel", "record_type") if asked[n]})
        entries = from_day(entries, asked["date_from"]) if asked["date_from"] else entries
        return to_day(entries, asked["date_to"]) if asked["date_to"] else entries
