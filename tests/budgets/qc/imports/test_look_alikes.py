"""Headings and IDs that look like something else. All data are made up."""

import pytest

from budgets.models import ImportProfile, Measurement

DUPLICATES = [{"match": "* DUP", "is": "duplicates"}]
PT = "Round,{}\nA,{}\nB,{}\nC,{}"


def roles(answer):
    return {column["name"]: column["role"] for column in answer["columns"] if column["role"]}


def groups():
    found = {}
    for label, value in Measurement.objects.order_by("pk").values_list("group", "value"):
        found.setdefault(label, []).append(value)
    return sorted(map(sorted, found.values()))


@pytest.mark.parametrize(
    "text",
    [
        "Date,Analyst,Result\n2025-03-13,JK,5.1\n2025-03-14,SD,5.3\n2025-03-15,MW,4.9\n2025-03-16,JK,5.0",
        "Initials,Result\nAl,5.1\nMo,5.3\nAl,4.9\nMo,5.0",
        "Checked by,Result\nJK,5.1\nAB,5.3\nJK,4.9\nAB,5.0",
        "Actual Concentration,Calculated Concentration\n5,5.1\n5,5.3\n5,4.9\n5,5.0",
        "Std. Conc,Lead\n5,5.1\n5,5.3\n5,4.9\n5,5.0",
        "208 Pb,209 Bi (ISTD)\n5.1,98.2\n5.3,99.1\n4.9,97.0\n5.0,98.8",
    ],
)
def test_the_four_results_make_one_series(send, stored, text):
    assert send(text)["created"] == 4
    assert list(stored().values()) == [[5.1, 5.3, 4.9, 5.0]]


@pytest.mark.parametrize("headings", ["A,B,Note", "I,II,Note", "Result 1,Result 2,Final result"])
def test_counted_columns_are_replicates(send, headings):
    send(f"Sample,{headings}\nS1,1.1,1.3,1.2\nS2,7.0,7.4,7.2", kind="replicates")
    assert groups() == [[1.1, 1.3], [7.0, 7.4]]


@pytest.mark.parametrize(
    ("concern", "text"),
    [
        ("unused-sign:Op", "Op,Result\n=,0.7\n<,0.5\n=,0.8"),
        ("unused-sign:Flags", "Result,Flags\n0.7,\n0.5,<LOQ\n0.8,"),
        ("result-column:Reading", "Reading,Lead (mg/L)\n0.213,5.1\n0.220,5.3\n0.209,4.9"),
        ("result-column:Conc", "Conc,Corrected\n0.51,5.1\n0.53,5.3\n0.49,4.9"),
        ("unlike-columns:Result L2", "Result L1,Result L2\n5.01,6.02\n5.03,5.97\n4.98,6.00"),
        ("unused-analyte:Mode", "Element,Mode,Result\nCu,He,5.1\nCu,No gas,5.3\nCu,He,5.0\nCu,No gas,5.4"),
        ("unused-analyte:Species", "Sample,Species,Result\nQC,Nitrate,5.1\nQC,Nitrite,4.3"),
    ],
)
def test_a_column_that_may_change_the_numbers_is_asked_about(send, concern, text):
    assert f"add “{concern}” to `accept`" in send(text)["errors"][0]["message"]


@pytest.mark.parametrize(
    ("headings", "sizes"),
    [
        ("Result,Uncertainty,Assigned value", "10.3,0.4,10.1"),
        ("Result,Assigned value,U(xpt) %", "10.3,10.1,2.0"),
        ("Result,Assigned value,Reproducibility R", "10.3,10.1,2.0"),
        ("Result,Assigned value,sr", "10.3,10.1,0.3"),
    ],
)
def test_a_pt_heading_with_two_meanings_is_asked_about(send, headings, sizes):
    (error,) = send(PT.format(headings, *[sizes] * 3), kind="proficiency")["errors"]
    assert "pt-columns:" in error["message"]


@pytest.mark.parametrize(
    ("headings", "sizes", "expected"),
    [
        ("Assigned value,sr,sR", "10.1,0.2,0.6", {"Assigned value": "assigned", "sR": "s_R"}),
        ("Target low,Target,Deviation", "9.1,10.1,2.0", {"Target": "assigned"}),
        (
            "Target,Uncertainty of assigned value (95 %)",
            "10.1,0.2",
            {"Target": "assigned", "Uncertainty of assigned value (95 %)": "U_assigned"},
        ),
    ],
)
def test_pt_headings(send, headings, sizes, expected):
    answer = send(PT.format(f"Result,{headings}", *[f"10.3,{sizes}"] * 3), kind="proficiency")
    assert roles(answer) == {"Round": "round", "Result": "value"} | expected


@pytest.mark.parametrize("unspiked", ["Sample Result", "Parent"])
def test_a_matrix_spike_has_its_parent_subtracted(send, unspiked):
    answer = send(f"{unspiked},Spike added,MS Result,% Rec\n1.1,5,6.0,98\n2.3,5,7.4,102", kind="spike")
    assert roles(answer) == {unspiked: "unspiked", "Spike added": "added", "MS Result": "value"}


def test_recoveries_may_be_abbreviated(send):
    assert roles(send("Result,% Rec\n4.9,98\n5.1,102", kind="recovery")) == {"% Rec": "value"}


@pytest.mark.parametrize("order", [("S1", "S1 DUP"), ("S1 DUP", "S1")])
def test_an_id_that_recurs_on_one_day_gives_two_pairs(send, order):
    rows = [f"{name},{value}" for name, value in zip(order * 2, (1.1, 1.2, 7.0, 7.4), strict=True)]
    send("Sample,Result\n" + "\n".join(rows), kind="replicates", rules=DUPLICATES)
    assert groups() == [[1.1, 1.2], [7.0, 7.4]]


def test_a_sample_of_months_ago_is_no_twin(send):
    text = "Date,Sample,Result\n2025-01-13,S1,1.1\n2025-06-13,S1 DUP,7.0\n"
    text += "2025-06-13,S2,3.0\n2025-06-14,S2 DUP,3.1"
    send(text, kind="replicates", rules=DUPLICATES)
    assert groups() == [[3.0, 3.1]]


def test_an_undated_id_that_an_earlier_file_used_gets_a_warning(send):
    send("Sample,Result\nS1,1.1\nS1 DUP,1.2", kind="replicates", rules=DUPLICATES)
    (warning,) = send("Sample,Result\nS1,7.0\nS1 DUP,7.4", kind="replicates", rules=DUPLICATES)["warnings"]
    assert "replicates of “S1” already" in warning


def test_a_rule_that_ends_inside_a_number_gets_a_warning(send):
    answer = send("Sample,Result\nQC1,5.1\nQC10,5.6\nQC1,5.0", rules=[{"match": "QC1*", "is": "control"}])
    assert any("takes both “QC1” and “QC10”" in warning for warning in answer["warnings"])


def test_a_profile_asks_again_about_levels(send):
    text = "Kanal,Result\nA,1.01\nB,5.2\nA,0.98\nB,5.1\nA,1.03\nB,5.0"
    send(text, accept=["levels:Kanal", "result-column:Result"], save_profile="Monthly")
    assert ImportProfile.objects.get().options["accept"] == ["result-column:Result"]
    assert "levels:Kanal" in send(text, profile="Monthly")["errors"][0]["message"]
