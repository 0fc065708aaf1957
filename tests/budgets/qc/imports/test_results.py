"""All data are made up."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from budgets.models import CertifiedValue, Measurement, Method, PTResult, PTRound, Series
from budgets.qc.imports.guessing import guess_mapping
from budgets.qc.imports.matching import by_content
from budgets.qc.imports.materials import import_materials
from budgets.qc.imports.measurements import Row
from budgets.qc.imports.plan import Choices
from budgets.qc.imports.results import import_results
from labmu.audit import trail
from labmu.refusal import Refusal
from labmu.tables import Ambiguity, read_table


@pytest.fixture
def load(by):
    def load(text, kind="control", name="QC", **choices):
        table = read_table(text)
        plan = import_results(
            table, guess_mapping(table, kind), Choices(kind, name=name, **choices), by, "qc.csv"
        )
        return plan.new, plan.present

    return load


def stored(*fields):
    return list(Measurement.objects.values_list(*fields))


def test_an_overlapping_export_in_another_form_adds_only_what_is_new(load, by):
    assert load("Date,Result (mg/kg),Analyst\n2025-01-06,0.7,Ö\n2025-01-06,0.7,Ö\n2025-01-07,<0.1,B\n") == (
        3,
        0,
    )
    first = Measurement.objects.first()
    first.exclusion_reason = "Spilt"
    trail.save(first, by)
    later = "Datum;Ergebnis\n08.01.2025;0,7\n07.01.2025;< 0.1\n06.01.2025;0,7\n06.01.2025;0,7\n"
    assert load(later.encode("utf-16")) == (1, 3)
    series = Series.objects.get()
    assert (series.unit, series.values()) == ("mg/kg", [0.7, 0.7])
    assert stored("censored", "date")[2] == ("<0.1", date(2025, 1, 7))
    entry = trail.history(series).get(label="3 measurements")
    assert (entry.reason, entry.changes["value"]) == ("qc.csv", [None, [0.7, 0.7, None]])
    assert entry.changes["id"][1] == [pk for (pk,) in stored("pk")[:3]]


def test_undated_equals_are_added_only_when_asked(load):
    load("Result\n1.5\n2.5\n")
    assert load("Result\n2.5\n3.5\n") == (1, 1)
    assert load("Result\n2.5\n3.5\n", add_undated=True) == (2, 0)


def test_identifiers_decide_and_a_changed_value_is_refused(load):
    load("LIMS ID,Result\nA1,1.5\nA2,2.5\n")
    assert load("LIMS ID,Result\nA2,2.5\nA3,1.5\n") == (1, 1)
    with pytest.raises(Refusal, match=r"Row 3, column “LIMS ID”: “A1” is stored as 1\.5, and is now 1\.6"):
        load("LIMS ID,Result\nA4,9.5\nA1,1.6\n")
    assert len(stored("pk")) == 3


def test_a_word_among_results_is_refused_or_kept(load):
    text = "Sample,Result\nA,1.5\nB,spilt\nC,2.5\n"
    with pytest.raises(Refusal, match="Row 3, column “Result”: “spilt”"):
        load(text)
    assert load(text, keep_unreadable=True) == (3, 0)
    assert stored("censored")[1] == ("spilt",)


def test_a_wide_row_is_always_its_own_group(load):
    text = "Sample,Rep 1,Rep 2,Mean\nA,1.1,1.3,1.2\nA,2.1,ND,2.1\n"
    assert load(text, "replicates") == (4, 0)
    assert load(text + "A,1.1,2.1,1.6\n", "replicates") == (2, 4)
    assert [group for (group,) in stored("group")] == ["A", "A", "A (2)", "A (2)", "A (3)", "A (3)"]


def test_a_later_export_completes_a_dated_group(load):
    text = "Date,Sample,Rep 1,Rep 2\n2025-01-06,A,1.1,1.3\n2025-01-07,B,2.1,"
    load(text, "replicates")
    assert load(text + "2.2", "replicates") == (1, 3)
    assert stored("group", "value")[2:] == [("B", 2.1), ("B", 2.2)]


def test_long_replicates_by_label_or_by_date(load):
    load("Muestra,Replicate,Resultado\nA,1,1.1\nA,2,1.3\n", "replicates")
    load("Date,Result\n2025-01-06,2.1\n2025-01-06,2.2\n", "replicates", group_by_date=True)
    assert stored("group", "value") == [("A", 1.1), ("A", 1.3), ("2025-01-06", 2.1), ("2025-01-06", 2.2)]


def test_recoveries_are_never_guessed(load):
    with pytest.raises(Ambiguity, match="recoveries"):
        load("Recovery\n0.57\n1.02\n", "recovery")
    load("Recovery\n0.57\n1.02\n", "recovery", recoveries="fraction")
    assert load("Recovery (%)\n57\n102\n", "recovery") == (0, 2)


def test_spikes(load):
    load("Unspiked result,Spiked result,Amount added,Recovery %\n0.5,2.4,2,95\n0.6,2.7,2,105\n", "spike")
    assert stored("value", "added", "unspiked") == [(2.4, 2, 0.5), (2.7, 2, 0.6)]


@pytest.mark.parametrize(
    "text",
    [
        "Date,Analyte,Result,Unit\n2025-01-06,Pb,1.5,mg/L\n2025-01-06,Cd,2.5,µg/L\n2025-01-07,PB,1.6,mg/l\n",
        "Date,Pb (mg/L),Cd (µg/L)\n2025-01-06,1.5,2.5\n2025-01-07,1.6,\n",
    ],
)
def test_an_export_is_split_into_its_series(load, by, text):
    lead = trail.save(Method(name="Lead", analyte="pb"), by)
    assert (load(text, name=""), load(text, name="")) == ((3, 0), (0, 3))
    found = [(s.name, s.unit, s.method, s.values()) for s in Series.objects.all()]
    assert found == [("Cd", "µg/L", None, [2.5]), ("Pb", "mg/L", lead, [1.5, 1.6])]
    with pytest.raises(Ambiguity, match="part"):
        load(text, series=Series.objects.first())
    with pytest.raises(Refusal, match="The table is in mg/L"):
        load(text, series=Series.objects.first(), part="Pb")


def test_pt_results_share_their_rounds(load):
    text = "Round,Sample,Result,Assigned value,U(assigned),sR (%),Participants\n"
    text += "R1,A,10.5,10,0.4,8,21\nR1,B,19.5,20,0.6,5,21\n"
    assert (load(text, "proficiency"), load(text, "proficiency")) == ((2, 0), (0, 2))
    load(text, "proficiency", name="Another")
    assert PTRound.objects.get().results.count() == 4
    figures = PTResult.objects.values_list("result", "assigned", "u_assigned", "s_R", "participants")
    assert list(figures[:2]) == [(10.5, 10, 0.2, 0.8, 21), (19.5, 20, 0.3, 1.0, 21)]


def test_certified_values_are_neither_doubled_nor_overwritten(by):
    def load(value):
        head = "Material,Lot,Expiry,Analyte,Certified value,Unit,±,k\n"
        table = read_table(
            f"{head}Soil,007,2030-01-31,Pb,{value},mg/kg,0.4,2\nSoil,007,,Cd,1.5,mg/kg,0.1,2\n"
        )
        return import_materials(table, guess_mapping(table, "materials"), by, "crm.csv").new

    assert (load(12.5), load(12.5)) == (2, 0)
    with pytest.raises(Refusal, match=r"Row 2.*already has 12\.5"):
        load(12.6)
    lead = CertifiedValue.objects.get(analyte="Pb")
    assert (lead.material.lot, lead.material.expiry, lead.plus_minus) == ("007", date(2030, 1, 31), 0.4)


RESULTS = st.lists(st.tuples(st.sampled_from([0.0, 1.5]), st.sampled_from([None, date(2025, 1, 6)])))


@given(RESULTS, RESULTS)
def test_a_table_that_holds_the_stored_rows_adds_the_rest(old, more):
    def rows(results):
        return [Row(i, "", v, "", None, None, day, "", ("", "")) for i, (v, day) in enumerate(results)]

    assert len(by_content(rows(more + old[::-1]), rows(old)).new) == len(more)
