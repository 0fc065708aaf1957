"""The lots of a control, for all analytes of a method. All data are made up."""

import datetime
from math import sqrt
from statistics import fmean, stdev

import pytest

from budgets.models import Lot, Series
from tests.api.calls import answer, refused
from tests.support.analytes import results
from tests.support.metals import metals_year

METALS, JULY = ("Cd", "Pb", "Zn"), datetime.date(2025, 7, 7)
NEW_LOT = {"control": "High", "from": "2025-07-07"}


def pooled_rsd(*lots):
    return sqrt(sum((len(x) - 1) * (stdev(x) / fmean(x)) ** 2 for x in lots) / sum(len(x) - 1 for x in lots))


def test_a_step_is_offered_as_a_lot_and_then_changes_neither_U_nor_the_checks(lab, year):
    lab.approve_all()
    later = metals_year(10, JULY, metals=METALS, lot=1.15)
    offered = lab.export(later.content, profile="Metals", dry_run=True)["possible_lots"]
    assert offered == [NEW_LOT]
    lab.export(later.content, profile="Metals", new_lots=offered)
    control = lab.components("Zn")[1]["control"]
    assert control["u"] == pytest.approx(pooled_rsd(year.values["Zn"]["high"], later.values["Zn"]["high"]))
    assert (control["dof"], lab.verdicts()) == (23 + 9, ["holds"] * 3)


def test_a_step_that_is_no_new_lot_is_flagged_and_steady_data_raise_no_question(lab, year):
    lab.approve_all()
    steady = metals_year(10, JULY, metals=METALS).content
    assert lab.export(steady, profile="Metals", dry_run=True)["possible_lots"] == []
    lab.export(metals_year(10, JULY, metals=METALS, lot=1.3).content, profile="Metals")
    assert "holds" not in lab.verdicts()


def test_a_lot_is_named_later_and_can_be_taken_back(lab, year):
    later = metals_year(10, JULY, metals=METALS, lot=1.15)
    lab.export(later.content, profile="Metals", new_lots=[NEW_LOT])
    lab.plan(new_lots=[NEW_LOT | {"name": "H2"}])
    assert list(Lot.objects.values_list("name", flat=True)) == ["H2"] * 3
    lab.plan(remove_lots=[NEW_LOT])
    both = year.values["Zn"]["high"] + later.values["Zn"]["high"]
    assert lab.components("Zn")[1]["control"]["u"] == pytest.approx(stdev(both) / fmean(both))


def export_with_lots(lots, first=0):
    """`lots` has the values by the lot's name."""
    rows = [(name, value) for name, values in lots.items() for value in values]
    day = datetime.date(2025, 1, 1) + datetime.timedelta(first)
    lines = [
        f"{day + datetime.timedelta(n)},QC,Na,{value:.3f},{name}" for n, (name, value) in enumerate(rows)
    ]
    return "\n".join(["Date,Sample type,Analyte,Result,Control lot", *lines])


@pytest.fixture
def sodium(lab):
    lots = {"C1": results("one"), "C2": [x + 2 for x in results("two")]}
    lab.export(export_with_lots(lots), name="Sodium", sample_types={"QC": "control"})
    return lots


def test_a_lot_comes_from_a_column_or_as_a_summary(lab, sodium):
    assert lab.components("Na")[0]["control"]["u"] == pytest.approx(pooled_rsd(*sodium.values()))
    lot = {"series": Series.objects.get().pk, "name": "C0", "mean": 10, "s": 1, "n": 3}
    answer(lab.analyst, "POST", "lots/", lot, 201)
    assert lab.components("Na")[0]["control"]["u"] == pytest.approx(pooled_rsd([9, 10, 11], *sodium.values()))
    assert refused(lab.analyst, "POST", "lots/", lot | {"name": "C1"}) == ["mean"]


def test_results_that_lack_their_lot_get_a_warning(lab, sodium):
    later = export_with_lots({"C2": [12.1], "": [12.2, 12.3]}, 60)
    assert "name no control lot" in " ".join(lab.export(later, profile="Sodium")["warnings"])


@pytest.mark.parametrize(("target", "holds"), [(15.2, True), (13.0, False)])
def test_a_new_lot_is_checked_against_its_target(lab, sodium, target, holds):
    lab.approve_all()
    answer(
        lab.analyst, "POST", "lots/", {"series": Series.objects.get().pk, "name": "C3", "target": target}, 201
    )
    lab.export(export_with_lots({"C3": [x + 5 for x in results("three")]}, 60), profile="Sodium")
    assert (lab.verdicts() == ["holds"]) is holds


def test_data_that_stop_beside_a_newer_series_get_a_finding(lab, sodium):
    later = export_with_lots({"": results("new")}, 120).replace(",QC,", ",QC new,")
    lab.export(later, name="Sodium", sample_types={"QC new": "control"})
    assert "data-stopped" in [each["code"] for each in lab.rows()["Na"]["findings"]]
    lab.plan(ranges=[{"basis": "relative", "uses": ["QC", "QC new"]}])
    assert "data-stopped" not in [each["code"] for each in lab.rows()["Na"]["findings"]]
    assert lab.components("Na")[0]["control"]["u"] == pytest.approx(
        pooled_rsd(*sodium.values(), results("new"))
    )
