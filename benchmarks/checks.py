"""How often and how soon the checks flag a U, beside a plain CUSUM. All data are simulated.

Run: python benchmarks/checks.py [--laboratories 200]
A budget is approved on 30 results, and checked after each of 250 more. A change begins at result 125.
"""

import argparse
import statistics
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np

from labmu.metrology import evaluate, parse_document
from labmu.metrology.top_down.monitoring import approved_component

APPROVED, YEAR, CHANGE = 30, 250, 125
CHANGES = {"Stable": (0, 1), "Shift of 2 s": (2, 1), "Scatter doubles": (0, 2)}
CASES = [("control", change) for change in CHANGES]
CASES += [
    (kind, "Stable")
    for kind in ("recovery", "reference-materials", "replicates", "anova", "proficiency-tests")
]
CASES += [
    ("recovery", "Shift of 2 s"),
    ("reference-materials", "Shift of 2 s"),
    ("replicates", "Scatter doubles"),
]


def data(kind: str, rows: list[list[float]]) -> dict[str, Any]:
    """Each row is a pair, of which only groups use both."""
    values = [row[0] for row in rows]
    if kind == "recovery":
        return {"recoveries": [x / 100 for x in values]}
    if kind == "reference-materials":
        return {"materials": [{"certified": 100, "u": 0.5, "values": values}]}
    if kind == "proficiency-tests":
        return {"results": [{"result": x, "assigned": 100, "u": 0.5} for x in values]}
    return {"values": values} if kind == "control" else {"groups": rows}


def first_flags(kind: str, change: str, seed: int) -> tuple[int | None, int | None]:
    """The number of the result at which LabMU first flags, and at which the plain CUSUM does."""
    (shift, factor), noise = CHANGES[change], np.random.default_rng(seed).normal(0, 2, (APPROVED + YEAR, 2))
    noise[APPROVED + CHANGE - 1 :] = noise[APPROVED + CHANGE - 1 :] * factor + 2 * shift
    rows = (100 + noise).tolist()
    old, new = rows[:APPROVED], rows[APPROVED:]
    components = [{"kind": kind, **data(kind, old)}]
    if kind == "reference-materials":  # it gives only the bias
        components.append({"kind": "control", **data("control", old)})
    ranges = [{"basis": "relative", "components": components}]
    document: Any = parse_document(
        {"format": "labmu-budget/1", "title": "T", "approach": "top-down", "ranges": ranges}
    )
    approved, check = approved_component(evaluate(document), 0, 0), document.components[0].check_new
    flagged = (
        n
        for n in range(1, YEAR + 1)
        if any(o.verdict == "fails" for o in check(approved, data(kind, new[:n])))
    )
    return next(flagged, None), plain_cusum([row[0] for row in old], [row[0] for row in new])


def plain_cusum(old: list[float], new: list[float]) -> int | None:
    """With the approved mean and s taken as exact, and the same reference values and limits."""
    centre, s, sums = statistics.fmean(old), statistics.stdev(old), np.zeros(3)
    for n, z in enumerate(((x - centre) / s for x in new), 1):
        sums = np.maximum(sums + np.array([2 * (z - 1), 2 * (-z - 1), 0.375 * z * z - np.log(2)]), 0)
        if (sums > [12, 12, 9]).any():
            return n
    return None


def summary(firsts: list[int | None], change: str) -> str:
    if change == "Stable":
        return f"{100 * sum(map(bool, firsts)) / len(firsts):.1f} %"
    quiet = [n for n in firsts if not n or n >= CHANGE]
    delays = [n - CHANGE + 1 for n in quiet if n]
    return f"{100 * len(delays) / len(quiet):.1f} %, after {statistics.median(delays):g}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--laboratories", type=int, default=200)
    count = parser.parse_args().laboratories
    print("| Data | Change | LabMU | A plain CUSUM |\n|---|---|---|---|")
    with ProcessPoolExecutor() as pool:
        for kind, change in CASES:
            ours, plain = zip(
                *pool.map(first_flags, [kind] * count, [change] * count, range(count), chunksize=10),
                strict=True,
            )
            peer = summary(list(plain), change) if kind == "control" else ""
            print(f"| `{kind}` | {change} | {summary(list(ours), change)} | {peer} |", flush=True)


if __name__ == "__main__":
    main()
