"""One plan for all analytes of a method. All data are made up."""

import datetime
from statistics import fmean, stdev

import pytest

from budgets.models import Budget, Method, Plan, PlanRow, RangeComponent, Revision, Series, SeriesImport
from labmu.audit.models import Entry
from tests.api.calls import answer, call, refused
from tests.support.analytes import certificates, long_export
from tests.support.forms import form_at, form_in
from tests.support.metals import CERTIFICATE, RULES, U_BIAS_PT, metals_year, pt_sheet
from tests.support.reading import page_text

METALS = ("Cd", "Pb", "Zn")
JULY = metals_year(4, datetime.date(2025, 7, 7), metals=METALS).content


def splits(rows):
    return {name: row["ranges"][0]["to"] for name, row in rows.items()}


def test_the_proposal_has_an_absolute_and_a_relative_range_that_meet(lab, year):
    for metal, row in lab.rows().items():
        (low, high), (own_low, own_high) = row["ranges"], lab.components(metal)
        values = year.values[metal]
        assert (low["basis"], high["basis"], low["to"]) == ("absolute", "relative", high["from"])
        assert low["U"] == pytest.approx(high["U"] * low["to"], rel=0.15)
        assert own_low["control"]["u"] == pytest.approx(stdev(values["low"]))
        assert high["u_rw"] == pytest.approx(year.u_rw(metal, high["from"]))
        assert own_high["reference-materials"]["u"] == pytest.approx(year.u_bias(metal))
        assert low["u_bias"] == pytest.approx(year.u_bias(metal) * fmean(values["low"]), rel=0.005)


def test_a_pt_sheet_is_added_once_and_a_corrected_result_is_not_counted_twice(lab, year):
    sheet = pt_sheet(["Cd", "Pb", "Zn", "Ni"]).replace(",Pb,", ",Lead,")
    added = lab.sheet("pt-sheet", sheet)
    assert (added["created"], "Ni" in " ".join(added["notes"])) == (18, True)
    assert lab.components("Pb")[1]["proficiency-tests"]["u"] == pytest.approx(U_BIAS_PT)
    assert lab.sheet("pt-sheet", sheet)["created"] == 0
    (error,) = lab.sheet("pt-sheet", sheet.replace(",5.2,5,", ",4.2,5,"), 400)["errors"]
    assert error["message"].startswith("Cd: Round “R0” has the result 5.2")


def test_after_a_pt_sheet_is_undone_the_plan_gives_the_earlier_U_back(lab, year, pages):
    before = lab.rows()
    lab.sheet("pt-sheet", pt_sheet(METALS))
    for record in SeriesImport.objects.filter(series__kind="proficiency"):
        assert call(lab.analyst, "DELETE", f"series-imports/{record.pk}/?reason=Wrong").status_code < 300
    assert "save the plan again" in lab.rows()["Pb"]["lacks"]
    assert lab.plan()["Pb"]["ranges"][1]["u_bias"] == before["Pb"]["ranges"][1]["u_bias"]


def test_a_change_is_shown_first_and_reaches_only_drafts(lab, year):
    lab.approve_all()
    before, frozen = lab.rows(), list(Revision.objects.values_list("document", "result"))
    body = {"ranges": [{"basis": "relative", "uses": ["High", "CRM"]}], "target": 0.3}
    entries, shown = Entry.objects.count(), lab.plan(**body, dry_run=True)["Zn"]
    assert (Entry.objects.count(), shown["before"]) == (entries, before["Zn"]["ranges"])
    high = year.values["Zn"]["high"]
    assert [each["u_rw"] for each in shown["ranges"]] == [pytest.approx(stdev(high) / fmean(high))]
    lab.plan(**body)
    assert lab.rows()["Zn"]["ranges"] == shown["ranges"]
    assert list(Revision.objects.values_list("document", "result")) == frozen


def test_a_budget_that_was_edited_by_hand_is_marked_and_kept_until_asked(lab, year):
    lead = lab.rows()["Pb"]
    component = RangeComponent.objects.filter(range__budget=lead["budget"], kind="control").first()
    answer(lab.analyst, "PATCH", f"range-components/{component.pk}/", {"date_from": "2025-03-01"})
    lab.export(JULY, profile="Metals")
    lab.plan(ranges=[{"basis": "relative", "uses": ["High", "CRM"]}])
    shape = {name: (row["edited_by_hand"], len(row["ranges"])) for name, row in lab.rows().items()}
    assert shape == {"Cd": (False, 1), "Pb": (True, 2), "Zn": (False, 1)}
    lab.plan(overwrite=[lead["method"]])
    assert (lab.rows()["Pb"]["edited_by_hand"], len(lab.rows()["Pb"]["ranges"])) == (False, 1)


