"""A metrologist calibrates a 100 mL flask by weighing. The data are made up."""

import math

import numpy as np
from playwright.sync_api import expect

from tests.browser.steps import downloaded_text, fill, press

EQUATIONS = (
    "m = m_L - m_E + m_evap\n"
    "V20 = m / (rho_W - rho_A) * (1 - rho_A / rho_B) * (1 - gamma * (t - t_0)) + dV_men + dV_rep"
)
# Unit, value and size, in the order in which the forms open. The constant t_0 is exact.
INPUTS = {
    "m_L": ("g", "162.4512", "certificate: 1.2 mg, k=2"),
    "m_E": ("g", "62.7634", "certificate: 1.2 mg, k=2"),
    "m_evap": ("mg", "2.0", "tolerance 1"),
    "rho_W": ("kg/m3", "997.93", "u = 0.02"),
    "rho_A": ("g/mL", "0.00119", "tolerance 2e-6"),
    "rho_B": ("kg/m3", "8000", "certificate 60 k=2"),
    "gamma": ("1/K", "9.9e-6", "tolerance 1e-6"),
    "t": ("°C", "21.3", "tolerance 0.1 K"),
    "t_0": ("°C", "20", ""),
    "dV_men": ("µL", "0", "tolerance 15 triangular"),
}
REPEATS = [0.002, -0.003, 0.005, -0.004, 0.001, -0.001]


def independently():
    """The value, u and the sensitivities, with factors written out and complex-step derivatives."""

    def volume(full, empty, evaporated, water, air, weights, gamma, t, meniscus, repeat):
        mass = full - empty + evaporated / 1e3
        buoyancy, expansion = 1 - air / (weights / 1e3), 1 - gamma * (t - 20)
        return mass / (water / 1e3 - air) * buoyancy * expansion + meniscus / 1e3 + repeat

    x = np.array([162.4512, 62.7634, 2, 997.93, 0.00119, 8000, 9.9e-6, 21.3, 0, np.mean(REPEATS)])
    sizes = [0.0012, 0.0012, 1, 0.02, 2e-6, 60, 1e-6, 0.1, 15, np.std(REPEATS, ddof=1)]
    u = sizes / np.sqrt([4, 4, 3, 1, 3, 4, 3, 3, 6, len(REPEATS)])
    c = np.array([volume(*(x + 1e-30j * step)).imag / 1e-30 for step in np.identity(10)])
    r = np.identity(10)
    r[0, 1] = r[1, 0] = 0.8
    r[3, 7] = r[7, 3] = -0.5
    u_c = math.sqrt((c * u) @ r @ (c * u))
    return volume(*x), u_c, c


def form_of(page, name):
    return page.get_by_role("group", name=f"Input {name}", exact=True)


def correlate(page, first, second, r, why):
    press(page, "Add a correlation")
    page.get_by_label("Between").select_option(label=first)
    page.get_by_label("And", exact=True).select_option(label=second)
    fill(page, {"Coefficient r": r, "Why": why})
    page.keyboard.press("Enter")
    expect(page.locator("p", has_text=why)).to_be_visible()


def test_ten_inputs_with_units_and_correlations_to_the_report(page, look):
    value, u, sensitivities = independently()
    statement = f"({value:.3f} ± {2 * u:.3f}) mL"
    page.goto("/budgets/new/")
    fill(page, {"Title": "100 mL flask"})
    page.get_by_label("From an equation").check()
    press(page, "Continue")
    fill(page, {"Equations": EQUATIONS, "Unit of the result": "mL", "What the result is": "Volume at 20 °C"})
    look(page, "metrologist-equations")
    page.keyboard.press("Enter")

    for name, (unit, estimate, size) in INPUTS.items():
        fill(form_of(page, name), {"Unit": unit, "Value": estimate, "Size": size})
        if name == "m_L":
            look(page, "metrologist-input")
            expect(form_of(page, name).get_by_role("button", name="Save")).to_be_in_viewport()
        page.keyboard.press("Enter")
    repeats = form_of(page, "dV_rep")
    repeats.get_by_label("Repeated readings").check()
    fill(repeats, {"Unit": "mL", "Readings": " ".join(map(str, REPEATS))})
    press(repeats, "Save")

    # Units are labels until the user says otherwise, and LabMU says what that does here.
    warning = page.locator("#panel-equations .notice")
    expect(warning).to_contain_text("m_L (g) and m_evap (mg) are added without conversion")
    look(page, "metrologist-labels")
    press(warning, "Convert units")
    expect(page.locator("#result")).to_contain_text(statement)
    correlate(page, "m_L", "m_E", "0.8", "One balance")
    correlate(page, "t", "rho_W", "-0.5", "The density is read from t")

    press(page, "Edit m_L")
    expect(form_of(page, "m_L").get_by_label("Symbol")).to_be_visible()
    look(page, "metrologist-edit")
    assert page.evaluate("dispatchEvent(new Event('beforeunload', {cancelable: true}))"), (
        "nothing is typed yet"
    )
    fill(form_of(page, "m_L"), {"Symbol": "m_full"})
    page.keyboard.press("Enter")
    expect(page.get_by_role("group", name="Input ").first).to_have_accessible_name("Input m_full")
    expect(page.locator("#result")).to_contain_text(f"u = {u:.5f} mL")
    table = page.locator("#budget table").first
    shown = table.locator("tbody td:nth-child(7)").all_inner_texts()
    del shown[list(INPUTS).index("t_0")]
    figures = [
        float(text.translate(str.maketrans("−⁻⁶", "--6", "\u00a0")).replace("×10", "e")) for text in shown
    ]
    np.testing.assert_allclose(figures, sensitivities, rtol=5e-4)
    boxes = page.locator(".scroll, .equation")
    assert boxes.evaluate_all("boxes => boxes.every(box => box.scrollWidth <= box.clientWidth)")

    fill(page, {"Seed": "1"})
    press(page, "Run Monte Carlo")
    expect(page.locator("#monte-carlo")).to_contain_text("Same interval as reported")
    page.locator("summary", has_text="Scatter and convergence").click()
    expect(page.get_by_alt_text("Convergence of the figures")).to_be_visible()
    press(page, "Make report")
    report = downloaded_text(page)
    look(page, "metrologist-finished")
    for words in (
        statement,
        f"2 × {u:.5f} mL",
        f"{100 * 2 * 0.8 * sensitivities[0] * sensitivities[1] * (0.0006 / u) ** 2:.1f} %".replace("-", "−"),
        "Volume at 20 °C",
        "certificate ± 1.2 mg, k = 2",
        "The density is read from t",
        "997.93 kg/m³",
    ):
        assert words in report
