"""Known results of one control sample, written as a file in a random instrument's layout."""

import csv
import io
import random
from dataclasses import dataclass
from datetime import date, timedelta
from statistics import fmean, stdev
from typing import NamedTuple

import xlsxwriter

_ELEMENTS = {
    "Cu": (63, "324.754"),
    "Zn": (66, "213.857"),
    "Pb": (208, "220.353"),
    "Cd": (111, "228.802"),
    "Cr": (52, "267.716"),
    "V": (51, "292.402"),
    "Na": (23, "589.592"),
    "As": (75, "188.980"),
}
_COMPOUNDS = ("Caffeine", "Theobromine", "Nitrate", "Sulfate", "Glucose", "Atrazine", "Benzene", "Urea")
_UNITS = ("mg/L", "µg/L", "mg/kg", "ppb", "ng/mL", "mmol/L")
_SAMPLES = ("QC 1", "Check A", "Control high", "Mix B", "LRM-7")
_TITLES = (["Quantitation report"], ["Instrument:", "Unit 3"], ["Operator: J. Novak"], ["Laboratory North"])
_DATE_FORMATS = ("%Y-%m-%d", "%d.%m.%Y", "%Y/%m/%d 09:30", "%d-%b-%Y")
# The last two of each are in none of the reader's lists.
_WORDS = {
    "date": ("Date", "Acq. Date-Time", "Datum", "Analysis date", "Stamp", "Logged"),
    "sample": ("Sample", "Sample Name", "Sample ID", "Probe", "Vial text", "Item"),
    "analyte": ("Analyte", "Compound", "Element", "Test short name", "Species", "Channel"),
    "result": ("Result", "Conc.", "Final Conc.", "Amount", "Outcome", "Figure"),
    "unit": ("Unit", "Units", "Result unit", "Einheit", "UoM", "Dim."),
    "counts": ("CPS", "Area", "Intensity", "Response", "Pulses", "Detector"),
    "rsd": ("RSD", "%RSD", "Conc. RSD", "CV", "Scatter", "Prec."),
}
_STATISTICS = (("Mean", "Sd"), ("Average", "Std. Dev.", "%RSD"), ("Mittelwert", "Stabw"), ("Avg", "SD", "CV"))


@dataclass(frozen=True)
class Written:
    """`truth`, `units` and `labels` are by the analyte's name, such as “Cu”. A label is as the file has it.

    `kind` is a key of `KINDS`. `decimal` answers a question about the decimal mark.
    """

    content: bytes
    filename: str
    layout: str
    truth: dict[str, list[float]]
    units: dict[str, str]
    labels: dict[str, str]
    sample: str
    dates: list[date]
    kind: str
    decimal: str


class _Number(NamedTuple):
    value: float
    decimals: int


class _Analyte(NamedTuple):
    name: str
    label: str
    unit: str
    results: list[_Number]
    counts: list[_Number]
    rsds: list[_Number]


