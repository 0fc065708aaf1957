"""Three made-up laboratories, from their untouched files to a signed or printed U."""

import datetime
import io
from math import hypot
from statistics import fmean, stdev

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.steps import downloaded_text, press, wait_until_still
from tests.support.laboratories import glucose, pesticides
from tests.support.metals import CERTIFICATE, LOW, metals_year, pt_sheet
from tests.support.server import PASSWORD, Api

DROP = "Drop the next export, a certificate or a PT sheet here"


class Analyst:
    """Counts each click, each field that is filled in and each file that is chosen as one action."""

    def __init__(self, page):
        self.page, self.actions = page, 0

    def press(self, name):
        self.actions += 1
        press(self.page, name)

    def field(self, label):
        self.actions += 1
        return self.page.get_by_label(label, exact=True)

    def give(self, label, name, content):
        content = content.encode() if isinstance(content, str) else content
        self.field(label).set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})

    def drop(self, name, content):
        with self.page.expect_navigation():
            self.give(DROP, name, content)
        wait_until_still(self.page)

    def start(self, name, content, method):
        self.press("Methods")
        self.press("Many analytes from one export")
        self.give("File", name, content)
        self.press("Preview")
        self.field("Method").fill(method)


@pytest.fixture
def metals():
    """The year's export, the certificate, the PT sheet, and the next months with a new lot."""
    later = metals_year(12, datetime.date(2025, 10, 20), metals=tuple(LOW), lot=1.08)
    return metals_year(40, metals=tuple(LOW)).content, CERTIFICATE, pt_sheet(LOW), later.content


def test_twelve_metals_take_25_actions_and_a_new_lot_takes_5(sign_in, server, look, metals):
    year, certificate, pt, later = metals
    server.add_user("manager", "approver")
    page, manager = sign_in("analyst"), sign_in("manager")
    analyst = Analyst(page)
    analyst.start("year.xlsx", year, "Made-up metals")
    analyst.press("Preview")
    look(page, "plan-proposed")
    analyst.press("Store all")
    for name, content in (("certificate", certificate), ("pt", pt)):
        analyst.drop(name, content)
        look(page, f"plan-{name}")
        analyst.press("Store all")
    analyst.field("Tick all").check()
    analyst.press("Submit the ticked ones")
    if page.get_by_text("Serious finding", exact=True).count():  # as for a control that is often censored
        analyst.field("Why is that acceptable?").fill("Made up.")
    analyst.press("Submit 12 analytes")
    expect(page.get_by_text("12 analytes submitted")).to_be_visible()
    expect(page.locator("table.analytes tbody tr")).to_have_count(2 * 12)
    assert analyst.actions <= 25

    manager.goto(page.url)
    manager.get_by_label("Tick all").check()
    press(manager, "Approve the ticked ones")
    manager.get_by_label("Your password").fill(PASSWORD)
    look(manager, "plan-approval")
    press(manager, "Approve 12 analytes")
    with manager.expect_download() as download:
        press(manager, "Summary report (PDF)")
    assert len(PdfReader(io.BytesIO(download.value.path().read_bytes())).pages) <= 2

    analyst = Analyst(page)
    analyst.drop("next.xlsx", later)
    expect(page.get_by_text("“QC-HIGH” reads about")).to_be_visible()
    look(page, "plan-new-lot")
    analyst.field("Yes, a new lot from this date").check()
    analyst.press("Store all")
    expect(page.get_by_text("Stored: 0 new budgets")).to_be_visible()
    assert analyst.actions <= 5
    api = Api(server, server.command("token", "analyst"))
    api.settle()
    assert [check["verdict"] for check in api("checks/")["results"]] == ["holds"] * 12
    assert api("flags/")["results"] == []
    page.reload()
    look(page, "plan-table")


def test_a_plan_takes_pasted_columns_and_shows_each_U_before_and_after(page, look):
    analyst = Analyst(page)
    analyst.start("year.xlsx", metals_year().content, "Made-up pasted metals")
    analyst.press("Preview")
    analyst.press("Store all")
    analyst.drop("certificate.csv", CERTIFICATE)
    analyst.press("Store all")
    press(page, "Plan")
    page.get_by_label("LOQ of As").evaluate(
        """(cell, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true
            }));
        }""",
        "Zn\t2\t25\nCd\t0.05\t0.5\n",
    )
    expect(page.get_by_label("Split point of Zn")).to_have_value("25")
    expect(page.get_by_label("LOQ of Cd")).to_have_value("0.05")
    press(page, "Preview the change")
    expect(page.get_by_text("2 drafts will change")).to_be_visible()
    look(page, "plan-change")
    press(page, "Save the plan")
    expect(page.get_by_role("cell", name="From 25")).to_be_visible()


@pytest.fixture
def spikes():
    return pesticides(15)[0]


def test_a_pesticide_laboratory_reports_the_default_where_it_may(page, look, spikes):
    analyst = Analyst(page)
    analyst.start("spikes.csv", spikes, "Made-up pesticides")
    analyst.field("Default U, in %").fill("50")
    analyst.field("u of the spike, in %").fill("0")
    look(page, "pesticides-set-up")
    analyst.press("Preview")
    analyst.press("Store all")
    expect(page.get_by_text("Stored: ")).to_be_visible()  # after a job, since there are over 40 budgets
    look(page, "pesticides-table")
    assert analyst.actions <= 10
    expect(page.get_by_text("reports 50")).to_have_count(15 * 3 - 1)
    text = downloaded_text(page, "Summary report (PDF)")
    assert all(f"P{number:03}, High oil" in text for number in range(1, 16))


def test_a_medical_laboratory_compares_each_level_with_its_allowable_U(page, look):
    (export, results), analyst = glucose(), Analyst(page)
    analyst.start("controls.csv", export, "Made-up glucose")
    analyst.field("U of the calibrator, in %").fill("2")
    analyst.field("Target U, in %").fill("7")
    look(page, "medical-set-up")
    analyst.press("Preview")
    analyst.press("Store all")
    look(page, "medical-table")
    assert analyst.actions <= 12
    text = downloaded_text(page, "Summary report (PDF)")
    for own in results.values():
        assert f"{200 * hypot(stdev(own) / fmean(own), 0.01):.1f} %" in text
    press(page, "Glucose")
    look(page, "medical-budget")
