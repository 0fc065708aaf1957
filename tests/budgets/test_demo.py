import datetime

import pytest
from django.utils import timezone

from budgets.demo import prepare_demo
from budgets.demo.clock import days_ago
from budgets.models import Approach, Budget, Check, Flag, Method, Revision
from budgets.models.customer_report import CustomerReport
from budgets.revisions.review import approve
from labmu.accounts.models import User
from labmu.audit.actor import Actor, Channel
from labmu.audit.models import Entry
from labmu.audit.verification import verify
from tests.api.calls import answer


def test_the_demo_is_a_small_laboratory(db, client):
    password = next(line.split()[-1] for line in prepare_demo() if "password:" in line)
    demo, today = User.objects.get(username="demo"), timezone.localdate()
    assert [user for user in User.objects.all() if user.has_usable_password()] == [demo]
    assert set(Budget.objects.values_list("approach", flat=True)) == set(Approach.values)
    assert Revision.objects.filter(review_due__lt=today).count() == 1
    assert dict(Check.objects.values_list("revision__method__code", "verdict")) == {
        "NO3": "holds",
        "TP": "fails",
    }
    assert Flag.objects.get().revision.method.code == "TP"
    assert sorted(CustomerReport.objects.values_list("state", flat=True)) == ["in-review", "issued"]
    nitrate = Revision.objects.filter(method__code="NO3").order_by("id")
    weak = [
        {found["code"] for found in each.result["findings"] if found["severity"] != "info"}
        for each in nitrate
    ]
    states = nitrate.values_list("state", flat=True)
    assert [
        (state, "outliers" in codes, len(codes) > 1) for state, codes in zip(states, weak, strict=True)
    ] == [
        ("returned", True, True),
        ("approved", False, False),
    ]

    times = list(Entry.objects.order_by("id").values_list("at", flat=True))
    assert times == sorted(times)
    assert verify().sound

    client.force_login(demo)
    values = {"NO3": 20, "TP": 2, "NH4": 200, "CD-AAS": 0.26}
    body = {"results": [{"method": code, "value": value} for code, value in values.items()]}
    body["results"].append({"method": "ICP", "analyte": "Lead", "value": 5})
    assert {row["status"] for row in answer(client, "POST", "uncertainty/", body)["results"]} == {"ok"}

    waiting = Revision.objects.get(state="in-review")
    assert approve(waiting, Actor(demo, Channel.PAGE), password).effective_from == today


def test_the_clock_is_put_right_even_after_a_failure():
    before = timezone.now()
    with days_ago(10):
        assert Method().created_at < before - datetime.timedelta(days=9)
    with pytest.raises(ZeroDivisionError), days_ago(10):
        divmod(1, 0)
    assert timezone.now() >= before
