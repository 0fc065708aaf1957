"""A made-up control shifts: from its chart to the flag, the test reports and the next revision."""

import datetime
import re

from playwright.sync_api import expect

from tests.browser.steps import fill, press
from tests.support.analytes import long_export, results
from tests.support.server import PASSWORD, Api


def test_from_the_chart_to_the_next_revision(page, server, look):
    server.add_user("manager", "admin")
    api, manager = (Api(server, server.command("token", name)) for name in ("analyst", "manager"))
    manager("laboratory/", {"name": "Made-up laboratory", "address": "Nowhere"}, "PATCH")
    set_up = {
        "text": long_export(["Pb"]),
        "name": "Made-up lead",
        "code": "PB",
        "sample_types": {"QC": "control"},
    }
    (lead,) = api("methods/analytes/set-up/", set_up)["analytes"]
    revision = api(f"budgets/{lead['budget']}/submit/", {})["id"]
    today = manager(f"revisions/{revision}/approve/", {"password": PASSWORD})["effective_from"]
    tested = {"id": "W-1", "sample": "Tap water", "method": "PB", "value": 8.1, "tested_on": today}
    report = api(
        "test-reports/", {"customer": "Made-up customer", "contact": "Nowhere", "results": [tested]}
    )["id"]
    api(f"test-reports/{report}/submit/", {})
    manager(f"test-reports/{report}/issue/", {"password": PASSWORD})

    series = api("series/")["results"][0]["id"]
    page.goto(f"/series/{series}/")
    press(page, "Fix the limits")
    press(page, "Fix the limits")
    values = results("good", 60) + [round(x + 1, 2) for x in results("bad", 10)]
    days = [datetime.date.fromisoformat(today) - datetime.timedelta(n) for n in reversed(range(len(values)))]
    rows = [
        {"external_id": str(day), "value": x, "date": str(day)} for day, x in zip(days, values, strict=True)
    ]
    api("measurements/bulk/", {"series": [{"id": series, "results": rows}]})
    api.settle()

    page.reload()
    page.locator(".control-chart a").last.focus()
    page.keyboard.press("ArrowLeft")
    expect(page.locator("[data-chart-point]")).to_contain_text(f"{days[-2]}: {values[-2]:g}")
    look(page, "shifted-chart")
    page.keyboard.press("Enter")
    expect(page.locator("tr:target")).to_contain_text(str(days[-2]))
    page.locator("tr:target + tr").get_by_role("link", name="Record what was done").click()
    fill(page, {"What was done": "Recalibrated."})
    press(page, "Save")
    expect(page.get_by_text("Done: Recalibrated.")).to_be_visible()
    page.goto(f"/methods/{lead['method']}/analytes/run/")
    look(page, "shifted-run")

    page.goto(f"/series/{series}/")
    page.get_by_role("link", name=re.compile("U no longer holds")).click()
    expect(page.locator("#standing")).to_contain_text(re.compile(r"since 20\S+, the results read .* higher"))
    look(page, "shifted-flag")
    page.get_by_role("link", name="1 test report was issued with it since").click()
    expect(page.get_by_role("cell", name="Made-up customer")).to_be_visible()
    page.go_back()
    press(page, "Draft the next revision")
    press(page, "Submit")
    for reason in page.get_by_label("Why is").all():
        reason.fill("Made up.")
    page.get_by_role("button", name=re.compile("^Submit")).click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("revision 2 In review")
