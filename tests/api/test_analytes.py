import io
import re
from math import hypot, sqrt
from statistics import fmean, stdev

import pytest
from pypdf import PdfReader

from budgets.models import Budget, Measurement, Method, Revision, Series
from labmu.audit.models import Entry
from tests.api.calls import answer, call, refused
from tests.conftest import PASSWORD
from tests.support.analytes import certificates, long_export, results

ROUTE = "methods/analytes/set-up/"


def body(analytes=("Pb", "Cd"), days=30, **changes):
    return {
        "text": long_export(analytes, days),
        "name": "Made-up metals",
        "code": "ICP",
        "basis": "relative",
        "sample_types": {"QC": "certified-control"},
        "certificates": certificates(analytes),
    } | changes


def set_up(api, sent):
    return {row["analyte"]: row for row in answer(api, "POST", ROUTE, sent)["analytes"]}


def test_each_analyte_gets_the_u_of_its_own_results(api):
    for analyte, row in set_up(api, body()).items():
        x = results(analyte)
        u_rw = stdev(x) / fmean(x)
        u_bias = hypot((fmean(x) - 10) / 10, u_rw / sqrt(30), 0.2 / 10)
        assert (row["n"], row["ranges"][0]["U"]) == (30, pytest.approx(2 * hypot(u_rw, u_bias)))


def test_a_dry_run_stores_nothing(api):
    entries = Entry.objects.count()
    row = set_up(api, body(dry_run=True))["Pb"]
    assert (row["budget"], row["created"], Entry.objects.count(), Method.objects.count()) == (
        None,
        30,
        entries,
        0,
    )


def test_a_later_export_adds_only_what_is_new_and_fills_what_was_lacking(api):
    first = set_up(api, body(days=20, certificates=certificates(["Pb"])))
    assert (bool(first["Pb"]["lacks"]), bool(first["Cd"]["lacks"])) == (False, True)
    later = set_up(api, body(("Pb", "Cd", "Zn"), name="MADE-UP metals"))
    assert [(r["is_new"], r["created"], r["lacks"]) for r in later.values()] == [
        (False, 10, ""),
        (False, 10, ""),
        (True, 30, ""),
    ]
    entries = Entry.objects.count()
    set_up(api, body(("Pb", "Cd", "Zn")))
    assert Entry.objects.count() == entries
    assert [m.objects.count() for m in (Method, Series, Budget, Measurement)] == [3, 3, 3, 90]


def test_a_wide_export_with_duplicates_and_spikes(api):
    text = "Date;Sample;Type;Added;Pb (mg/L);Cd (mg/L)\n" + "\n".join(
        f"2025-01-0{day};{sample};{kind};{added};{pb};{cd}"
        for day, sample, kind, added, pb, cd in [
            (1, "A", "Routine", "", 9, 1), (1, "A", "DUP", "", 11, 2), (2, "B", "Routine", "", 19, 1),
            (2, "B", "DUP", "", 21, 3), (3, "C", "Routine", "", 5, 1), (3, "M", "MS", 10, 9, ""),
            (4, "N", "MS", 10, 11, ""),
        ]
    )  # fmt: skip
    types = {"Routine": "duplicates", "DUP": "duplicates", "MS": "spikes"}
    sent = {"text": text, "name": "Made up", "basis": "relative", "sample_types": types, "u_spike": 0}
    rows = set_up(api, sent)
    (lead,) = rows["Pb"]["ranges"]
    assert (lead["u_rw"], lead["u_bias"]) == pytest.approx((sqrt((2 / 100 + 2 / 400) / 2), 0.1))
    assert rows["Pb"]["notes"] == ["Samples with no duplicate are left out: 1."]
    assert "Spike recovery" in rows["Cd"]["lacks"]
    assert set_up(api, sent | {"group_by_date": True})["Pb"]["created"] == 0


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"text": long_export(["Pb", "Cd"], more=["2025-03-01\tS\tQC\tCd\tspilt\tmg/kg"])}, "file"),
        ({"text": long_export(["Pb", "Cd"], more=["2025-03-01\tS\tQC\tCd\t9\tg/kg"])}, "file"),
        ({"sample_types": {"CQ": "certified-control"}}, "sample_types"),
        ({"sample_types": {"QC": "reference-material"}}, "sample_types"),
        ({"certificates": "Analyte\tCertified value\nPb\t10"}, "certificates"),
        ({"mapping": {"Result": "value", "Sample type": "control"}}, "mapping"),
    ],
)
def test_bad_input_stores_nothing(api, changes, field):
    assert refused(api, "POST", ROUTE, body(**changes)) == [field]


def test_they_are_submitted_and_approved_together_under_the_rules_of_one(api_as):
    author, signer = api_as("approver"), api_as("admin")
    no_scatter = [f"2025-01-0{day}\tS\tQC\tZn\t10.1\tmg/kg" for day in (1, 2, 3)]
    text = long_export(["Pb", "Cd"], more=no_scatter)
    rows = set_up(author, body(text=text, certificates=certificates(["Pb", "Zn"])))
    route, budgets = f"methods/{rows['Pb']['method']}/analytes/", [row["budget"] for row in rows.values()]
    serious = {
        f["code"]: "Made up." for r in rows.values() for f in r["findings"] if f["severity"] == "serious"
    }

    submitted = answer(author, "POST", route + "submit/", {"budgets": budgets})
    assert [each["analyte"] for each in submitted["left_out"]] == ["Cd", "Zn"]
    assert "justification" in submitted["left_out"][1]["reason"]
    answer(author, "POST", route + "submit/", {"budgets": budgets, "justifications": serious})
    ids = [row["revision"] for row in answer(signer, "GET", route)["analytes"] if row["state"] == "in-review"]
    signature = {"revisions": ids, "password": PASSWORD}

    own = answer(author, "POST", route + "approve/", signature)
    assert (own["done"], "second person" in own["left_out"][0]["reason"]) == ([], True)
    assert call(signer, "POST", route + "approve/", signature | {"password": "no"}).status_code == 400
    assert not Revision.objects.filter(state="approved")
    assert len(answer(signer, "POST", route + "approve/", signature)["done"]) == 2

    lead = rows["Pb"]["statement"].split()[0]
    set_up(
        author,
        body(
            text=long_export(["Pb"], more=["2025-06-01\tS\tQC\tPb\t30\tmg/kg"]),
            certificates=certificates(["Pb"]),
        ),
    )
    states = [row["state"] for row in answer(signer, "GET", route)["analytes"]]
    assert states == ["unfinished", "draft", "approved"]
    printed = PdfReader(io.BytesIO(call(signer, "GET", route + "pdf/").content)).pages[0].extract_text()
    assert all(words in printed for words in ("api-admin", "DRAFT", "2 of 3"))
    assert re.search(rf"^Pb .* {lead}\s%", printed, re.MULTILINE)
