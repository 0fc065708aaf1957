"""The records of a presence or absence method."""

from budgets.approaches.assays.definition import Assay, DataTable
from budgets.models import Approach
from budgets.models.assays.qualitative import QualitativeSetup, VerificationRow

ASSAY = Assay(
    approach=Approach.QUALITATIVE,
    uncertainty_at=None,
    explanation=(
        "A presence or absence result has no ±. The report gives a statement of five items instead, "
        "with the rates of false results."
    ),
    setup=QualitativeSetup,
    per_cent=("false_positive_limit", "false_negative_limit"),
    tables=[
        DataTable(
            key="verifications",
            model=VerificationRow,
            title="Verification counts",
            help="One row a study, headed Study, True positives, False positives, False negatives and True "
            "negatives. The rows are added up.",
            example="Study\tTrue positives\tFalse positives\tFalse negatives\tTrue negatives\n"
            "Spring\t58\t1\t2\t79",
            headings={
                "study": ("name", "matrix", "period"),
                "true_positive": ("tp",),
                "false_positive": ("fp",),
                "false_negative": ("fn",),
                "true_negative": ("tn",),
            },
            required=False,
        )
    ],
)
