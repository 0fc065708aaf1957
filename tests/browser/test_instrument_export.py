import datetime
import re

import pytest
from playwright.sync_api import expect

from tests.browser.steps import downloaded_text, fill, press, wait_until_still
from tests.support.metals import CERTIFICATE, metals_year


def upload(page, year, name):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": year.content}
    page.get_by_label("File", exact=True).set_input_files(file)
    press(page, "Preview")


def assert_nothing_is_clipped(page):
    clipped = (
        "[...document.querySelectorAll('html, .scroll')].filter((e) => e.scrollWidth > e.clientWidth).length"
    )
    assert page.evaluate(clipped) == 0


def test_from_an_untouched_export_to_the_report_on_lead_and_on_to_next_month(sign_in, look):
    year, page = metals_year(), sign_in("analyst")
    page.goto("/methods/")
    press(page, "Many analytes from one export")
    upload(page, year, "year.xlsx")
    proposed = [page.get_by_label(f"ID of rule {number}").input_value() for number in range(1, 6)]
    assert sorted(proposed) == ["* DUP", "Blank", "CRM R-12", "QC-HIGH *", "QC-LOW *"]
    expect(page.get_by_text("No rule matches 48 rows")).to_be_visible()
    look(page, "export-rules")
    fill(page, {"Method": "Made-up metals in water", "Certified values": CERTIFICATE})
    press(page, "Preview")
    look(page, "export-preview")
    assert_nothing_is_clipped(page)
    press(page, "Store all")
    table = page.url

    press(page, "Pb")
    press(page, "Make report")
    text = " ".join(downloaded_text(page).split())
    split = float(re.search(r"From ([\d.]+) µg/L", text)[1])
    text = text[text.index(f"Uncertainty budget: from {split:g}") :]
    u_rw, u_bias = year.u_rw("Pb", split), year.u_bias("Pb")
    for symbol, expected in (("RW", u_rw), ("bias", u_bias)):
        printed = re.search(rf"u ?{symbol} \D{{0,12}}(\d+\.\d+) ?%", text)[1]
        assert float(printed) == pytest.approx(100 * expected, abs=0.51 * 10 ** -len(printed.split(".")[1]))
    assert f"{200 * (u_rw**2 + u_bias**2) ** 0.5:#.2g}".rstrip(".") + " %" in text

    page.goto(table)
    press(page, "Add an export")
    upload(page, metals_year(4, datetime.date(2025, 7, 7)), "july.xlsx")
    look(page, "export-next-month")
    press(page, "Store all")
    expect(page.get_by_text("Stored: 0 new budgets and 100 new results")).to_be_visible()


def test_rules_are_edited_in_the_preview_and_one_click_imports(sign_in, look):
    page = sign_in("analyst")
    page.goto("/series/import/")
    upload(page, metals_year(metals=("Ni", "Cr")), "year.xlsx")
    expect(page.get_by_text("144 new results, 0 already there")).to_be_visible()
    look(page, "import-preview")
    assert_nothing_is_clipped(page)
    material = next(n for n in range(1, 6) if "CRM" in page.get_by_label(f"ID of rule {n}").input_value())
    page.get_by_label(f"What rule {material} takes").select_option("ignore")
    wait_until_still(page)
    expect(page.get_by_text("96 new results, 0 already there")).to_be_visible()
    page.get_by_label("Start each series’ name with").fill("ICP-MS")
    page.get_by_role("button", name="Import", exact=True).click(delay=700)
    expect(page.get_by_text("Imported: 96 new results")).to_be_visible()
    expect(page.get_by_role("link", name="ICP-MS: Ni, QC-LOW")).to_be_visible()
