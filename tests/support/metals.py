"""A made-up year of an ICP-MS: an untouched workbook in which only the sample's ID says what a row is."""

import datetime
import io
import random
from collections import defaultdict
from dataclasses import dataclass
from math import hypot, sqrt
from statistics import fmean, stdev

import xlsxwriter

LOW = {"As": 0.6, "Cd": 0.1, "Cu": 2.5, "Pb": 0.4, "Zn": 4.0, "Ni": 1.2, "Cr": 0.7}
LOW |= {"Al": 9.0, "Ba": 3.0, "Fe": 15.0, "Mn": 1.5, "Se": 0.9}
CERTIFIED = {"As": 61.0, "Cd": 24.0, "Cu": 310.0, "Pb": 88.0, "Zn": 420.0, "Ni": 95.0, "Cr": 52.0}
CERTIFIED |= {"Al": 600.0, "Ba": 210.0, "Fe": 900.0, "Mn": 130.0, "Se": 70.0}
CERTIFICATE = "Element,Certified value,U (k=2),Unit\n" + "\n".join(
    f"{metal},{value},{0.03 * value:.2f},µg/L" for metal, value in CERTIFIED.items()
)
RULES = [
    {"match": "* DUP", "is": "duplicates", "name": "Duplicates"},
    {"match": "qc-low*", "is": "control", "name": "Low"},
    {"match": "QC-HIGH*", "is": "control", "name": "High"},
    {"match": "CRM*", "is": "reference-material", "name": "CRM"},
    {"match": "Blank", "is": "ignore"},
]


@dataclass
class Year:
    """`values` are by metal, and then by “low”, “high”, “crm” or “pairs”."""

    content: bytes
    values: dict

    def u_rw(self, metal, least=0.0):
        """Relative: the high control, and the duplicates from this level up (CALA P19-02, 6.1)."""
        high, pairs = (
            self.values[metal]["high"],
            [p for p in self.values[metal]["pairs"] if fmean(p) >= least],
        )
        return hypot(stdev(high) / fmean(high), sqrt(fmean((stdev(p) / fmean(p)) ** 2 for p in pairs)))

    def u_bias(self, metal):
        """Relative, from one reference material (CALA P19-02, 6.2.1)."""
        found, certified = self.values[metal]["crm"], CERTIFIED[metal]
        u_certified = round(0.03 * certified, 2) / 2 / certified
        return hypot(
            fmean(found) / certified - 1, stdev(found) / fmean(found) / sqrt(len(found)), u_certified
        )


def metals_year(
    runs=24, first=datetime.date(2025, 1, 13), high="QC-HIGH", metals=("As", "Cd", "Cu", "Pb", "Zn"), lot=1.0
):
    """`lot` is the factor by which the high control's lot differs from the first one."""
    rng, values, rows = random.Random(str(first)), defaultdict(lambda: defaultdict(list)), []

    def measured(levels, kind=None):
        results = [float(f"{rng.gauss(x, hypot(0.03 * x, 0.05 * LOW[m])):.4g}") for m, x in levels.items()]
        for metal, result in zip(metals, results, strict=True):
            values[metal][kind].append(result)
        return results

    for run in range(runs):
        day = datetime.datetime.combine(first + datetime.timedelta(7 * run), datetime.time(8, 15))
        samples = [{m: LOW[m] * 10 ** rng.uniform(0.3, 2.3) for m in metals} for _ in range(3)]
        names = [f"{day:%y}-{day.toordinal() % 3000 * 3 + n}" for n in range(3)]
        routine, twin = [measured(sample) for sample in samples], measured(samples[1])
        for metal, *pair in zip(metals, routine[1], twin, strict=True):
            values[metal]["pairs"].append(pair)
        rows += [
            ["Blank", day, *(f"<{LOW[m] / 5:g}" for m in metals)],
            [f"QC-LOW {day:%m%d}", day, *measured({m: LOW[m] for m in metals}, "low")],
            ["CRM R-12", day, *measured({m: 0.98 * CERTIFIED[m] for m in metals}, "crm")],
            [f"{high} {day:%m%d}", day, *measured({m: lot * 40 * LOW[m] for m in metals}, "high")],
            *([name, day, *results] for name, results in zip(names, routine, strict=True)),
            [f"{names[1]} DUP", day, *twin],
        ]
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        sheet = book.add_worksheet()
        above = [
            ["Made-up batch report"],
            [],
            ["Sample ID", "Acq. Date", *metals],
            ["", "", *["µg/L"] * len(metals)],
        ]
        for number, row in enumerate(above + rows):
            sheet.write_row(number, 0, row)
    return Year(content.getvalue(), values)


def pt_sheet(metals, rounds=6):
    """As a provider lists them. The laboratory is 4 % high and 2 % low by turns; u_assigned is 1 %."""
    rows = ["Round,Date,Analyte,Units,Your result,Assigned value,Uncertainty of AV"]
    for number in range(rounds):
        for metal in metals:
            assigned = LOW[metal] * (50 + 10 * number)
            result = assigned * (0.98 if number % 2 else 1.04)
            rows.append(
                f"R{number},2024-0{number + 1}-15,{metal},µg/L,{result:.6g},{assigned:g},{assigned / 100:g}"
            )
    return "\n".join(rows)


U_BIAS_PT = hypot(sqrt((0.04**2 + 0.02**2) / 2), 0.01)  # CALA P19-02, 6.2.2
