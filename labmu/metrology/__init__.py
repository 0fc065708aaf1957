"""All of LabMU's mathematics: a document in, a result out. No Django, and no I/O."""

from labmu.metrology.approaches import (
    BudgetDocument,
    BudgetResult,
    document_schema,
    evaluate,
    load_document,
    parse_document,
    parse_result,
)
from labmu.metrology.assay import AssayDocument, AssayResult
from labmu.metrology.findings import Finding
from labmu.metrology.model.document import ModelDocument
from labmu.metrology.model.monte_carlo.trials import new_seed
from labmu.metrology.model.result import ModelResult
from labmu.metrology.top_down.document import TopDownDocument
from labmu.metrology.top_down.result import TopDownResult

__all__ = [
    "AssayDocument",
    "AssayResult",
    "BudgetDocument",
    "BudgetResult",
    "Finding",
    "ModelDocument",
    "ModelResult",
    "TopDownDocument",
    "TopDownResult",
    "document_schema",
    "evaluate",
    "load_document",
    "new_seed",
    "parse_document",
    "parse_result",
]
