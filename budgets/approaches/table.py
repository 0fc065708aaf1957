"""The table of approaches, in the order in which the page for a new budget offers them."""

from typing import Any

from budgets.approaches.assays.approach import AssayApproach
from budgets.approaches.assays.closed_bottle.definition import ASSAY as CLOSED_BOTTLE
from budgets.approaches.assays.dose_response.definition import ASSAY as DOSE_RESPONSE
from budgets.approaches.assays.iso_8192.definition import ASSAY as ISO_8192
from budgets.approaches.assays.iso_19036.definition import ASSAY as ISO_19036
from budgets.approaches.assays.mpn.definition import ASSAY as MPN
from budgets.approaches.assays.qualitative.definition import ASSAY as QUALITATIVE
from budgets.approaches.interface import MICROBIOLOGY, TOXICOLOGY, Approach
from budgets.approaches.model.approach import ModelApproach
from budgets.approaches.top_down.approach import TopDownApproach
from budgets.models import Budget

APPROACHES: dict[str, Approach[Any, Any]] = {
    "top-down": TopDownApproach(),
    "model": ModelApproach(),
    "iso-19036": AssayApproach(ISO_19036, MICROBIOLOGY),
    "mpn": AssayApproach(MPN, MICROBIOLOGY),
    "qualitative": AssayApproach(QUALITATIVE, MICROBIOLOGY),
    "dose-response": AssayApproach(DOSE_RESPONSE, TOXICOLOGY),
    "iso-8192": AssayApproach(ISO_8192, TOXICOLOGY),
    "closed-bottle": AssayApproach(CLOSED_BOTTLE, TOXICOLOGY),
}
ASSAYS = {name: each.assay for name, each in APPROACHES.items() if isinstance(each, AssayApproach)}


def approach_of(budget: Budget) -> Approach[Any, Any]:
    return APPROACHES[budget.approach]
