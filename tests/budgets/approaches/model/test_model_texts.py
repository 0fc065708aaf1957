import pytest

from budgets.approaches.model.report.texts import present_model
from budgets.library import example
from budgets.rendering.figures import unit_text
from labmu.metrology import evaluate, parse_document


def view_of(*inputs, equation="y = x", **keys):
    """Of a made-up budget."""
    document = parse_document(
        {
            "format": "labmu-budget/1",
            "approach": "model",
            "equations": [equation],
            "inputs": list(inputs),
            **keys,
        }
    )
    return present_model(document, evaluate(document))


def view_of_example(slug):
    document = example(slug).document
    return present_model(document, evaluate(document))


def plain(text):
    return text.replace("\u00a0", " ")


def test_the_ph_budget_reads_as_wiora_table_2():
    output = view_of_example("ph-two-point").outputs[0]
    assert output.statement == "7.024 ± 0.043"
    assert [row.u for row in output.rows] == ["0.207", "0.187", "0.200", "0.0289", "0.0289"]
    printed = [float(row.sensitivity.replace("−", "-")) for row in output.rows]
    assert [float(f"{c:.3g}") for c in printed] == [0.00690, 0.0106, -0.0175, 0.395, 0.605]
    assert plain(output.monte_carlo.trials) == "1 000 000"
    assert (output.monte_carlo.rows[0].gum, output.monte_carlo.invalid_trials) == ("7.0241", "")


def test_the_end_gauge_names_its_t_distribution():
    output = view_of_example("end-gauge").outputs[0]
    assert "k = 2.92, which for a t distribution with 16 effective" in output.coverage
    assert (plain(output.probability), output.dof, output.u_second_order) == ("99 %", "16.7", "33.8")


@pytest.mark.parametrize(
    ("component", "stated", "divisor", "u"),
    [
        ({"U": 0.02, "k": 2}, "certificate ± 0.02, k = 2", "2", "0.0100"),
        ({"half_width": 0.3, "distribution": "rectangular"}, "tolerance ± 0.3, rectangular", "√3", "0.173"),
        ({"half_width": 0.1, "distribution": "triangular"}, "tolerance ± 0.1, triangular", "√6", "0.0408"),
        ({"resolution": 0.01}, "resolution 0.01", "√12", "0.00289"),
        ({"u": 0.015, "relative": True}, "standard uncertainty 1.5 % of the value", "1", "0.300"),
        ({"sd": 2, "distribution": "t", "dof": 5}, "standard deviation 2, t", "1", "2.00"),
    ],
)
def test_a_component_in_a_labs_words(component, stated, divisor, u):
    [part] = view_of({"name": "x", "value": 20, "components": [component]}).inputs[0].components
    assert (plain(part.stated), part.divisor, part.u) == (stated, divisor, u)


@pytest.mark.parametrize(("type_a", "divisor"), [("mean", "√5"), ("single", "1"), ("bayes", "1.58")])
def test_readings_come_before_the_stated_components(type_a, divisor):
    stated = [{"u": 1, "source": "Data sheet"}]
    [given] = view_of(
        {"name": "x", "observations": [1, 2, 3, 4, 5], "type_a": type_a, "components": stated}
    ).inputs
    assert given.readings == ("1", "2", "3", "4", "5")
    assert given.components[0].stated.startswith("5 readings, s = 1.58")
    assert (given.components[0].divisor, given.components[1].source) == (divisor, "Data sheet")


def test_correlations_have_a_row_that_completes_the_shares():
    inputs = [{"name": name, "value": 1, "components": [{"u": 1}]} for name in "ab"]
    view = view_of(*inputs, equation="y = a + b", correlations=[{"between": ["a", "b"], "r": -0.5}])
    assert [plain(row.share) for row in view.outputs[0].rows] == ["100.0 %", "100.0 %", "−100.0 %"]
    assert view.outputs[0].rows[-1].is_correlation


@pytest.mark.parametrize(
    ("typed", "printed"),
    [("kg/m3", "kg/m³"), ("kg m-3", "kg m⁻³"), ("1/K", "K⁻¹"), ("m s^-2", "m s⁻²"), ("10^6/mL", "10⁶/mL"),
     ("mg O2/L", "mg O2/L"), ("mg NO3-N/L", "mg NO3-N/L"), ("pg IL-6", "pg IL-6"), ("1/100 mL", "1/100 mL")],
)  # fmt: skip
def test_a_units_powers_are_raised_and_nothing_else(typed, printed):
    assert plain(unit_text(typed)) == printed


def test_intervals_that_differ_only_beyond_the_reported_digits_say_so_and_why():
    """A triangle's 95.45 % interval is ± (1 − √0.0455) a = ± 10.62; the GUM's is ± 2a/√6 = ± 11.02."""
    x = {
        "name": "x",
        "unit": "g",
        "value": 0,
        "components": [{"half_width": 13.5, "distribution": "triangular"}],
    }
    view = view_of(x, outputs=[{"name": "y", "unit": "g"}], monte_carlo={"trials": 300_000, "seed": 1})
    check = view.outputs[0].monte_carlo.validation
    assert (check.validated, check.headline) == (False, "Same interval as reported")
    assert "both give −11 to 11 g" in check.verdict
    assert "is from x, and its distribution is triangular" in view.outputs[0].why_simulation_differs
    assert [(f.code, f.severity) for f in view.findings] == [("gum-not-validated", "info")]
