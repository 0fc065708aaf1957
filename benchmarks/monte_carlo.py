"""LabMU's simulation beside its peers, with both coverage intervals. Its table is in docs/running/speed.md.

    python benchmarks/monte_carlo.py --peers PEERS/bin/python

Each contestant has a process of its own. Times leave out imports and are the best of a few runs.
"""

import argparse
import json
import math
import os
import platform
import resource
import subprocess
import sys
import time

import numpy as np

TRIALS = 10**7
SECONDS_FOR_REPEATS = 3

# An input is (value, u, whether it is rectangular). pH: Wiora and Wiora, Sensors 18, 1915 (2018).
PH = (
    "pH1 - (Ex - E1) / ((E1 - E2) / (pH2 - pH1))",
    {
        "E1": (182.4, 0.207, False),
        "E2": (-103.8, 0.187, False),
        "Ex": (9.3, 0.2, False),
        "pH1": (4.0, 0.0289, False),
        "pH2": (9.0, 0.0289, False),
    },
)


def inhibition():
    """ISO 8192, two tests against two blanks. Made-up figures, of the size of real ones."""
    half_widths = {"meter1": 0.03, "meter2": 0.03, "Tmethod": 2, "Tmeter": 0.5, "Tprobe": 0.2}
    inputs, rates = {}, []
    for x, minutes in zip("abcd", (11.1, 11.0, 5.9, 5.8), strict=True):
        measured = {"start": (6.8, 0.016), "end": (2.1, 0.013), "dt": (minutes, 0.2), "dT": (0.4, 0.05)}
        inputs |= {f"{name}_{x}": (value, u, False) for name, (value, u) in measured.items()}
        half_widths |= {f"probe1_{x}": 0.1, f"probe2_{x}": 0.03}
        rates.append(
            f"((start_{x} + probe1_{x} + meter1) - (end_{x} + probe2_{x} + meter2))"
            f" * (1 + 0.024 * (dT_{x} + Tmethod + Tmeter + Tprobe)) / dt_{x} * 60"
        )
    inputs |= {name: (0.0, a / math.sqrt(3), True) for name, a in half_widths.items()}
    return "(1 - ({} + {}) / ({} + {})) * 100".format(*rates), inputs


MODELS = {"pH, 5 inputs": PH, "Inhibition, 29 inputs": inhibition()}


def labmu(formula, inputs, trials, threads=None):
    from labmu.metrology import evaluate, parse_document

    entries = [
        {
            "name": name,
            "value": x,
            "components": [{"u": u, "distribution": "rectangular" if flat else "normal"}],
        }
        for name, (x, u, flat) in inputs.items()
    ]
    document = {
        "format": "labmu-budget/1",
        "approach": "model",
        "equations": [f"y = {formula}"],
        "inputs": entries,
        "coverage": {"probability": 0.95},
        "monte_carlo": {"trials": trials, "seed": 1} if trials else None,
    }
    run = evaluate(parse_document(document), threads=threads).outputs[0].monte_carlo
    return run and (*run.symmetric, *run.shortest)


def suncal(formula, inputs, trials):
    from suncal import Model

    model = Model(f"y = {formula}")
    for name, (x, u, flat) in inputs.items():
        model.var(name).measure(x).typeb(
            **({"dist": "uniform", "a": u * math.sqrt(3)} if flat else {"std": u})
        )
    run = model.monte_carlo(samples=trials)
    intervals = [run.expand("y", shortest=shortest, conf=0.95) for shortest in (False, True)]
    return [end for interval in intervals for end in (interval.low, interval.high)]


def metrolopy(formula, inputs, trials):
    from metrolopy import UniformDist, gummy

    names = {
        name: gummy(UniformDist(center=x, half_width=u * math.sqrt(3))) if flat else gummy(x, u)
        for name, (x, u, flat) in inputs.items()
    }
    y = eval(formula, names)
    y.p = 0.95
    gummy.simulate([y], trials)
    ends = []
    for y.cimethod in ("symmetric", "shortest"):
        ends += y.cisim
    return ends


