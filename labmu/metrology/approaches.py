"""The table of approaches, and the functions that hand a document or a result to its own approach."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import Any, overload

from pydantic import TypeAdapter, ValidationError

from labmu.metrology.assay import AssayDocument, AssayResult
from labmu.metrology.assays import closed_bottle, dose_response, iso_8192, iso_19036, mpn, qualitative
from labmu.metrology.document import Progress
from labmu.metrology.messages import refusal_from, shown
from labmu.metrology.model import new_results as model_checks
from labmu.metrology.model.document import ModelDocument
from labmu.metrology.model.evaluation import evaluate_model
from labmu.metrology.model.result import ModelResult
from labmu.metrology.notation import read_data
from labmu.metrology.schema import did_you_mean
from labmu.metrology.top_down import monitoring as top_down_checks
from labmu.metrology.top_down.document import TopDownDocument
from labmu.metrology.top_down.evaluation import evaluate_top_down
from labmu.metrology.top_down.result import TopDownResult
from labmu.metrology.top_down.significance import Outcome, Tests
from labmu.refusal import Refusal

BudgetDocument = ModelDocument | TopDownDocument | AssayDocument
BudgetResult = ModelResult | TopDownResult | AssayResult


@dataclass(frozen=True)
class Calculation:
    """The mathematics of one approach.

    `evaluate` takes a document and the keywords `simulate`, `progress` and `threads`. The last two functions
    serve `monitoring`: they give each U that a result states, and test the new data of one part.
    """

    document: type[BudgetDocument]
    result: type[BudgetResult]
    evaluate: Callable[..., BudgetResult]
    stated_uncertainties: Callable[[Any], list[tuple[Tests, float]]]
    check_new_data: Callable[[Any, Any, list[int], Any], Iterable[Outcome]]


def _assay(
    document: type[AssayDocument], result: type[AssayResult], evaluate: Callable[..., AssayResult]
) -> Calculation:
    """A biological test holds its own data and draws on no series, so it has nothing to monitor."""
    return Calculation(document, result, evaluate, lambda result: [], lambda *new_data: ())


APPROACHES = {
    "model": Calculation(
        ModelDocument,
        ModelResult,
        evaluate_model,
        model_checks.stated_uncertainties,
        model_checks.check_input,
    ),
    "top-down": Calculation(
        TopDownDocument,
        TopDownResult,
        lambda document, **simulation: evaluate_top_down(document),
        top_down_checks.stated_uncertainties,
        top_down_checks.check_component,
    ),
    "closed-bottle": _assay(closed_bottle.Document, closed_bottle.Result, closed_bottle.evaluate),
    "dose-response": _assay(dose_response.Document, dose_response.Result, dose_response.evaluate),
    "iso-19036": _assay(iso_19036.Document, iso_19036.Result, iso_19036.evaluate),
    "iso-8192": _assay(iso_8192.Document, iso_8192.Result, iso_8192.evaluate),
    "mpn": _assay(mpn.Document, mpn.Result, mpn.evaluate),
    "qualitative": _assay(qualitative.Document, qualitative.Result, qualitative.evaluate),
}


def any_document() -> Any:
    """The union of every approach's document, for a schema."""
    return reduce(or_, (each.document for each in APPROACHES.values()))


def any_result() -> Any:
    return reduce(or_, (each.result for each in APPROACHES.values()))


def parse_document(data: Mapping[str, Any]) -> BudgetDocument:
    """Check plain data against the document format."""
    if not isinstance(data, Mapping):
        raise Refusal(
            "", f"A budget document has keys such as format, equations and inputs, but this is {shown(data)}."
        )
    approach = data.get("approach")
    if approach is None:
        # It is still refused as missing, but the other keys are then judged by the likelier format.
        approach = "top-down" if "ranges" in data else "model"
    if not isinstance(approach, str) or approach not in APPROACHES:
        choices, hint = " or ".join(map(shown, APPROACHES)), did_you_mean(str(approach), APPROACHES)
        raise Refusal("approach", f"“approach” must be {choices}, not {shown(approach)}.{hint}")
    try:
        return APPROACHES[approach].document.model_validate(data)
    except ValidationError as error:
        raise refusal_from(error) from None


def load_document(content: bytes | str) -> BudgetDocument:
    """Read a document from JSON or YAML."""
    return parse_document(read_data(content))


def document_schema() -> dict[str, Any]:
    """The JSON Schema of a document."""
    return TypeAdapter(any_document()).json_schema()


@overload
def evaluate(
    document: ModelDocument,
    *,
    simulate: bool = ...,
    progress: Progress | None = ...,
    threads: int | None = ...,
) -> ModelResult: ...
@overload
def evaluate(
    document: TopDownDocument,
    *,
    simulate: bool = ...,
    progress: Progress | None = ...,
    threads: int | None = ...,
) -> TopDownResult: ...
@overload
def evaluate(
    document: AssayDocument,
    *,
    simulate: bool = ...,
    progress: Progress | None = ...,
    threads: int | None = ...,
) -> AssayResult: ...
def evaluate(
    document: BudgetDocument,
    *,
    simulate: bool = True,
    progress: Progress | None = None,
    threads: int | None = None,
) -> BudgetResult:
    """Evaluate a document, with its simulation if it has `monte_carlo` and `simulate` is true.

    `progress` gets the fraction of the simulation done, often, and only on the calling thread. An exception
    that it raises stops the simulation and passes on to the caller. `threads` never changes a figure.
    """
    return APPROACHES[document.approach].evaluate(
        document, simulate=simulate, progress=progress, threads=threads
    )


def parse_result(data: Mapping[str, Any]) -> BudgetResult:
    """A result back from its `as_json()`."""
    approach = data.get("approach")  # a model's result has none
    known = isinstance(approach, str) and approach in APPROACHES
    return APPROACHES[str(approach) if known else "model"].result.model_validate(data)
