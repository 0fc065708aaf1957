"""Made-up budgets that reach what the worked examples do not."""

HOSTILE = ["=1+1", "@SUM(A1)", "{=1+1}", "<r><t>&</r>", "http://example.org", "a'!\x01[b]"]


def model(equations, inputs, **more):
    return {"format": "labmu-budget/1", "approach": "model", "equations": equations, "inputs": inputs} | more


def top_down(ranges, **more):
    start = {"format": "labmu-budget/1", "approach": "top-down", "unit": "mg/L"}
    return start | {"coverage": {"probability": 0.95}, "ranges": ranges} | more


def stated(name, value, u, **more):
    return {"name": name, "value": value, "components": [{"u": u}]} | more


def product(a):
    return model(["y = a^2 * b"], [stated("a", a, 0.1), stated("b", 5, 0.2)])


SIZES = [
    {"distribution": "trapezoidal", "half_width": 0.3, "beta": 0.4},
    {"distribution": "curvilinear-trapezoid", "half_width": 0.3, "d": 0.1},
    {"distribution": "asymmetric-triangular", "below": 0.1, "above": 0.5},
    {"distribution": "truncated-normal", "u": 0.2, "below": 0.1},
    {"distribution": "resampled", "samples": [0.1, 0.4, -0.3]},
    {"distribution": "t", "sd": 0.2, "dof": 5},
    {"resolution": 0.5, "reliability": 0.25},
    {"distribution": "lognormal", "u": 0.02, "relative": True},
    {"distribution": "gev", "u": 0.2, "xi": 0.1},
    {"distribution": "poisson"},
    {"distribution": "exponential"},
]
STOCK = model(
    ["c = m / V"],
    [{"name": "m", "observations": [10.1, 10.3, 9.9]}, {"name": "V", "observations": [2.0, 2.1, 1.8]}],
    simultaneous=[["m", "V"]],
)
UPSTREAM = {"key": "stock", "document": STOCK}
ROWS = [{"value": 1 + i / 50} for i in range(70)] + [{"observations": [1.2, 1.4, 1.1]}]
GROUPS = [[10.1, 10.4], [9.2, 9.3, 9.6], [11.5], [10.9, 10.6]]
ONE = {"certified": 10, "U": 0.2, "k": 2, "values": [10.2, 10.9, 9.6, 10.4]}
OTHER = {"certified": 20, "u": 0.3, "mean": 19.1, "s": 0.5, "n": 6}
PT = [
    {"result": 10.4, "assigned": 10, "s_R": 0.8, "participants": 12, "robust": True},
    {"result": 19.1, "assigned": 20, "s_R": 1.1, "participants": 9, "u": 0.2},
    {"result": 5.3, "assigned": 5, "s_R": 0.4, "participants": 20},
]
LOTS = [{"name": "A", "values": [10.1, 10.4, 9.7]}, {"name": "B", "mean": 12, "s": 0.4, "n": 9}]
CENSORED = {"left_out": [{"text": "<9.6", "reason": "Below the limit."}]}
KINDS = [
    {"kind": "control", "lots": LOTS},
    {
        "kind": "control",
        "lots": [LOTS[0] | CENSORED, LOTS[1]],
        "relative_to": "overall",
        "count_censored": True,
    },
    {"kind": "control", "values": [10.1, 10.4, 9.7], "count_censored": True, **CENSORED},
    {"kind": "control", "values": [10.1, 10.4, 9.7], "basis": "absolute"},
    {"kind": "replicates", "groups": GROUPS, "relative_to": "overall", "between_batch": 0.01},
    {"kind": "duplicate-ranges", "groups": [*GROUPS, [0, 0]]},
    {"kind": "anova", "groups": GROUPS},
    {"kind": "reference-materials", "materials": [ONE]},
    {"kind": "reference-materials", "materials": [ONE, OTHER, {"certified": 5, "u": 0.1, "values": [5.2]}]},
    {"kind": "proficiency-tests", "results": [*PT, {"result": 7.4, "assigned": 7}]},
    {"kind": "recovery", "recoveries": [0.93, 0.97, 0.91], "u_spike": 0.01},
    {"kind": "pt-reproducibility", "results": PT},
    {"kind": "collaborative-study", "s_R": 0.05, "s_r": 0.01, "u_trueness": 0.01, "materials": [ONE]},
    {"kind": "stated", "distribution": "rectangular", "half_width": 0.5, "of": 25},
]
TWICE = [
    {"kind": "stated", "u": 0.5, "dof": 4, "covers": ["a"]},
    {"kind": "stated", "u": 0.9, "dof": 9, "covers": ["a"]},
    {"kind": "stated", "u": 0.01, "dof": 3, "basis": "relative", "role": "precision"},
]
DOCUMENTS = {
    "notation": model(
        [
            "y = -a^2 + 2^-b + a^b^c - (a - b) / (b / c) - -c + (-a)^2 + sqrt(z) * 1e-3",
            "w = sin(a) * cos(b) + tan(c) + asin(c) * acos(c) + atan(a)"
            " + ln(a) * log10(b) + exp(-c) + abs(-pi*a)",
            "long = " + " + ".join(["a * b"] * 400),
        ],
        [stated("a", 1.5, 0.1), stated("b", 2.5, 0.2), stated("c", 0.6, 0.01), {"name": "z", "value": 0}],
        outputs=[{"name": name} for name in ("y", "w", "long")],
    ),
    "sizes": model(
        ["y = x + line + single"],
        [
            {"name": "x", "value": 2, "components": SIZES},
            {"name": "line", "line": {"x": [1, 2, 3, 4], "y": [2.1, 3.9, 6.3, 7.8], "at": 2.2}},
            {"name": "single", "observations": [1, 2, 4], "type_a": "single"},
        ],
        coverage={"probability": 0.99},
    ),
    "tables-and-upstream": model(
        ["load = q * c", "y = sum(load) / d + mean(q) * e"],
        [
            {
                "name": "q",
                "rows": ROWS,
                "components": [
                    {"u": 0.1},
                    {"u": 0.02, "relative": True, "common": True},
                    {"u": 0.03, "common": True},
                ],
            },
            {"name": "c", "upstream": UPSTREAM, "components": [{"u": 0.01, "relative": True}]},
            {"name": "d", "upstream": UPSTREAM},
            {"name": "e", "upstream": UPSTREAM | {"use": "independent"}},
        ],
        coverage={"probability": 0.95},
    ),
    "units": model(
        ["n = p * V / (R * T)"],
        [
            stated("p", 1013, 2, unit="hPa"),
            stated("V", 250, 0.5, unit="mL"),
            {"name": "R", "value": 8.314, "unit": "J/(mol*K)"},
            {"name": "T", "value": 21, "unit": "°C", "components": [{"u": 5, "dof": 0.5}]},
        ],
        outputs=[{"name": "n", "unit": "mmol"}],
        units="convert",
        coverage={"probability": 0.68},
    ),
    "text": model(
        ["y = x"],
        [{"name": "x", "value": 1, "components": [{"name": text, "u": 1} for text in HOSTILE]}],
        title=HOSTILE[0],
    ),
    "kinds": top_down([{"basis": "relative", "level": 10, "components": KINDS}]),
    "corrected": top_down(
        [{"basis": "absolute", "level": 10, "components": KINDS[4:8]}], bias_correction={"corrected": True}
    ),
    "twice": top_down(
        [
            {"from": i, "to": i + 1, "basis": "absolute", "level": i + 0.5, "components": TWICE}
            | {"counted_twice": rule, "drop_below_third": True}
            for i, rule in enumerate(("larger", "pool"))
        ],
        sources=[{"name": "a"}],
        coverage={"probability": 0.95, "dof_from": "precision"},
    ),
}