class _Data:
    """What was measured, and the words that this file has for it."""

    def __init__(self, rng):
        self.rng = rng
        self.words = {role: rng.choice(words) for role, words in _WORDS.items()}
        self.sample = rng.choice(_SAMPLES)
        first, spelling = date(2025, 1, 1) + timedelta(rng.randrange(200)), rng.choice(_DATE_FORMATS)
        self.days = [first + timedelta(3 * run) for run in range(rng.randint(4, 9))]
        self.dates = [day.strftime(spelling) for day in self.days]
        self.runs = range(len(self.days))
        self.analytes = [self._analyte(name, label) for name, label in self._labels(rng.randint(1, 6))]
        self.statistics = rng.choice(_STATISTICS) if rng.random() < 0.35 else ()
        self.statistics_column = rng.randrange(4)

    def _labels(self, count):
        style = self.rng.choice(("compound", "compound", "{0}", "{1} {0} [He]", "{0} {2}", "{0} {1}"))
        if style == "compound":
            return [(name, name) for name in self.rng.sample(_COMPOUNDS, count)]
        return [(name, style.format(name, *_ELEMENTS[name])) for name in self.rng.sample([*_ELEMENTS], count)]

    def _analyte(self, name, label):
        rng = self.rng
        level = 10 ** rng.uniform(-1, 2.8)
        decimals = 4 if level < 2 else 2 if level < 100 else 1
        values = [round(rng.gauss(level, 0.03 * level), decimals) for _ in self.runs]
        response = rng.uniform(2e4, 9e5) / level
        return _Analyte(
            name,
            label,
            rng.choice(_UNITS),
            [_Number(value, decimals) for value in values],
            [_Number(round(value * response * rng.gauss(1, 0.01)), 0) for value in values],
            [_Number(round(rng.uniform(0.3, 4), 1), 1) for _ in values],
        )

    def headings(self, *roles):
        return [self.words[role] for role in roles]

    def with_unit(self, heading, analyte):
        return f"{heading} [{analyte.unit}]" if self.statistics_column % 2 else f"{heading} ({analyte.unit})"

    def summarised(self, rows):
        """The rows, and perhaps their statistics, named in one of the columns that hold no number."""
        texts = [place for place, cell in enumerate(rows[0]) if not isinstance(cell, _Number)]
        place = texts[self.statistics_column % len(texts)]
        below = [
            [_statistic(order, column) for column in zip(*rows, strict=True)]
            for order in range(len(self.statistics))
        ]
        for row, word in zip(below, self.statistics, strict=True):
            row[place] = word
        return rows + below


def _statistic(order, column):
    """The mean, s or relative s of numbers. A text stays if every row has it."""
    if not isinstance(column[0], _Number):
        return column[0] if len(set(column)) == 1 else ""
    values, decimals = [cell.value for cell in column], column[0].decimals
    figure = (fmean(values), stdev(values), 100 * stdev(values) / fmean(values))[order]
    return _Number(round(figure, decimals), decimals)


def _long(data):
    roles = ["date", "sample", "analyte", "result", "unit"]
    data.rng.shuffle(roles)

    def row(analyte, run):
        cells = {"date": data.dates[run], "sample": data.sample, "result": analyte.results[run]}
        cells |= {"analyte": analyte.label, "unit": analyte.unit}
        return [cells[role] for role in roles]

    if data.statistics:
        body = [r for each in data.analytes for r in data.summarised([row(each, run) for run in data.runs])]
    else:
        body = [row(analyte, run) for run in data.runs for analyte in data.analytes]
    return [data.headings(*roles), *body]


def _wide_rows(data, analytes, runs):
    rows = [[data.dates[run], data.sample, *(each.results[run] for each in analytes)] for run in runs]
    return data.summarised(rows)


def _wide_part(data, analytes, runs):
    names = [data.with_unit(analyte.label, analyte) for analyte in analytes]
    return [[*data.headings("date", "sample"), *names], *_wide_rows(data, analytes, runs)]


def _wide(data):
    return _wide_part(data, data.analytes, data.runs)


def _units_row(data):
    return [
        [*data.headings("date", "sample"), *(analyte.label for analyte in data.analytes)],
        ["", "", *(analyte.unit for analyte in data.analytes)],
        *_wide_rows(data, data.analytes, data.runs),
    ]


def _changed_headings(data):
    change = data.rng.randint(2, len(data.runs) - 2)
    reordered = data.rng.sample(data.analytes, len(data.analytes))
    gap = [[]] * data.rng.randrange(2)
    first, second = data.runs[:change], data.runs[change:]
    return [*_wide_part(data, data.analytes, first), *gap, *_wide_part(data, reordered, second)]


def _column_groups(data):
    roles = data.rng.sample(["counts", "result", "rsd"], 3)
    repeats_label = data.rng.random() < 0.25
    upper, names = [data.rng.choice(("", "Sample")), ""], data.headings("date", "sample")
    rows = [[day, data.sample] for day in data.dates]
    for analyte in data.analytes:
        upper += [analyte.label] * 3 if repeats_label else [analyte.label, "", ""]
        words = data.words | {"result": data.with_unit(data.words["result"], analyte)}
        names += [words[role] for role in roles]
        columns = {"counts": analyte.counts, "result": analyte.results, "rsd": analyte.rsds}
        for run, row in enumerate(rows):
            row += [columns[role][run] for role in roles]
    return [upper, names, *data.summarised(rows)]


