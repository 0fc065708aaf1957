"""From QC data to a customer's test report, with nothing but HTTP. All figures and names are made up.

See ../guide/connect-lims.md. Use a trial installation: approved records cannot be deleted.
Like a real LIMS, it makes only what is not there yet, so it can be run again.
"""

import json
import os
import time
import urllib.error
import urllib.parse
import urllib.request
from datetime import date, timedelta
from pathlib import Path

API = os.environ["LABMU_API"].rstrip("/") + "/"
LIMS, APPROVER = os.environ["LIMS_TOKEN"], os.environ["APPROVER_TOKEN"]
SIGNATURE = {"password": os.environ["APPROVER_PASSWORD"]}

CODE, UNIT, TODAY = "PB-EXAMPLE", "µg/L", date.today()
CONTROL = [9.6, 10.0, 10.4, 9.8, 10.2]  # one a week, in turn, on a reference material of 10.0 ± 0.2
SAMPLES = {"W-101": 4.2, "W-102": 9.8, "W-103": 12.5}


def call(route, body=None, token=LIMS):
    """A GET, or with a body a POST. A refusal ends the script with what LabMU said."""
    request = urllib.request.Request(
        API + route,
        data=None if body is None else json.dumps(body).encode(),
        headers={"Authorization": f"Bearer {token}", "Content-Type": "application/json"},
    )
    try:
        with urllib.request.urlopen(request, timeout=120) as response:
            is_json = response.headers.get_content_type() == "application/json"
            return json.load(response) if is_json else response.read()
    except urllib.error.HTTPError as error:
        raise SystemExit(f"{route}: {error.code} {error.read().decode()}") from None
    except urllib.error.URLError as error:
        raise SystemExit(f"Nothing answers at {API} ({error.reason}). Start LabMU first.") from None


def find(route, **filters):
    return next(iter(call(f"{route}?{urllib.parse.urlencode(filters)}")["results"]), None)


def find_or_create(route, filters, **details):
    """The id of the record that the filters find, or else of a new one with them and these details."""
    return (find(route, **filters) or call(route, filters | details))["id"]


def check_laboratory():
    laboratory = call("laboratory/")
    if not (laboratory["name"] and laboratory["address"]):
        raise SystemExit("A test report needs the laboratory's name and address. Have an admin give them.")


def control_results():
    """Of the last 60 weeks. A result's identifier and value are the same whenever it is sent."""
    for weeks in range(60, 0, -1):
        monday = TODAY - timedelta(days=TODAY.weekday(), weeks=weeks)
        value = CONTROL[monday.toordinal() // 7 % len(CONTROL)]
        yield {"external_id": f"QC-{monday}", "value": value, "date": str(monday)}


def load_qc_data():
    material = find_or_create("materials/", {"name": "Lead in water (made up)"})
    certificate = {"value": 10.0, "plus_minus": 0.2, "divisor": 2, "unit": UNIT}
    series = {
        "method": CODE,
        "name": "Control 10",
        "create": True,
        "unit": UNIT,
        "certified_value": find_or_create("certified-values/", {"material": material}, **certificate),
        "results": list(control_results()),
    }
    for attempt in ("Load", "Retry"):
        loaded = call("measurements/bulk/", {"series": [series]})
        print(f"{attempt}: {loaded['created']} created, {loaded['unchanged']} unchanged")
    return loaded["series"][0]["id"]


def submit_budget(method, series):
    budget = find_or_create("budgets/", {"method": method, "approach": "top-down"}, title="Lead in water")
    if not find("ranges/", budget=budget):
        answers = {"precision": "control", "precision_series": series, "bias": "same-material"}
        call(f"budgets/{budget}/start/", answers | {"basis": "relative", "unit": UNIT})
    revision = call(f"budgets/{budget}/submit/", {"note": "First estimate"})
    while revision["state"] == "computing":  # only a budget with a simulation has to wait
        time.sleep(1)
        revision = call(f"revisions/{revision['id']}/")
    return revision


def judge_samples(limit):
    rows = [
        {"id": sample, "method": CODE, "value": value, "unit": UNIT, "specification": limit}
        for sample, value in SAMPLES.items()
    ]
    for row in call("uncertainty/", {"results": rows})["results"]:
        if row["status"] == "ok":
            print(f"{row['id']}: {row['statement']} {row['unit']}, {row['conformity']['verdict']}")
        else:
            print(f"{row['id']}: no uncertainty. {row['message']}")


def issue_test_report(limit):
    tested = {"method": CODE, "unit": UNIT, "tested_on": str(TODAY), "specification": limit}
    results = [
        tested | {"sample": sample, "description": "Tap water", "received_on": str(TODAY), "value": value}
        for sample, value in SAMPLES.items()
    ]
    customer = {"customer": "A made-up waterworks", "contact": "A made-up address"}
    report = call("test-reports/", customer | {"external_id": f"JOB-{TODAY}", "results": results})
    route = f"test-reports/{report['id']}/"
    if report["state"] == "draft":
        report = call(route + "submit/", {})
    if report["state"] == "in-review":
        call(route + "issue/", SIGNATURE, APPROVER)
    return call(route + "pdf/")


def main():
    check_laboratory()
    method = find_or_create("methods/", {"code": CODE}, name="Lead in water", analyte="Lead", unit=UNIT)
    series = load_qc_data()
    if not find("revisions/", method=method, state="approved"):
        revision = find("revisions/", method=method, state="in-review") or submit_budget(method, series)
        call(f"revisions/{revision['id']}/approve/", SIGNATURE, APPROVER)

    limit = find_or_create("specifications/", {"method": method}, name="Lead limit", unit=UNIT, upper=10)
    judge_samples(limit)
    Path("test-report.pdf").write_bytes(issue_test_report(limit))
    print("Saved test-report.pdf")


if __name__ == "__main__":
    main()