def plain_numpy(formula, inputs, trials):
    random = np.random.default_rng(1)
    names = {
        name: random.uniform(x - u * 3**0.5, x + u * 3**0.5, trials) if flat else random.normal(x, u, trials)
        for name, (x, u, flat) in inputs.items()
    }
    y = np.sort(eval(formula, names))
    y.mean(), y.std(ddof=1)
    q = round(0.95 * trials)
    low, best = (trials - q) // 2, np.argmin(y[q:] - y[:-q])
    return y[low], y[low + q], y[best], y[best + q]


def only_drawing(formula, inputs, trials):
    """NumPy’s quickest generator on one core, into a buffer that stays in the cache."""
    random, block = np.random.Generator(np.random.SFC64(1)), np.empty(25_000)
    for _ in range(trials // len(block)):
        for _, _, flat in inputs.values():
            (random.random if flat else random.standard_normal)(out=block)


CONTESTANTS = {
    "LabMU": labmu,
    "LabMU, one thread": lambda *arguments: labmu(*arguments, threads=1),
    "MetroloPy": metrolopy,
    "Suncal": suncal,
    "Plain NumPy": plain_numpy,
    "Only drawing, one core": only_drawing,
}
PEERS = ("MetroloPy", "Suncal")


def timed(work):
    times = []
    while sum(times) < SECONDS_FOR_REPEATS and len(times) < 5:
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return min(times), answer


def measure(contestant, model, trials):
    CONTESTANTS[contestant](*MODELS[model], 25_000)
    seconds, ends = timed(lambda: CONTESTANTS[contestant](*MODELS[model], int(trials)))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(json.dumps({"seconds": seconds, "MB": peak / 1e6, "ends": [float(end) for end in ends or ()]}))


def in_a_process(python, contestant, model, trials):
    command = [python, __file__, "--measure", contestant, model, str(trials)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        print(f"{contestant} ended with {done.returncode}: {done.stderr[-300:]}", file=sys.stderr)
        return None
    return json.loads(done.stdout.splitlines()[-1])


def row(label, cells):
    print(f"| {label} | {' | '.join(cells)} |", flush=True)


def cell(run):
    return f"{run['seconds']:.2f} s, {run['MB']:,.0f} MB" if run else "did not finish"


def table(peers, trials):
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, NumPy {np.__version__}\n")
    row(f"{trials:,} trials", MODELS)
    print("|---" * (len(MODELS) + 1) + "|")
    runs = {}
    for name in CONTESTANTS:
        if python := peers if name in PEERS else sys.executable:
            runs[name] = [in_a_process(python, name, model, trials) for model in MODELS]
            row(name, map(cell, runs[name]))
    ours = runs["LabMU"]
    for name, theirs in runs.items():
        for a, b in zip(ours, theirs, strict=True):
            if (
                b
                and b["ends"]
                and not np.allclose(
                    a["ends"], b["ends"], rtol=0, atol=4 * np.ptp(a["ends"]) / trials ** (1 / 3)
                )
            ):
                sys.exit(f"{name} found other intervals: {b['ends']}, against {a['ends']}.")
    for label, names, power in (
        ("Fastest peer ÷ LabMU", PEERS, 1),
        ("Plain NumPy ÷ LabMU", ["Plain NumPy"], 1),
        ("LabMU ÷ only drawing", ["Only drawing, one core"], -1),
    ):
        times = [[runs[n][i]["seconds"] for n in names if n in runs and runs[n][i]] for i in range(len(ours))]
        ratios = (
            f"{(min(t) / a['seconds']) ** power:.1f}" if t else "–" for t, a in zip(times, ours, strict=True)
        )
        row(label, ratios)
    row(
        f"LabMU, {10 * trials:,} trials",
        (cell(in_a_process(sys.executable, "LabMU", m, 10 * trials)) for m in MODELS),
    )
    inputs = {f"x{i}": (1.0 + i, 0.01, bool(i % 2)) for i in range(200)}
    formula = " + ".join(f"x{i} * x{i + 1}" for i in range(0, 200, 2))
    seconds, _ = timed(lambda: labmu(formula, inputs, 0))
    print(f"\nA first-order budget of 200 inputs is read and evaluated in {1000 * seconds:.0f} ms.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--peers", help="a Python that has benchmarks/requirements-peers.txt installed")
    parser.add_argument("--trials", type=int, default=TRIALS)
    parser.add_argument("--measure", nargs=3, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.measure:
        measure(*options.measure)
    else:
        table(options.peers, options.trials)