def _analyte_blocks(data):
    key, rows = data.words["analyte"], []
    style, gap = data.rng.randrange(4), [[]] * data.rng.randrange(2)
    for number, analyte in enumerate(data.analytes, 1):
        rows += (
            [[analyte.label]],
            [[f"{key}: {analyte.label}"]],
            [[f"{key}:", analyte.label]],
            [["ID#", _Number(number, 0)], ["Name", analyte.label]],
        )[style]
        rows.append(
            [*data.headings("date", "sample", "counts"), data.with_unit(data.words["result"], analyte)]
        )
        body = [
            [data.dates[run], data.sample, analyte.counts[run], analyte.results[run]] for run in data.runs
        ]
        rows += data.summarised(body) + gap
    return rows


def _sample_blocks(data):
    data.statistics = ()  # a mean of several analytes means nothing
    sample, day = data.headings("sample", "date")
    style, gap, rows = data.rng.randrange(3), [[]] * data.rng.randrange(2), []
    for run, when in enumerate(data.dates):
        rows += (
            [[f"{sample}:", data.sample, f"{day}:", when]],
            [[f"{sample}: {data.sample}"], [f"{day}: {when}"]],
            [[sample, data.sample], [day, when]],
        )[style]
        rows.append(data.headings("analyte", "counts", "result", "unit", "rsd"))
        rows += [[a.label, a.counts[run], a.results[run], a.unit, a.rsds[run]] for a in data.analytes] + gap
    return rows


KINDS = {
    "long": _long,
    "wide": _wide,
    "units-row": _units_row,
    "column-groups": _column_groups,
    "analyte-blocks": _analyte_blocks,
    "sample-blocks": _sample_blocks,
    "changed-headings": _changed_headings,
}


def _text(rows, separator, decimal, *, quoted):
    def spelt(cell):
        return f"{cell.value:.{cell.decimals}f}".replace(".", decimal) if isinstance(cell, _Number) else cell

    file = io.StringIO()
    csv.writer(file, delimiter=separator).writerows([map(spelt, row) for row in rows])
    lines = file.getvalue().splitlines()
    if quoted:
        lines = [line and '"' + line.replace('"', '""') + '"' for line in lines]
    return "\r\n".join([*lines, ""]).encode()


def _workbook(rows):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Export")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, [cell.value if isinstance(cell, _Number) else cell for cell in row])
    return file.getvalue()


def written(seed: int) -> Written:
    """Seven seeds in a row give each kind of layout once."""
    rng = random.Random(seed)
    kind = [*KINDS][seed % len(KINDS)]
    data = _Data(rng)
    rows, features = KINDS[kind](data), [kind]
    if data.statistics:
        features.append("statistics rows")
    if rng.random() < 0.4:
        rows = [*rng.sample(_TITLES, rng.randint(1, 2)), *[[]] * rng.randrange(2), *rows]
        features.append("title lines")
    if rng.random() < 0.2:
        content, filename, decimal = _workbook(rows), "export.xlsx", "."
        features.append("workbook")
    else:
        separator, decimal = rng.choice((",.", ",.", ";,", ";.", "\t.", "\t,"))
        quoted = rng.random() < 0.15
        content, filename = _text(rows, separator, decimal, quoted=quoted), "export.csv"
        features += [f"separator {separator!r}", f"decimal {decimal!r}", *["quoted lines"] * quoted]
    return Written(
        content,
        filename,
        ", ".join(features),
        truth={each.name: [number.value for number in each.results] for each in data.analytes},
        units={each.name: each.unit for each in data.analytes},
        labels={each.name: each.label for each in data.analytes},
        sample=data.sample,
        dates=data.days,
        kind=kind,
        decimal=decimal,
    )
