"""Telling a row by its ID. All data are made up."""

import random
from math import hypot
from statistics import fmean, stdev

import pytest
from hypothesis import given
from hypothesis import strategies as st

from budgets.models import Measurement, Method, Range
from budgets.qc.imports.id_groups import propose_rules
from budgets.qc.imports.mapped import Mapped
from budgets.qc.imports.rules import Rule, folded, sort_rows
from labmu.tables import read_table
from tests.support.forms import form_at, form_in
from tests.support.metals import CERTIFICATE, RULES, metals_year

SET_UP = "methods/analytes/set-up/"
LOW = {"to": 2, "basis": "absolute", "uses": ["Low", "Duplicates"]}
HIGH = {"from": 2, "basis": "relative", "uses": ["high", "Duplicates", "CRM"]}


def cells(rows):
    text = "\n".join(["Date\tID\tResult", *(f"2025-03-{13 + day}\t{name}\t{x}" for day, name, x in rows)])
    return Mapped(read_table(text), {"Date": "date", "ID": "sample", "Result": "value"}, "control")


def set_up(send, year, **keys):
    body = {"name": "Metals", "rules": RULES, "ranges": [LOW, HIGH], "certificates": CERTIFICATE} | keys
    return send(year.content, SET_UP, "year.xlsx", **body)


def matches(pattern, text):
    """The definition, by brute force."""
    if not pattern:
        return not text
    if pattern[0] == "*":
        return any(matches(pattern[1:], text[skip:]) for skip in range(len(text) + 1))
    return text[:1] == pattern[0] and matches(pattern[1:], text[1:])


@given(st.text("aB*?[].\\", min_size=1, max_size=6), st.text("Ab?[].\\", max_size=6))
def test_a_star_is_any_text_and_no_other_sign_is_special(pattern, text):
    found = Rule(pattern, "control", "QC").pattern.match(folded(text))
    assert bool(found) == matches(pattern.lower(), text.lower())


@pytest.mark.parametrize(
    ("levels", "expected"),
    [
        ({"QC-LOW 03{d}": 1, "QC-HIGH 03{d}": 9}, {"QC-LOW *": "control", "QC-HIGH *": "control"}),
        ({"QC1 2025-03-{d}": 1, "QC2 2025-03-{d}": 9}, {"QC1 *": "control", "QC2 *": "control"}),
        ({"03{d}_QC1": 1, "03{d}_QC2": 9}, {"*_QC1": "control", "*_QC2": "control"}),
        ({"CCV 1": 5, "CCV 2": 5, "CCB 1": 0.1}, {"CCV *": "control", "CCB 1": "ignore"}),
        ({"Level 1": 5, "Level 2": 20}, {"Level 1": "control", "Level 2": "control"}),
        ({"SRM 1643f": 5, "Std 1": 1, "Std 2": 2}, {"SRM 1643f": "reference-material", "Std *": "ignore"}),
        ({"W{d}": None, "W{d}D": None, "W{d} MS": None}, {"*D": "duplicates", "* MS": "ignore"}),
        ({"25-{d}": None, "DUP 25-{d}": None, "Milk": 3}, {"DUP *": "duplicates", "Milk": "control"}),
    ],
)
def test_rules_are_proposed_by_words_and_by_levels(levels, expected):
    rng = random.Random(3)
    rows = [
        (day, name.format(d=13 + day), round((level or rng.uniform(1, 99)) * rng.gauss(1, 0.02), 4))
        for day in range(8)
        for name, level in levels.items()
    ]
    assert {rule.match: rule.use for rule in propose_rules(cells(rows))} == expected


def test_a_duplicate_finds_the_twin_of_its_own_day_first():
    rows = [(0, "S1", 1), (0, "s1  dup", 2), (1, "S1 DUP", 3), (1, "S1", 4), (1, "S2", 5), (2, "S2 DUP", 6)]
    rows += [(2, "S3 DUP", 7), (2, "S4", 8)]
    found = sort_rows(cells(rows), [Rule("* DUP", "duplicates", "Duplicates")])
    assert [found.pairs[row] for row in range(6)] == [
        *["S1 2025-03-13"] * 2,
        *["S1 2025-03-14"] * 2,
        *["S2 2025-03-14"] * 2,
    ]
    assert (found.single, found.unmatched) == ([6], [7])


