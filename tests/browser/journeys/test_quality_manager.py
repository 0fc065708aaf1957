"""A quality manager finds what waits, reviews, approves, and prepares for an audit. All data are made up."""

import hashlib
import io
import zipfile

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.steps import downloaded_text, fill, press
from tests.support.living import zinc_document
from tests.support.server import PASSWORD, Api

ANSWER = "The new lamp is noisier. The results since are included."


def submit(analyst, budget, note):
    findings = analyst(f"budgets/{budget}/result/")["findings"]
    reasons = {finding["code"]: ANSWER for finding in findings if finding["severity"] == "serious"}
    return analyst(f"budgets/{budget}/submit/", {"note": note, "justifications": reasons})


def laboratory_with_a_failed_u(server):
    """Revision 1 is in force and on a test report. Then its control scatters, and revision 2 is submitted."""
    server.add_user("manager", "admin")
    analyst, manager = (Api(server, server.command("token", name)) for name in ("analyst", "manager"))
    manager("laboratory/", {"name": "Made-up Laboratory", "address": "Nowhere"}, "PATCH")
    budget = analyst("budgets/import/", zinc_document())["id"]
    first = submit(analyst, budget, "The first estimate")
    first = manager(f"revisions/{first['id']}/approve/", {"password": PASSWORD})
    result = {"sample": "S-1", "method": "ZN", "value": 12.0, "tested_on": first["effective_from"]}
    report = analyst(
        "test-reports/", {"customer": "Made-up Water", "contact": "Nowhere", "results": [result]}
    )
    analyst(f"test-reports/{report['id']}/submit/", {})
    manager(f"test-reports/{report['id']}/issue/", {"password": PASSWORD})
    control = analyst(f"revisions/{first['id']}/evidence/")["uses"][0]["series"]
    row = analyst(f"measurements/?series={control}")["results"][0]
    analyst(f"measurements/{row['id']}/", {"exclusion_reason": "Air bubble"}, "PATCH")
    for day, value in enumerate([9.0, 11.0] * 4, 1):
        analyst("measurements/", {"series": control, "value": value, "date": f"2025-02-{day:02}"})
    analyst.settle()
    submit(analyst, budget, "Eight new results")
    return analyst


def test_from_the_register_to_the_audit_pack(server, sign_in, look):
    api = laboratory_with_a_failed_u(server)
    page = sign_in("manager")
    main = page.get_by_role("main")

    expect(page.get_by_role("row", name="Zinc in water")).to_contain_text("1 to 100 mg/L; k = 2")
    look(page, "manager-register")
    press(page, "U no longer holds")
    expect(page.locator("#standing")).to_contain_text("1 test report was issued with it since")
    expect(page.get_by_role("region", name="Its data have changed")).to_contain_text("Air bubble")
    look(page, "manager-flagged")
    press(page, "All checks and flags")
    # Eight results 1 from their mean of 10: s = √(8 / 7), which is 10.7 %.
    expect(page.get_by_role("row", name="Scatter (standard").first).to_contain_text("10.7 %")
    look(page, "manager-checks")

    press(page, "Register")
    page.get_by_role("region", name="Waiting for you").get_by_role("link", name="Revision 2 of Zinc").click()
    expect(page.get_by_role("region", name="In short")).to_contain_text("would replace: U no longer holds")
    assert "MU-0001-2" in downloaded_text(page, "Preview (PDF)")
    look(page, "manager-in-review")
    press(page, "1 excluded or censored result")
    expect(page.get_by_role("cell", name="Air bubble")).to_be_visible()
    press(page, "What changed")
    expect(main).to_contain_text("1 excluded, 8 added")
    look(page, "manager-comparison")
    press(page, "Revision 2 of Zinc")
    press(page, "Approve")
    fill(page, {"Your note": "Checked against the control chart", "Your password": PASSWORD})
    look(page, "manager-approval")
    press(page, "Approve")
    expect(main).to_contain_text("MU-0001-2 is approved, and in force from")
    api.settle()

    press(page, "Audit trail")
    page.get_by_label("Kind of record").select_option(label="Revision")
    press(page, "Search")
    expect(page.get_by_role("row", name="Revision 2 of Zinc is now approved")).to_contain_text(
        "control chart"
    )
    look(page, "manager-trail")

    press(page, "Register")
    expect(page.get_by_role("region", name="Waiting for you")).to_have_count(0)
    press(page, "Prepare for an audit")
    expect(page.get_by_role("region", name="Resolve the open items")).to_contain_text("Zinc (superseded)")
    look(page, "manager-preparation")
    with page.expect_download() as download:
        press(page, "Download the pack")
    press(page, "Verify the audit trail")
    expect(main).to_contain_text("The audit trail is sound.")

    with zipfile.ZipFile(download.value.path()) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    contents = files.pop("contents.txt").decode()
    assert set(files) == {
        *("summary.pdf", "register.pdf", "register.xlsx", "audit-trail.csv", "audit-trail.jsonl"),
        *("reports/MU-0001-2.pdf", "earlier-reports/MU-0001-1.pdf", "test-reports/TR-00001.pdf"),
    }
    assert all(f"{hashlib.sha256(file).hexdigest()}  {name}" in contents for name, file in files.items())
    assert files["earlier-reports/MU-0001-1.pdf"] == api("revisions/1/pdf/")
    summary = " ".join(PdfReader(io.BytesIO(files["summary.pdf"])).pages[0].extract_text().split())
    assert "The audit trail is sound" in summary
    assert "MU-0001-1, Zinc: U no longer holds" in summary
