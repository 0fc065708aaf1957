import pytest

from labmu.tables import read_table
from labmu.tables.elements import element_line, names_an_element


@pytest.mark.parametrize(
    ("label", "symbol", "line"),
    [
        ("63 Cu [He]", "Cu", "63 He"),
        ("63  Cu  [ No Gas ]", "Cu", "63 No Gas"),
        ("208Pb", "Pb", "208"),
        ("Ag 107", "Ag", "107"),
        ("Cd111 (KED)", "Cd", "111 KED"),
        ("V 51", "V", "51"),
        ("75 -> 91 As [O2]", "As", "75 -> 91 O2"),
        ("Zn 213.857", "Zn", "213.857"),
        ("Zn 213,857 nm", "Zn", "213,857"),
        ("K766.490-R", "K", "766.490 R"),
    ],
)
def test_a_label_gives_its_element_and_line(label, symbol, line):
    assert element_line(label) == (symbol, line)
    assert str(element_line(label)) == f"{symbol} {line}"


@pytest.mark.parametrize(
    "label",
    ["", "Cu", "Cs 137", "Sr 90", "P31", "Xy 63", "Zn 999.123", "Zn 100.5", "Lot 63", "SiO2", "63 cu"],
)
def test_other_labels_give_none(label):
    assert element_line(label) is None


def test_two_masses_or_modes_of_one_element_differ():
    assert len({element_line(label) for label in ("63 Cu [He]", "65 Cu [He]", "63 Cu [H2]")}) == 3


def test_a_symbol_alone_names_an_element():
    texts = ("Cu", "Zn 213.857", "Copper", "CU")
    assert [names_an_element(text) for text in texts] == [True, True, False, False]


def test_a_mass_before_its_symbol_is_no_number_with_a_unit():
    analytes, _ = read_table("Analyte,Result\n66 Zn,1.5\n208 Pb,2.5\n").columns
    assert (analytes.type, analytes.values) == ("text", ["66 Zn", "208 Pb"])
