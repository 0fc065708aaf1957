"""A finding's button removes that finding. All data are made up."""

import re

import pytest

from tests.api.calls import answer
from tests.api.conftest import api, api_as  # noqa: F401
from tests.metrology.test_misleading_figures import HEAD, LOW, MATERIAL, censored_at, control, normal, part
from tests.support.reading import page_text


@pytest.mark.parametrize(
    ("code", "button", "range_"),
    [
        ("censored-results", "Count the censored results", part(censored_at(0.5, normal(0.5, 0.1, 40)))),
        ("reference-outside-range", "Take the bias as relative", part(LOW, MATERIAL, to=2)),
        ("k-too-small", "Take k from Student’s t", part(control(normal(10, 0.2, 8)))),
    ],
)
def test_one_click(api, pages, code, button, range_):  # noqa: F811
    budget = answer(api, "POST", "budgets/import/", HEAD | {"approach": "top-down", "ranges": [range_]}, 201)[
        "id"
    ]
    page = pages.get(f"/budgets/{budget}/")
    assert ("it covers about 91 %" in page_text(page)) == (code == "k-too-small")
    url, version = re.search(
        rf'action="([^"]+)".*name="record_version" value="(\d+)".*>{button}<', page.text
    ).groups()
    pages.post(url, {"record_version": version})
    assert code not in [each["code"] for each in answer(api, "GET", f"budgets/{budget}/result/")["findings"]]
