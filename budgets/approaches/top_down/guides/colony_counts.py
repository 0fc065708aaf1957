"""The guided start of a budget for colony counts (CALA P19-02, appendix 2)."""

import re
from dataclasses import replace
from itertools import pairwise
from typing import Any

from django import forms

from budgets.approaches.top_down.guides.pasted import PastingForm, Wanted
from budgets.approaches.top_down.services import save_component, save_range
from budgets.models import Budget, Range, RangeComponent, Series
from budgets.models.budget import CountDesign, Discipline
from budgets.qc.pasting import table_field
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.refusal import Refusal

# The unit, and the ranges that A2.5 suggests.
PRESETS = {"filters": ("CFU/filter", "1–19, 20–80, 81–100"), "plates": ("CFU/plate", "1–29, 30–99, 100–300")}
MOST_RANGES = 20
PAIRS = Wanted("a whole count or TNTC", lambda x: 0 <= x < 1e9 and x.is_integer(), most=2)
AMONG = replace(PAIRS, most=1000, headed_by_analyst=True)


def bounds_in(text: str) -> list[float]:
    """Inclusive ranges as their bounds: “1–19, 20–80” gives 1, 20, 80."""
    parts = [part.strip() for part in re.split(r"[,;]", text) if part.strip()]
    found = [re.fullmatch(r"([0-9]{1,9}) *(?:[-–—]|to) *([0-9]{1,9})", part) for part in parts]
    ranges = [(int(match[1]), int(match[2])) for match in found if match]
    if not 0 < len(ranges) == len(parts) <= MOST_RANGES or any(low >= high for low, high in ranges):
        raise Refusal(
            "ranges", f"Write up to {MOST_RANGES} ranges from low to high, as in 1-19, 20-80, 81-150."
        )
    for (_, end), (start, _) in pairwise(ranges):
        if start != end + 1:
            raise Refusal(
                "ranges", f"One range ends at {end}, so the next must start at {end + 1}, not {start}."
            )
    return [*(float(low) for low, _ in ranges), float(ranges[-1][1])]


class CountGuideForm(PastingForm):
    medium = forms.ChoiceField(
        label="Where do you count?",
        choices=[(name, f"On {name}: ranges {ranges}") for name, (_, ranges) in PRESETS.items()],
        initial="filters",
        widget=forms.RadioSelect,
    )
    ranges = forms.CharField(
        label="Or your own count ranges",
        required=False,
        help_text=(
            "Such as 1-19, 20-80, 81-150. Each range includes both ends. "
            "They apply before any dilution factor."
        ),
    )
    design = forms.ChoiceField(
        label="What data do you have?",
        choices=CountDesign.choices,
        initial=CountDesign.DUPLICATES,
        widget=forms.RadioSelect,
    )
    table = table_field(
        "Counts",
        "Paste from Excel with the headings, a sample in each row. Duplicates: two columns of counts. "
        "Method 1: the filtrations, a column for each analyst, headed by initials; or a row for each, "
        "under “Analyst”. Method 2: Analyst A, Analyst B, Count A, Count B. “Sample” and “Date” are "
        "optional. 0 and TNTC are kept.",
    )
    counting = table_field(
        "Method 1 only: counts of the same filter",
        "Every analyst counts each filter. Lay it out like the table above.",
        required=False,
    )

    def __init__(self, data: Any, budget: Budget) -> None:
        super().__init__(data)
        self.budget, self.notes = budget, []

    def store(self, by: Actor) -> None:
        data, budget = self.cleaned_data, self.budget
        budget.unit, preset = PRESETS[data["medium"]]
        budget.discipline, budget.count_design = Discipline.COUNTS, data["design"]
        bounds = bounds_in(data["ranges"] or preset)
        trail.save(budget, by)
        tables = self._tables(by)
        for lower, upper in pairwise(bounds):
            range_ = save_range(Range(budget=budget, lower=lower, upper=upper), by)
            for name, series in tables.items():
                component = RangeComponent(
                    range=range_,
                    kind=RangeComponent.Kind.REPLICATES,
                    name=name,
                    relative_to=RangeComponent.RelativeTo.OVERALL,
                    only_in_range=True,
                )
                save_component(component, by, series=[series])
        self.check_result()

    def _tables(self, by: Actor) -> dict[str, Series]:
        design = self.cleaned_data["design"]
        if (design == CountDesign.AMONG) != bool(self.cleaned_data["counting"].strip()):
            raise Refusal(
                "counting", "Method 1 needs this table, and no other uses it. Paste it, or empty it."
            )
        wanted = {
            CountDesign.DUPLICATES: [("Duplicate counts", "table", PAIRS)],
            CountDesign.PAIRS: [
                ("Duplicates between analysts", "table", replace(PAIRS, names_analysts=True))
            ],
            CountDesign.AMONG: [
                ("Filtration among analysts", "table", AMONG),
                ("Counting among analysts", "counting", AMONG),
            ],
        }
        return {name: self.series_from(field, cells, name, by) for name, field, cells in wanted[design]}
