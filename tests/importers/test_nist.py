from math import log, pi, sqrt

import pytest

from tests.importers.reading import figures, imported, nist, outputs, refusal


@pytest.mark.parametrize(
    ("distribution", "value", "u"),
    [
        *((f"{code};5;0.1", 5, 0.1) for code in (7, 9, 13, 16, 23)),
        *((f"{code};1;3", 2, 1 / sqrt(3)) for code in (10, 17)),
        ("8;0;1;0;Inf", sqrt(2 / pi), sqrt(1 - 2 / pi)),  # the half-normal
        ("11;5;0.1;4", 5, 0.1),
        ("12;5;0.1;4", 5, 0.1 * sqrt(2)),
        ("14;1;3", 2, 1 / sqrt(6)),
        ("15;0;1;5", 2, sqrt(21 / 18)),
        ("20;7", 7, 0),
        ("24;1;2;3;6", 3, sqrt(14 / 3)),
    ],
)
def test_every_code(distribution, value, u):
    assert figures(nist(f"x;{distribution}")) == (value, u)


def test_statements_reassignment_and_names_that_collide():
    text = nist("m.a;7;4;0.1", "m_a;20;2", expression="m.a <- m.a * m_a; z = log(m.a); z + log(8, 2) -> w; w")
    assert figures(text) == (log(8) + 3, 0.025)
    assert "“m.a” is called m_a here." in imported(text).notes


def test_correlations_by_rows_and_two_outputs():
    more = "expression=b+c\ncorrelation=true\ncorrelationValue;0;0.5;-0.5\nseed=3\nnbReal=1e+05"
    text = nist("a;7;0;1", "b;7;0;1", "c;7;0;1", expression="a+c", more=more)
    assert [output.u for output in outputs(text)] == pytest.approx([sqrt(3), 1])
    simulation = imported(text).document.monte_carlo
    assert (simulation.trials, simulation.seed) == (100_000, 3)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (nist("x;3;1;2"), "code “3”"),
        (nist("x;10;3;1"), "order"),
        (nist("x;7;1;-1"), "“x”"),
        (nist("x;7;1;1", expression="mean(x)"), "mean"),
        (nist("x;7;1;1", expression="x %% 2"), "%%"),
        (nist("x;7;1;1", expression="x * q"), "“q”"),
        (nist("x;7;1;1", "z;7;1;1", more="correlation=true"), "correlationValue"),
    ],
)
def test_what_cannot_be_carried_over_is_named(text, named):
    assert named in refusal(text)