def test_each_analyte_can_differ(lab, year):
    ids = {name: row["method"] for name, row in lab.rows().items()}
    own = [
        {"method": ids["Zn"], "splits": [25], "loq": 2, "target": 0.01},
        {"method": ids["Cd"], "leaves_out": ["low"]},
    ]
    lab.plan(target=0.9, analytes=own)
    lab.export(JULY, profile="Metals")
    rows = lab.rows()
    assert (splits(rows)["Zn"], Method.objects.get(pk=ids["Zn"]).loq) == (25, 2)
    assert [each["basis"] for each in rows["Cd"]["ranges"]] == ["relative"]
    assert [rows[name]["ranges"][-1]["fit_for_purpose"] for name in METALS] == [True, True, False]


@pytest.mark.parametrize(
    ("row", "body", "field"),
    [
        ({"splits": [1, 2]}, {}, "analytes.0.splits"),
        ({"splits": [-1]}, {}, "analytes.0.splits"),
        ({"leaves_out": ["Lwo"]}, {}, "analytes.0.leaves_out"),
        ({"method": 99999}, {}, "analytes"),
        ({}, {"default_U": 50}, "default_U"),
        ({}, {"ranges": [{"basis": "relative", "uses": ["CRM"]}]}, "ranges.0.uses"),
        ({}, {"new_lots": [{"control": "CRM", "from": "2025-01-01"}]}, "new_lots"),
        ({}, {"remove_lots": [{"control": "High", "from": "2025-01-01"}]}, "remove_lots"),
    ],
)
def test_a_faulty_change_names_its_key_and_stores_nothing(lab, year, row, body, field):
    body |= {"analytes": [{"method": Method.objects.first().pk} | row]}
    assert refused(lab.analyst, "POST", f"{lab.route}plan/", body) == [field]


def test_the_page_keeps_what_was_typed_and_saves_only_what_it_previewed(pages, year):
    zinc = Method.objects.get(analyte="Zn")
    url = f"/methods/{zinc.pk}/plan/"
    fields = form_at(pages, url) | {f"loq-{zinc.pk}": "two", f"splits-{zinc.pk}": "25"}
    assert form_in(pages.post(url, fields).text, url)[f"splits-{zinc.pk}"] == "25"
    preview = pages.post(url, fields := fields | {f"loq-{zinc.pk}": "2"})
    assert "1 draft will change" in page_text(preview)
    fields["confirm"] = preview.context["confirm"]
    assert pages.post(url, fields | {"target": "20"}).status_code == 200
    assert pages.post(url, fields).status_code == 302
    assert (Plan.objects.get().target, Method.objects.get(pk=zinc.pk).loq) == (None, 2)


def test_a_method_from_before_plans_is_taken_into_one_with_its_figures(lab):
    types = {"QC": "certified-control"}
    lab.export(
        long_export(METALS),
        name="Old",
        sample_types=types,
        basis="relative",
        certificates=certificates(METALS),
    )
    before = {name: row["ranges"] for name, row in lab.rows().items()}
    Plan.objects.all().delete()
    Series.objects.update(sample_type="")
    assert answer(lab.analyst, "GET", f"{lab.route}plan/")["is_stored"] is False
    assert not any(row["changed"] or row["edited_by_hand"] for row in lab.plan().values())
    assert ({name: row["ranges"] for name, row in lab.rows().items()}, PlanRow.objects.count()) == (before, 3)


def test_a_renamed_analyte_keeps_its_data_and_a_deleted_budget_stays_deleted(lab, year):
    rows = lab.rows()
    answer(lab.analyst, "PATCH", f"methods/{rows['Pb']['method']}/", {"analyte": "Lead"})
    assert call(lab.analyst, "DELETE", f"budgets/{rows['Zn']['budget']}/").status_code == 204
    lab.export(JULY, profile="Metals")
    lab.plan()
    assert (Method.objects.count(), Budget.objects.count()) == (3, 2)
    assert lab.components("Lead")[1]["control"]["details"]["n"] == 24 + 4
    assert lab.plan(overwrite=[rows["Zn"]["method"]])["Zn"]["ranges"]


def test_a_materials_next_lot_counts_once_it_has_its_certificate(lab, year):
    before = splits(lab.rows())
    rules = [rule | {"name": "CRM 2"} if rule.get("name") == "CRM" else rule for rule in RULES]
    lab.export(JULY, name="Metals", rules=rules)
    assert splits(lab.rows()) == before
    lab.sheet("certificate", CERTIFICATE, material="CRM 2")
    assert len(lab.components("Pb")[1]["reference-materials"]["details"]["materials"]) == 2


def test_two_plans_share_no_profile(lab, year):
    lab.export(JULY, profile="Metals", name="Other")
    assert [plan.profile.name for plan in Plan.objects.all()] == ["Metals", "Other"]
    assert (
        lab.export(JULY, 400, profile="Other", save_profile="Metals")["errors"][0]["field"] == "save_profile"
    )
