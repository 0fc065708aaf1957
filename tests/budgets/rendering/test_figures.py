import pytest
from hypothesis import given
from hypothesis import strategies as st

from budgets.rendering import figures

NUMBERS = st.floats(min_value=-1e100, max_value=1e100)


def plain(text):
    return text.replace("\u00a0", " ")


def read_back(text):
    return float(plain(text).replace(" × 10", "e").translate(str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")))


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (4.0, "4"),
        (-0.0, "0"),
        (-103.8, "−103.8"),
        (50000623.0, "50000623"),
        (1e6, "1000000"),
        (0.0001, "0.0001"),
        (2e-6, "2 × 10⁻⁶"),
        (6.02214076e23, "6.02214076 × 10²³"),
    ],
)
def test_a_stored_value_is_shown_as_entered(number, text):
    assert plain(figures.stored(number)) == text


@given(NUMBERS)
def test_a_stored_value_loses_no_digit(number):
    assert read_back(figures.stored(number)) == number


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (0.2, "0.200"),
        (-0.017470, "−0.0175"),
        (0.99996, "1.00"),
        (575.007, "575"),
        (5000062.3, "5.00 × 10⁶"),
        (-5.7735e-7, "−5.77 × 10⁻⁷"),
        (0.0, "0"),
        (None, "—"),
    ],
)
def test_significant_digits(number, text):
    assert plain(figures.significant(number)) == text


@given(NUMBERS)
def test_three_digits_are_within_half_a_per_cent(number):
    assert read_back(figures.significant(number)) == pytest.approx(number, rel=0.00501, abs=1e-320)


@given(NUMBERS, st.floats(min_value=0, max_value=1e100))
def test_an_estimate_is_shown_far_more_finely_than_its_uncertainty(value, u):
    assert read_back(figures.to_place_of(value, u)) == pytest.approx(value, rel=1e-11, abs=u / 100)


def test_fractions_become_per_cent():
    assert plain(figures.percent(0.00606)) == "0.61 %"
    assert plain(figures.stored_percent(0.07)) == "7 %"
    assert plain(figures.stored_percent(1.0)) == "100 %"
    assert plain(figures.share(-0.1234)) == "−12.3 %"
    assert plain(figures.share(-1e-9)) == "0.0 %"


@pytest.mark.parametrize(("p", "text"), [(0.95, "95 %"), (0.9544997, "95.45 %"), (0.99993666, "99.9937 %")])
def test_a_probability_is_not_rounded_to_certainty(p, text):
    assert plain(figures.probability(p)) == text


@pytest.mark.parametrize(
    ("dof", "text"),
    [(None, "∞"), (16.96, "16.9"), (3.9999999999999, "4"), (260.7, "260"), (4.7e12, ">\u00a01000")],
)
def test_degrees_of_freedom_are_rounded_down(dof, text):
    assert figures.degrees_of_freedom(dof) == text


def test_a_unit_applies_to_the_whole_statement():
    assert figures.statement("7.024 ± 0.043") == "7.024 ± 0.043"
    assert plain(figures.statement("-2.5 ± 1.7", "mg/L")) == "(−2.5 ± 1.7) mg/L"
    assert plain(figures.statement("-1.60e-19 ± 2.0e-20")) == "−1.60 × 10⁻¹⁹ ± 2.0 × 10⁻²⁰"


@pytest.mark.parametrize(
    ("figure", "parts"),
    [
        ("−103.8", ("−103", ".8")),
        ("4", ("4", "")),
        ("∞", ("∞", "")),
        ("2 × 10⁻⁶", ("2", " × 10⁻⁶")),
        ("", ("", "")),
    ],
)
def test_a_figure_splits_at_its_point(figure, parts):
    assert figures.split_at_point(figure) == parts


@pytest.mark.parametrize(
    ("value", "size", "printed"),
    [
        (5.0, 0.12, "5.00 ± 0.12"),
        (5.25, 0.1, "5.25 ± 0.10"),
        (2000.0, 120.0, "2000 ± 120"),
        (-1.0, 0.5, "−1.0 ± 0.5"),
    ],
)
def test_a_certified_value_has_the_places_of_its_uncertainty(value, size, printed):
    assert figures.plus_minus(value, size) == printed
