from math import log, pi, sqrt

import pytest

from tests.importers.reading import figures, imported, outputs, refusal, suncal


@pytest.mark.parametrize(
    ("component", "u"),
    [
        ("std: '2e-1'", 0.2),
        ("unc: 0.3, k: 3, degf: .inf", 0.1),
        ("unc: 1.959964, conf: 0.95", 1),
        ("unc: 2.262157, conf: 95%, degf: 9", 1),
        ("dist: t, std: 0.5, degf: 5", 0.5),
        ("dist: uniform, a: 1%", 0.1 / sqrt(3)),
        ("dist: triangular, a: 60, units: milligram", 0.06 / sqrt(6)),
        ("dist: arcsine, a: 5ppm, units: kg", 5e-5 / sqrt(2)),
        ("dist: resolution, a: 0.1", 0.1 / sqrt(12)),
        ("dist: curvtrap, a: 10%, d: 0.3", sqrt(1 / 3 + 0.01)),
        ("std: !quantity 5 milligram", 0.005),
    ],
)
def test_components(component, u):
    assert figures(suncal(component)) == (10, u)


@pytest.mark.parametrize(("more", "n"), [("", 4), (", numnewmeas: 1", 1), (", numnewmeas: 2", 2)])
def test_readings(more, n):
    assert figures(suncal("std: 0", f"units: g, typea: [1, 2, 3, 4]{more}")) == (2.5, sqrt(5 / 3 / n))


def test_a_temperatures_uncertainty_is_a_difference():
    text = suncal("std: 1.8, units: delta_degF", "mean: 20, units: degC", "expr: x, units: K")
    assert figures(text) == (293.15, 1)


def test_constants_with_units_and_the_natural_logarithm():
    text = suncal(function="expr: 'y = log(x / [1000 mg]) * [360 deg]', units: rad")
    assert figures(text) == (2 * pi * log(10), 2 * pi / 10)


def test_an_old_file_with_anchors_correlations_and_functions_out_of_order():
    text = """
functions: [{name: b, expr: a / V**2}, {name: a, expr: NO - lambda}]
inputs:
- {name: NO, mean: 5, units: mg, uncerts: &same [{std: 1}]}
- {name: lambda, mean: 1, units: mg, uncerts: *same}
- {name: V, mean: 2, units: cm}
- {name: spare, mean: 2}
correlations: [{var1: NO, var2: lambda, cor: '0.5'}]
"""
    b = outputs(text)[0]
    assert (b.value, b.u, b.unit) == (pytest.approx(1), pytest.approx(0.25), "mg/cm^2")
    assert "spare" in " ".join(imported(text).notes)


def test_several_calculations_are_asked_about():
    text = suncal() + "- {mode: risk}\n" + suncal("std: 2") + "  name: second\n"
    assert "Which calculation" in refusal(text)
    assert "Which calculation" in refusal(text, calculation="2")
    assert figures(text, calculation="3") == (10, 2)
    assert figures(text, calculation="second") == (10, 2)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (suncal("dist: weibull"), "weibull"),
        (suncal("std: 1, median: 3"), "median"),
        (suncal("unc: 1"), "conf"),
        (suncal("unc: 1, k: 3, conf: 0.95"), "Keep one"),
        (suncal("std: 1%range(100)"), "range"),
        (suncal("std: 1, units: mL"), "mL"),
        (suncal("std: !!python/name:math.pi ''"), "YAML tag"),
        (suncal(function="expr: floor(x)"), "floor"),
        (suncal(function="name: y, expr: x + y"), "in terms of each other"),
        ("- mode: curvefit\n", "curvefit"),
        ("functions: &a [*a]", "anchor"),
        (
            "functions: &a0 [x]\n" + "".join(f"k{i}: &a{i + 1} [*a{i}, *a{i}, *a{i}]\n" for i in range(14)),
            "too large",
        ),
    ],
)
def test_what_cannot_be_carried_over_is_named(text, named):
    assert named in refusal(text)
