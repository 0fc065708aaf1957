"""Made-up exports of a pesticide laboratory and of a medical one."""

import datetime
import random
from collections import defaultdict

MATRICES = ("High water", "High oil", "Dry")


def pesticides(analytes=4):
    """The export, and the recoveries by analyte and matrix. P001 recovers badly in “High oil” only."""
    rng, recoveries = random.Random(11312), defaultdict(list)
    rows = ["Date,Commodity group,Analyte,Spike level,Result,Unit"]
    for analyte in (f"P{number + 1:03}" for number in range(analytes)):
        for matrix in MATRICES:
            usual = 0.55 if (analyte, matrix) == ("P001", "High oil") else 0.95
            for week in range(16):
                added, day = (0.01, 0.1)[week % 2], datetime.date(2025, 1, 6) + datetime.timedelta(7 * week)
                found = float(f"{added * usual * rng.gauss(1, 0.07):.4g}")
                recoveries[analyte, matrix].append(found / added)
                rows.append(f"{day},{matrix},{analyte},{added},{found},mg/kg")
    return "\n".join(rows), recoveries


def glucose(days=60):
    """The export, and the results by level. Analyser B reads 2 % high, and the second reagent lot 1 % low."""
    rng, results = random.Random(20914), defaultdict(list)
    rows = ["Date,Analyte,Control,Analyser,Reagent lot,Result,Unit"]
    for number in range(days):
        day, lot = datetime.date(2025, 3, 1) + datetime.timedelta(number), 1 + (2 * number >= days)
        for analyser, factor in (("A", 1), ("B", 1.02)):
            for control, level in (("Level 1", 4), ("Level 2", 16)):
                result = round(level * factor * (1.01 - 0.01 * lot) * rng.gauss(1, 0.02), 2)
                results[control].append(result)
                rows.append(f"{day},Glucose,{control},{analyser},R{lot},{result},mmol/L")
    return "\n".join(rows), results
