"""From an instrument's file to stored series, with no mapping. All data are made up."""

import pytest
from django.db import transaction

from budgets.models import CertifiedValue, Method, PTResult, Series
from labmu.audit import trail
from tests.support.layouts import written

GROUPS = """,,63 Cu [He],,65 Cu [He],,208 Pb [He],
Date,Sample,CPS,Conc. [ppb],CPS,Conc. [ppb],CPS,Conc. [ppb]
2025-03-14,QC,4100,7.1,1900,7.3,8000,2.2
2025-03-17,QC,4200,7.2,1950,7.4,8100,2.3
"""


@pytest.mark.parametrize("first", range(0, 140, 20))
def test_known_data_in_a_random_layout_come_back_or_raise_a_question(send, first):
    imported = 0
    for seed in range(first, first + 20):
        file = written(seed)
        with transaction.atomic():
            answer = send(file.content, filename=file.filename, decimal=file.decimal, name="QC")
            found = {series.name: (series.values(), series.unit) for series in Series.objects.all()}
            transaction.set_rollback(True)
        if "errors" in answer:
            assert not found
            assert {error["field"] for error in answer["errors"]} <= {
                "mapping",
                "accept",
                "file",
                "convert_units",
            }, seed
            continue
        imported += 1
        expected = {analyte: (values, file.units[analyte]) for analyte, values in file.truth.items()}
        assert sorted(values for values, _ in found.values()) == sorted(file.truth.values()), seed
        for name, (values, unit) in found.items():
            analyte = name.removeprefix("QC: ").split(",")[0] if len(expected) > 1 else next(iter(expected))
            assert values == expected[analyte][0], seed
            assert unit in (expected[analyte][1], ""), seed
    assert imported >= 10


def test_two_masses_of_one_element_stay_apart(send, stored):
    assert send(GROUPS)["layouts"] == ["column-groups"]
    assert stored() == {"Cu 63 He, QC": [7.1, 7.2], "Cu 65 He, QC": [7.3, 7.4], "Pb, QC": [2.2, 2.3]}


def test_a_mapping_of_the_columns_as_they_stand_still_picks_one_group(send, stored):
    send(GROUPS, mapping={"Date": "date", "Conc. [ppb]": "value"}, name="Copper")
    assert stored() == {"Copper": [7.1, 7.2]}


def test_next_months_other_line_does_not_join_this_months_series(send, stored):
    send("Date,Element,Conc\n2025-01-13,Zn 213.857,2.1")
    send("Date,Element,Conc\n2025-02-13,Zn 206.200,2.2")
    send("Date,Element,Conc\n2025-03-13,Zn 206.200,2.3\n2025-03-13,Zn 213.857,2.4")
    assert stored() == {"Zn": [2.1, 2.4], "Zn 206.200": [2.2, 2.3]}


def test_a_method_that_is_named_by_the_whole_label_keeps_getting_its_results(send, by):
    method = trail.save(Method(name="ICP-OES", analyte="Zn 213.857"), by)
    assert send("Element,Conc\nZn 213.857,2.1")["series"][0]["method"] == method.pk


def test_a_series_goes_on_when_a_column_that_was_left_out_is_now_recognised(send, stored):
    send("Date,Test name,Result\n2025-01-13,Urea,5.1", mapping={"Date": "date", "Result": "value"})
    send("Date,Test name,Result\n2025-02-13,Urea,5.2")
    assert stored() == {"qc": [5.1, 5.2]}


def test_the_mass_may_have_a_column_of_its_own(send, stored):
    send("Element,Mass,Conc\nNi,60,1.1\nNi,62,1.2\nCo,59,3.1\nNi,60,1.3")
    assert stored() == {"Ni 60": [1.1, 1.3], "Ni 62": [1.2], "Co": [3.1]}


@pytest.mark.parametrize(
    ("headings", "roles"),
    [
        ("Cup,Area,Conc.,Conc. RSD", [None, None, "value", None]),
        ("Weight,Calc. Conc.,Final Conc.,Dilution", [None, None, "value", None]),
        ("Result,Value1,Value2,Vial", ["value", None, None, None]),
        ("Fat,Protein,pH value,Rack", [*["analyte_value"] * 3, None]),
        ("Fe,Ca,S,U", ["analyte_value"] * 4),
        ("P001,P002,PCB 101,PCB 153", ["analyte_value"] * 4),
    ],
)
def test_results_are_told_from_the_numbers_beside_them(send, headings, roles):
    answer = send(f"{headings}\n17,5120,3.41,1.5\n12,5233,3.44,1.7", name="QC")
    assert [column["role"] for column in answer["columns"]] == roles


def test_a_laboratorys_own_scatter_is_not_that_between_the_participants(send):
    text = "Round,Lab mean,Lab SD,Assigned value,u(AV),No. of results\nA,10.3,0.02,10.1,0.1,31"
    send(text, kind="proficiency")
    assert list(PTResult.objects.values_list("result", "s_R", "participants")) == [(10.3, None, 31)]


@pytest.mark.parametrize(("heading", "divisor"), [("U (k=2)", 2), ("Uncertainty, k = 2,57", 2.57)])
def test_a_certificates_heading_gives_its_divisor(send, heading, divisor):
    send(f"Element\tCertified value\t{heading}\nPb\t18.1\t0.6", "materials/import/", name="Water")
    assert CertifiedValue.objects.get().divisor == divisor


def test_a_confidence_level_is_no_divisor(send):
    answer = send("Element\tCertified value\tU (95 %)\nPb\t18.1\t0.6", "materials/import/", name="Water")
    assert "Divisor" in answer["errors"][0]["message"]