def test_each_range_gets_the_data_that_it_uses(send):
    year = metals_year()
    answer = set_up(send, year)
    low, high = next(each for each in answer["analytes"] if each["analyte"] == "Pb")["ranges"]
    pairs = [pair for pair in year.values["Pb"]["pairs"] if fmean(pair) < 2]
    s_pairs = fmean(stdev(pair) ** 2 for pair in pairs) ** 0.5
    assert low["u_rw"] == pytest.approx(hypot(stdev(year.values["Pb"]["low"]), s_pairs))
    assert (high["u_rw"], high["u_bias"]) == pytest.approx((year.u_rw("Pb", least=2), year.u_bias("Pb")))
    assert [rule["rows"] for rule in answer["rules"]] == [48, 24, 24, 24, 24]
    assert (answer["unmatched"], answer["unmatched_ids"]) == (48, ["25-*"])
    assert Measurement.objects.count() == 5 * 120
    assert [each["created"] for each in set_up(send, year)["analytes"]] == [0] * 5


def test_a_material_far_above_an_absolute_range_gives_it_a_relative_bias(send):
    year = metals_year(metals=("Pb",))
    answer = send(year.content, SET_UP, "y.xlsx", name="Lead", rules=RULES, certificates=CERTIFICATE,
        mapping={"Sample ID": "sample", "Acq. Date": "date", "Pb": "analyte_value"},
        ranges=[LOW | {"uses": ["Low", "CRM"]}])  # fmt: skip
    level = float(f"{fmean(year.values['Pb']['low']):.3g}")
    assert answer["analytes"][0]["ranges"][0]["u_bias"] == pytest.approx(level * year.u_bias("Pb"))


@pytest.mark.parametrize(
    ("keys", "field"),
    [
        ({"ranges": [LOW | {"uses": ["Lwo"]}]}, "ranges.0.uses"),
        ({"ranges": [LOW | {"uses": ["CRM"]}]}, "ranges.0.uses"),
        ({"ranges": [LOW | {"to": 5}, HIGH]}, "ranges"),
        ({"ranges": [LOW | {"from": 2}]}, "ranges.0.to"),
        ({"basis": "relative"}, "basis"),
        ({"sample_types": {"QC": "control"}}, "sample_types"),
        ({"rules": [{"match": "DUP", "is": "duplicates"}]}, "rules.0.match"),
        ({"rules": [{"match": "QC*", "is": "qc"}]}, "rules.0.is"),
        ({"rules": [*RULES, {"match": "X*", "is": "control", "name": "crm"}]}, "rules.5.name"),
    ],
)
def test_a_faulty_set_up_names_its_key_and_stores_nothing(send, keys, field):
    assert [error["field"] for error in set_up(send, metals_year(3), **keys)["errors"]] == [field]
    assert not Method.objects.exists()


def test_a_rule_that_takes_two_controls_is_refused(send):
    rules = [{"match": "QC*", "is": "control"}]
    answer = send(metals_year(6).content, SET_UP, "y.xlsx", name="Metals", rules=rules, basis="relative")
    assert "“QC-LOW *” and “QC-HIGH *”" in answer["errors"][0]["message"]
    assert not Range.objects.exists()


@pytest.mark.parametrize("route", [SET_UP, "series/import/"])
def test_without_rules_the_refusal_proposes_some(send, route):
    keys = {"name": "Metals"} | ({"basis": "relative"} if route == SET_UP else {})
    last = send(metals_year(6).content, route, "y.xlsx", **keys)["errors"][-1]
    assert (last["field"], '"match": "QC-HIGH *"' in last["message"]) == ("rules", True)


def test_an_ordinary_import_takes_the_rules_rows_of_its_kind(send, stored):
    year = metals_year(6)
    send(year.content, filename="y.xlsx", rules=RULES, kind="replicates")
    assert stored()["Pb, Duplicates"] == [x for pair in year.values["Pb"]["pairs"] for x in pair]
    assert len(stored()) == 5


def test_rules_are_added_moved_and_removed_on_the_page(pages):
    text = "ID no,Sample,Result\n" + "\n".join(f"7{n},QC {n},1.0{n}\n8{n},Std <{n}>,9" for n in range(1, 5))
    url = pages.post("/series/import/", {"text": text}).url

    def press(fields, **button):
        page = pages.post(url, fields | button)
        return form_in(page.text, url), [(row.match, row.taken) for row in page.context["form"].rules.filled]

    fields, rules = press(form_at(pages, url), rule_add="*")
    assert rules == [("QC *", 4), ("Std <*>", 4), ("*", 0)]
    fields, rules = press(fields, rule_up="2")
    assert rules == [("QC *", 4), ("*", 4), ("Std <*>", 0)]
    assert press(fields, rule_remove="1")[1] == [("QC *", 4), ("Std <*>", 4)]
