from playwright.sync_api import expect

from tests.importers.reading import SHEET, suncal


def test_pasted_sources_and_a_project_with_two_calculations(page, look):
    page.goto("/budgets/new/")
    page.get_by_label("Title").fill("Lead in water")
    page.get_by_label("From a list of sources, with no equation").check()
    page.get_by_role("button", name="Continue").click()
    page.get_by_label("Sources of uncertainty").fill(SHEET)
    page.get_by_label("Value of the result").fill("2.5")
    page.get_by_label("Unit of the result").fill("mg/L")
    look(page, "sources")
    page.get_by_role("button", name="Make the budget").click()
    expect(page.locator("main")).to_contain_text("2.500 ± 0.072")
    look(page, "sources-budget")

    page.goto("/budgets/import/")
    project = suncal() + "  name: Coarse\n" + suncal("std: 0.2") + "  name: Fine\n"
    page.get_by_label("File").set_input_files(
        {"name": "weighing.yaml", "mimeType": "text/plain", "buffer": project.encode()}
    )
    page.get_by_role("button", name="Import").click()
    page.get_by_label("Fine").check()
    look(page, "import-question")
    page.get_by_role("button", name="Import").click()
    expect(page.locator("main")).to_contain_text("10.00 ± 0.40")
