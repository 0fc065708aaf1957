"""A made-up pesticide laboratory, and a made-up medical one."""

from math import hypot, sqrt
from statistics import fmean, stdev

import pytest

from budgets.models import Revision
from tests.api.calls import answer, call, refused
from tests.support.laboratories import glucose, pesticides
from tests.support.reading import page_text, pdf_text
from tests.support.revisions import run_jobs

SPIKES = {"name": "Pesticides", "sample_types": {"All results": "spikes"}, "u_spike": 0}


def expanded(recoveries):
    """From spikes alone: their RSD, and the root mean square of their biases."""
    return 2 * hypot(stdev(recoveries) / fmean(recoveries), sqrt(fmean((r - 1) ** 2 for r in recoveries)))


def looked_up(lab, analyte, matrix):
    row = {"method": "Pesticides", "analyte": analyte, "matrix": matrix, "value": 0.2}
    return answer(lab.analyst, "POST", "uncertainty/", {"results": [row]})["results"][0]["U"] / 0.2


def test_each_matrix_has_its_budget_and_only_a_lower_U_gives_way_to_the_default(lab, pages):
    export, recoveries = pesticides(2)
    lab.export(export, **SPIKES, default_U=0.5)
    for name, row in lab.rows().items():
        assert row["ranges"][0]["U"] == pytest.approx(expanded(recoveries[tuple(name.split(", "))]))
        assert ("default-exceeded" in str(row["findings"])) == (name == "P001, High oil")
    lab.approve_all()
    assert looked_up(lab, "P001", "Dry") == pytest.approx(0.5)
    assert looked_up(lab, "P001", "High oil") == pytest.approx(expanded(recoveries["P001", "High oil"]))
    revision = Revision.objects.get(method__analyte="P001", method__matrix="Dry")
    run_jobs()
    printed = pdf_text(call(lab.analyst, "GET", f"revisions/{revision.pk}/pdf/").content)
    assert all(f"{round(100 * U)} %" in printed for U in (0.5, expanded(recoveries["P001", "Dry"])))
    assert page_text(pages.get(f"/{lab.route}analytes/")).count("reports 50") == 2 * 5


def test_grouped_matrices_share_a_budget_and_unlike_ones_get_a_finding(lab):
    export, recoveries = pesticides(2)
    lab.export(export, **SPIKES, matrix_groups={"High water": "Wet", "High oil": "Wet"}, accept=["levels"])
    found = [name for name, row in lab.rows().items() if "matrices-differ" in str(row["findings"])]
    assert found == ["P001, Wet"]
    lab.approve_all()
    wet = recoveries["P002", "High water"] + recoveries["P002", "High oil"]
    assert looked_up(lab, "P002", "high oil") == pytest.approx(expanded(wet))


def test_analysers_and_reagent_lots_stay_in_U_unless_each_analyser_has_its_own(lab):
    export, results = glucose()
    keys = {"sample_types": dict.fromkeys(results, "control"), "calibrator_U": 0.02}
    assert lab.export(export, name="Glucose", **keys)["possible_lots"] == []
    for part, own in zip(lab.rows()["Glucose"]["ranges"], results.values(), strict=True):
        assert part["U"] == pytest.approx(2 * hypot(stdev(own) / fmean(own), 0.01))
    first, _ = lab.export(export, name="By analyser", split_by="instrument", **keys)["analytes"]
    on_a = results["Level 1"][::2]
    assert first["ranges"][0]["u_rw"] == pytest.approx(stdev(on_a) / fmean(on_a))


SUMMARIES = "Level\tLot\tAnalyser\tMean\tSD\tn\nLow\t1\tA\t10\t1\t3\nLow\t1\tB\t12\t1\t3\nLow\t2\tA\t20\t2\t3"


@pytest.fixture
def medical_start(lab):
    budget = answer(lab.analyst, "POST", "budgets/", {"title": "Made up", "approach": "top-down"}, 201)["id"]
    return f"budgets/{budget}/", {"table": SUMMARIES, "unit": "mmol/L", "calibrator_U": 0.04}


def test_the_medical_start_joins_analysers_and_pools_control_lots(lab, medical_start):
    route, body = medical_start
    assert call(lab.analyst, "POST", f"{route}start/medical/", body).status_code < 300
    (part,) = answer(lab.analyst, "GET", f"{route}result/")["ranges"]
    first = [9, 10, 11, 11, 12, 13]  # these have the two summaries of lot 1
    assert part["u_rw"] == pytest.approx(sqrt((5 * (stdev(first) / 11) ** 2 + 2 * 0.1**2) / 7))
    assert part["u_bias"] == pytest.approx(0.02)


@pytest.mark.parametrize(
    "row", ["High\t1\tA\t1e200\t1e200\t20", "High\t1\tA\t5\t1\t1", "Low\t2\tA\t20\t2\t3"]
)
def test_a_faulty_summary_is_refused(lab, medical_start, row):
    route, body = medical_start
    assert refused(
        lab.analyst, "POST", f"{route}start/medical/", body | {"table": f"{SUMMARIES}\n{row}"}
    ) == ["table"]
