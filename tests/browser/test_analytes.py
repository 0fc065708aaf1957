from playwright.sync_api import expect

from tests.browser.steps import downloaded_text, fill, press
from tests.support.analytes import certificates, long_export
from tests.support.server import PASSWORD

METALS = ["As", "Cd", "Cr", "Cu", "Ni", "Pb"]


def test_from_one_export_to_one_report(sign_in, server, look):
    server.add_user("manager", "approver")
    page, manager = sign_in("analyst"), sign_in("manager")
    page.goto("/methods/")
    press(page, "Many analytes from one export")
    page.get_by_label("Or paste from Excel").fill(long_export(METALS))
    press(page, "Preview")
    fill(page, {"Method": "Made-up metals", "LIMS code": "ICP", "Certified values": certificates(METALS[1:])})
    page.get_by_label("QC", exact=True).select_option("certified-control")
    press(page, "Preview")
    expect(page.get_by_text("for lack of data: As")).to_be_visible()
    look(page, "analytes-preview")
    press(page, "Store all")
    page.get_by_label("Tick all").check()
    press(page, "Submit the ticked ones")
    press(page, "Submit 5 analytes")
    expect(page.get_by_text("5 analytes submitted")).to_be_visible()

    manager.goto(page.url)
    manager.get_by_label("Tick all").check()
    manager.get_by_label("Approve Pb").uncheck()
    press(manager, "Approve the ticked ones")
    manager.get_by_label("Your password").fill(PASSWORD)
    look(manager, "analytes-approval")
    press(manager, "Approve 4 analytes")
    expect(manager.get_by_text("4 analytes approved")).to_be_visible()
    look(manager, "analytes-table")
    assert "4 of 6" in downloaded_text(manager, "Summary report (PDF)")

    press(page, "Add an export")
    page.get_by_label("Or paste from Excel").fill(long_export(METALS, 31))
    press(page, "Preview")
    expect(page.get_by_label("QC", exact=True)).to_have_value("certified-control")
    expect(page.get_by_text("0 new budgets and 6 new results, 180 already there")).to_be_visible()
