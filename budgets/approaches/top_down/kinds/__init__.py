"""The kinds of top-down component, as pages, PDFs and workbooks show them. Nothing here needs a database.

docs/extending.md lists the steps to add one.
"""

from collections.abc import Iterator
from typing import Any

from budgets.approaches.top_down.kinds.anova import AnovaKind
from budgets.approaches.top_down.kinds.control import ControlKind
from budgets.approaches.top_down.kinds.interface import ComponentKind
from budgets.approaches.top_down.kinds.materials import MaterialsKind
from budgets.approaches.top_down.kinds.proficiency import ProficiencyKind, PTReproducibilityKind
from budgets.approaches.top_down.kinds.recovery import RecoveryKind
from budgets.approaches.top_down.kinds.replicates import DuplicateRangesKind, ReplicatesKind
from budgets.approaches.top_down.kinds.stated import StatedKind
from budgets.approaches.top_down.kinds.study import StudyKind
from budgets.approaches.top_down.report.sizes import Sizes
from labmu.metrology.top_down.document import Range, TopDownDocument
from labmu.metrology.top_down.kinds import KINDS, require_complete
from labmu.metrology.top_down.result import RangeResult

AnyKind = ComponentKind[Any, Any]
COMPONENT_KINDS: dict[str, type[AnyKind]] = {
    "control": ControlKind,
    "replicates": ReplicatesKind,
    "duplicate-ranges": DuplicateRangesKind,
    "anova": AnovaKind,
    "reference-materials": MaterialsKind,
    "proficiency-tests": ProficiencyKind,
    "recovery": RecoveryKind,
    "pt-reproducibility": PTReproducibilityKind,
    "collaborative-study": StudyKind,
    "stated": StatedKind,
}
if _unmatched := KINDS.keys() ^ COMPONENT_KINDS.keys():
    raise TypeError(f"Only one of KINDS and COMPONENT_KINDS has {', '.join(sorted(_unmatched))}.")
for _kind in COMPONENT_KINDS.values():
    require_complete(_kind)

USES = {name: kind.USES for name, kind in COMPONENT_KINDS.items()}
# The record's fields that any kind with series has as an option.
OPTION_FIELDS = tuple(dict.fromkeys(f for k in COMPONENT_KINDS.values() if k.USES.series for f in k.OPTIONS))


def kinds_in(document: TopDownDocument, part: Range, result: RangeResult) -> Iterator[AnyKind]:
    """Each component of a range as an object of its kind, with its data and its figures."""
    of_range = Sizes.of(document.unit, part.basis)
    for given, row in zip(part.components, result.components, strict=True):
        kind, sizes = COMPONENT_KINDS[given.kind], Sizes.of(document.unit, row.basis)
        yield kind(given, given.FIGURES.of(row), row, sizes, of_range, sizes.relative, document.corrected)
