"""Checking whether an approved uncertainty still holds, from its document and new data."""

import math
from collections.abc import Mapping, Sequence

from labmu.metrology.approaches import APPROACHES, BudgetDocument, evaluate
from labmu.metrology.top_down.new_results import Data
from labmu.metrology.top_down.significance import Outcome, Verdict
from labmu.refusal import Refusal


def compare(
    document: BudgetDocument, new: Mapping[str, Data], corrected: BudgetDocument | None = None
) -> list[Outcome]:
    """Test new data against an approved budget.

    `new` has the new data of each part, by its path, under the keys that the part has in a document.

    `corrected` is the document with its own data as they are now.
    """
    approach, result = APPROACHES[document.approach], evaluate(document, simulate=False)
    outcomes = []
    if corrected:
        recalculated = approach.stated_uncertainties(evaluate(corrected, simulate=False))
        for (tests, was), (_, U) in zip(approach.stated_uncertainties(result), recalculated, strict=True):
            if not math.isclose(U, was, rel_tol=1e-9):
                outcomes.append(tests.recalculation(U, was))
    for path, data in new.items():
        outcomes += approach.check_new_data(document, result, [int(n) for n in path.split(".")[1::2]], data)
    return sorted(outcomes, key=lambda outcome: outcome.test == "recent-change")


def incalculable(refusal: Refusal) -> Outcome:
    """The failed outcome for a budget whose current data cannot be calculated."""
    message = f"U cannot be confirmed from the data as they are now. {refusal.problems[0].message}"
    return Outcome(subject="The budget", test="recalculation", verdict="fails", message=message)


def verdict_of(outcomes: Sequence[Outcome]) -> tuple[Verdict, str]:
    if failed := [outcome.message for outcome in outcomes if outcome.verdict == "fails"]:
        return "fails", " ".join(failed)
    waiting = [outcome.message for outcome in outcomes if outcome.verdict == "too-few"]
    if len(waiting) < len(outcomes):
        return "holds", " ".join(["The data agree with the approved uncertainty.", *waiting])
    return "too-few", " ".join(waiting) or (
        "There are no new results to compare. The U from the revision’s own data has not changed."
    )
