"""A made-up laboratory of any size, for scale.py and for the test of query counts.

One budget goes through import, submission and approval. The other records are bulk copies that bypass the
audit trail, and its entries are not chained, so `labmu audit verify` would reject this database.
"""

import datetime
import random
from typing import Any

from django.db import connection, transaction
from django.db.models import Model

from budgets.approaches.documents import import_document
from budgets.models import Budget, Measurement, Method, Revision, Series, State
from budgets.revisions import review, submitting
from labmu.accounts.models import User
from labmu.accounts.users import set_password
from labmu.audit.actor import COMMAND_LINE, Actor, Channel
from labmu.audit.models import Entry, Tip
from labmu.metrology import parse_document
from tests.documents import ph_document

PASSWORD = "made up for the benchmark"
REVISIONS_EACH = 10
ENTRIES_EACH = 200


class Laboratory:
    """Each method has a budget, ten revisions, a control series and 200 entries in the audit trail."""

    def __init__(self, results_each: int) -> None:
        self.results_each = results_each
        users = (
            set_password(User(username=r, role=r), PASSWORD, COMMAND_LINE) for r in ("analyst", "approver")
        )
        self.author, signer = (Actor(user, Channel.API) for user in users)
        self.model = import_document(parse_document(ph_document()), self.author)
        self.top_down = import_document(parse_document(_top_down(results_each)), self.author)
        self.series = Series.objects.get(data_sets__component__range__budget=self.top_down)
        draw = random.Random(2)
        rows = list(self.series.measurements.all())
        for i, row in enumerate(rows):
            row.date = datetime.date(2020, 1, 1) + datetime.timedelta(days=i)
            row.analyst, row.batch = f"Analyst {draw.randrange(5)}", f"B-{i}"
        Measurement.objects.bulk_update(rows, ["date", "analyst", "batch"], batch_size=200)
        revision = submitting.submit(self.top_down, self.author)
        texts = {finding["code"]: "Made up." for finding in submitting.unjustified(revision)}
        self.revision = review.approve(revision, signer, PASSWORD, justifications=texts)
        self.methods = 1

    @transaction.atomic
    def grow_to(self, methods: int) -> None:
        numbers = range(self.methods, methods)
        new = Method.objects.bulk_create(Method(name=f"Made-up method {n}", code=f"M{n}") for n in numbers)
        budgets = [Budget(title=method.name, method=method, approach="top-down") for method in new]
        Budget.objects.bulk_create(budgets)
        series = [Series(name=f"Control of {m}", method=m, kind=Series.Kind.CONTROL) for m in new]
        for one in Series.objects.bulk_create(series):
            _copy(Measurement, f"series_id = {self.series.pk}", series_id=one.pk)
        for budget in budgets:
            self._add_revisions(budget)
        if self.methods == 1:
            self._add_revisions(self.top_down, first=2)
        _add_entries(ENTRIES_EACH * methods)
        self.methods = methods

    def _add_revisions(self, budget: Budget, first: int = 1) -> None:
        for number in range(first, REVISIONS_EACH + 1):
            ended = {"state": State.SUPERSEDED.value, "ended_on": self.revision.effective_from}
            in_force = first == 1 and number == REVISIONS_EACH
            own = {"budget_id": budget.pk, "method_id": budget.method_id, "title": budget.title}
            _copy(Revision, f"id = {self.revision.pk}", number=number, **own, **({} if in_force else ended))

    def pages(self) -> dict[str, str]:
        return {
            "Register": "/",
            "Methods": "/methods/",
            "Budgets": "/budgets/",
            "Series": "/series/",
            "Audit trail": "/audit/",
            "A series": self.series.get_absolute_url(),
            "A top-down budget": self.top_down.get_absolute_url(),
            "The pH model": self.model.get_absolute_url(),
            "A revision": self.revision.get_absolute_url(),
            **{
                f"API `{name}/`": f"/api/v1/{name}/"
                for name in ("register", "methods", "budgets", "revisions", "series", "measurements")
            },
        }


def _top_down(results: int) -> dict[str, Any]:
    draw = random.Random(1)
    control = {"kind": "control", "values": [round(draw.gauss(10, 0.3), 3) for _ in range(results)]}
    return {
        "format": "labmu-budget/1",
        "title": "Made-up lead in water",
        "method": {"code": "PB"},
        "approach": "top-down",
        "unit": "µg/L",
        "ranges": [
            {"basis": "relative", "components": [control, {"kind": "stated", "role": "bias", "u": 0.02}]}
        ],
    }


def _copy(model: type[Model], where: str, **changed: Any) -> None:
    """Inside the database, which is many times quicker than through Python."""
    names = [str(f.column) for f in model._meta.concrete_fields if f.column not in ("id", *changed)]
    kept, given = (", ".join(map(connection.ops.quote_name, some)) for some in (names, changed))
    table, places = model._meta.db_table, ", ".join(["%s"] * len(changed))
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {table} ({kept}, {given}) SELECT {kept}, {places} FROM {table} WHERE {where}",
            list(changed.values()),
        )


def _add_entries(total: int) -> None:
    """Copies of the entries of methods, budgets and series. Each pass doubles them."""
    kept = ", ".join(f'"{field.column}"' for field in Entry._meta.concrete_fields if field.column != "id")
    table, tip = Entry._meta.db_table, Tip.objects.get()
    small = "record_type IN ('budgets.method', 'budgets.budget', 'budgets.series')"
    with connection.cursor() as cursor:
        while tip.number < total:
            cursor.execute(
                f"INSERT INTO {table} (id, {kept}) SELECT %s + ROW_NUMBER() OVER (ORDER BY id), {kept} "
                f"FROM {table} WHERE {small} ORDER BY id LIMIT %s",
                [tip.number, total - tip.number],
            )
            tip.number += cursor.rowcount
    tip.hash = Entry.objects.get(pk=tip.number).hash
    tip.save()
