"""Made-up biological tests with what the worked examples lack: zeros, TNTC, poor fits, missing controls."""

from tests.budgets.reports.workbooks.made_up import HOSTILE, top_down

STUDENT = {"probability": 0.95}


def assay(approach, **keys):
    return {"format": "labmu-budget/1", "approach": approach} | keys


def plates(sample, colonies, next_colonies="", **more):
    return {"sample": sample, "dilution": -2, "colonies": colonies, "next_colonies": next_colonies} | more


def tubes(sample, positive):
    return {"sample": sample, "dilution": -1, "positive": positive}


def quantal(fit, affected, **more):
    """Of 40 each, from the control upwards."""
    counts = [
        {"concentration": c, "exposed": 40, "affected": r}
        for c, r in zip((0, 1, 2, 4, 8, 16), affected, strict=True)
    ]
    return assay("dose-response", fit=fit, effects=[50, 1], counts=counts[::-1], **more)


def measured(at_two):
    responses = {0: [103, 97], 1: [91, 84], 2: [at_two, 60], 4: [31, 38], 8: [9, 14]}
    rows = [{"concentration": c, "response": y} for c, ys in responses.items() for y in ys]
    return assay("dose-response", fit="log-logistic", responses=rows)


def runs(concentration, ends, atu=False):
    start = {"concentration": concentration, "atu": atu, "rho1": 7}
    return [start | {"rho2": end, "dt": 5 + i / 9, "temperature": 21.5 + i / 4} for i, end in enumerate(ends)]


CURVES = {"fast": [7.9, 6.8, 6.1, 3.0, 3.9, 3.1, 1.9], "slow": [8.2, 8.1, 8.1, 7.9]}


def respiration(blank_end, **more):
    """Four runs, one run, flat runs that scatter, and curves with readings outside the limits."""
    return assay(
        "iso-8192",
        runs=runs(0, [blank_end, 2.4, 2.0, 2.2])
        + runs(0, [4.5, 4.6], atu=True)
        + runs(1, [2.9])
        + runs(1, [4.7, 4.8], atu=True)
        + runs(99, [6.98, 7.01]),
        vessels=[{"vessel": "fast", "concentration": 0}, {"vessel": "slow", "concentration": 20}],
        readings=[
            {"vessel": name, "time": time, "oxygen": oxygen}
            for name, curve in CURVES.items()
            for time, oxygen in enumerate(curve)
        ],
        exclusions=[{"vessel": "fast", "time": 3, "oxygen": 3.0, "reason": HOSTILE[0]}],
        **more,
    )


def bottles(days, **series):
    return [
        {"day": day, "bottle": bottle, "replicate": str(number), "value": value}
        for bottle, flasks in series.items()
        for number, flask in enumerate(flasks)
        for day, value in zip(days, flask, strict=True)
    ]


def flasks(last):
    ranges = [
        {"from": low, "to": low + 50, "level": low + 25, "basis": "absolute"}
        | {"components": [{"kind": "control", "values": [low + 23, low + 25, 1.05 * low + 26]}]}
        for low in (0, 50)
    ]
    readings = bottles(
        [0, 7, 14, 28, 35],
        blank=[[1.1, 1.0, 0.9, 0.9, 0.8]],
        test=[[21, 17, 13, last, 2], [22, 18, 14, 3.1, 2]],
        reference=[[20, 6, 2, 1, 1]],
        toxicity=[[41, 25, 16, 5, 4]],
    )
    budget = {"document": top_down(ranges, unit="%")}
    return assay("closed-bottle", basis="DOC", readings=readings, top_down_budget=budget, coverage=STUDENT)


def most_probable(first):
    combinations = ["0-0-0-0", "20-20-20-20", "0-0-0-1", "20-20-20-19", "1-0-9-0", f"{first}-2-0-0"]
    return assay(
        "mpn",
        design="own",
        own_design="20 x 10; 20 x 1; 20 x 0.001; 20 x 1e-11",
        unusual="categories-2-and-3",
        coverage=STUDENT,
        results=[
            {"sample": name, "positive": positive, "dilution_factor": 100}
            for name, positive in zip(HOSTILE, combinations, strict=True)
        ],
    )


def colony_counts(count):
    # A spreadsheet's look-up would take a, A and a* for one sample.
    study = [plates("a", count, "9"), plates("A", "55"), plates("a*", "210/190"), plates("a", "61")]
    study += [plates("A", "140"), plates("a*", "95", tested=5, confirmed=4), plates("A", "TNTC")]
    study += [plates("lone", "80"), plates("lone", "12"), tubes("b", "3-2-1"), tubes("b", "3-3-1")]
    return assay(
        "iso-19036",
        coverage=STUDENT,
        corrected=True,
        drop_below_fifth=True,
        volume=0.1,
        duplicates=study,
        matrix_portions=[plates("m", n) for n in (100, 102, 105)],
        samples=[
            plates("none", "0/0", "0"),
            plates("too many", "TNTC"),
            plates("too many twice", "TNTC", "TNTC"),
            plates("next only", "TNTC", "42/38"),
            plates("disagree", "50", "TNTC"),
            plates("none confirmed", "40", tested=5, confirmed=0),
            plates(HOSTILE[0], "3"),
            tubes("no tube", "0-0-0"),
            tubes("every tube", "3-3-3"),
        ],
    )


def presence(true_negative):
    counts = {"true_positive": 0, "false_positive": 1, "false_negative": 0, "true_negative": true_negative}
    return assay("qualitative", false_positive_limit=0.05, sources=HOSTILE[0], verifications=[counts])


# Each is exported with the first number, which occurs once on the sheet, and there changed to the second.
EDITED = {
    "tubes": (most_probable, "Tubes", 17, 11),
    "plates": (colony_counts, "Duplicates", 113, 29),
    "presence": (presence, "Rates", 333, 37),
    "probit": (lambda r: quantal("probit", [3, 5, 11, r, 31, 38]), "Data", 23, 17),
    "karber": (lambda r: quantal("spearman-karber", [3, 2, 15, r, 31, 38]), "Data", 23, 12),
    "measured": (measured, "Data", 67, 75),
    "respiration": (lambda end: respiration(end, instrument_terms="shared"), "Runs", 2.35, 1.75),
    "flasks": (flasks, "Bottles", 2.75, 4.25),
}
DOCUMENTS = {
    "heterogeneous": quantal("log-logistic", [0, 1, 14, 12, 36, 38]),
    "all-or-nothing": quantal("probit", [0, 0, 0, 40, 40, 40]),
    "uncorrelated": respiration(2.35, correlated=False, repeatability=0.03, coverage=STUDENT),
    "lone-bottles": assay(
        "closed-bottle",
        concentration=2,
        oxygen_demand=2,
        readings=bottles([0, 7], blank=[[9, 8.8]], test=[[9, 8.8]]),
    ),
}
