"""An integrator gets a first ± from the demo's API. The data are made up."""

import json
import math
from statistics import fmean, stdev

import pytest
from playwright.sync_api import expect

from tests.browser.steps import fill, press
from tests.support.manual import DOCS, commands_of, run_in_shell


@pytest.fixture
def server(demo):
    return demo


@pytest.fixture
def page(sign_in, demo):
    return sign_in("demo", demo.demo_password)


def from_the_account_menu(page, name):
    page.locator(".account summary").click()
    press(page, name)


def relative_U(document):
    """From the raw data, by CALA P19-02 6.1.1, 6.2.1 and 6.2.2, with k = 2."""
    [range_] = document["ranges"]
    parts = {part["kind"]: part for part in range_["components"]}
    controls, rounds = parts["control"]["values"], parts["proficiency-tests"]["results"]
    [material] = parts["reference-materials"]["materials"]
    found, certified = material["values"], material["certified"]
    by_material = math.hypot(
        fmean(found) / certified - 1,
        stdev(found) / fmean(found) / math.sqrt(len(found)),
        material["U"] / material["k"] / certified,
    )
    by_rounds = math.hypot(
        math.sqrt(fmean((r["result"] / r["assigned"] - 1) ** 2 for r in rounds)),
        fmean(r["s_R"] / math.sqrt(r["participants"]) / r["assigned"] for r in rounds),
    )
    assert range_["counted_twice"] == "larger"
    return 2 * math.hypot(stdev(controls) / fmean(controls), max(by_material, by_rounds))


def test_from_a_token_to_a_first_uncertainty(page, demo, look, tmp_path):
    from_the_account_menu(page, "API tokens")
    press(page, "Make a token")
    fill(page, {"Name": "Our LIMS"})
    page.get_by_label("Read-only").check()
    page.locator("main form").get_by_role("button").first.click()
    token = page.get_by_label("Copy it now").input_value()
    offered = page.get_by_label("Try it in a terminal").input_value()
    assert "NO3" in run_in_shell(offered, demo, tmp_path)

    from_the_account_menu(page, "API reference")
    look_up = page.locator(".opblock", has=page.locator('[data-path="/api/v1/uncertainty/"]'))
    expect(look_up).to_be_in_viewport()
    look(page, "api-reference")
    page.get_by_label("Find a route").fill("bulk")
    expect(page.locator(".opblock-summary-path")).to_have_text(
        ["/api/v1/measurements/bulk/", "/api/v1/pt-results/bulk/"]
    )
    page.get_by_label("Find a route").fill("post uncertainty")
    look_up.get_by_role("button").first.click()
    press(look_up, "Try it out")
    press(look_up, "Execute")
    expect(look_up.locator(".live-responses-table")).to_contain_text('"status": "ok"')
    expect(look_up.locator(".curl-command")).to_contain_text("Authorization: Bearer YOUR_TOKEN")
    look(page, "api-tried")

    line = next(command for command in commands_of("guide/connect-lims.md") if command.startswith("curl"))
    expect(page.locator(".info pre code")).to_have_text(line.replace("http://127.0.0.1:8000", demo.url))
    [row] = json.loads(run_in_shell(line, demo, tmp_path, TOKEN=token))["results"]
    U = 43.2 * relative_U(demo.client(f"revisions/{row['revision']}/document/"))
    assert (row["status"], row["unit"], row["k"]) == ("ok", "mg/L", 2)
    assert row["U"] == pytest.approx(U, rel=1e-9)
    assert row["statement"] == f"43.2 ± {U:.1f}"
    assert f'"statement": "{row["statement"]}"' in (DOCS / "guide/connect-lims.md").read_text(
        encoding="utf-8"
    )
