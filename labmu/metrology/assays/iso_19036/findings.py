"""The findings of an ISO 19036 budget."""

from collections.abc import Iterable, Iterator

from labmu.metrology.assays.iso_19036.document import Iso19036Document
from labmu.metrology.assays.iso_19036.result import Iso19036Result
from labmu.metrology.findings import Finding, Severity, listed

ENOUGH = 10
Subject = tuple[Iso19036Document, Iso19036Result]


def _finding(code: str, severity: Severity, clause: str, message: str, remedy: str) -> Finding:
    clause = f"ISO 19036:2019, {clause}"
    return Finding(code=f"counts-{code}", severity=severity, message=message, clause=clause, remedy=remedy)


def _names(names: Iterable[str]) -> str:
    quoted = [f"“{name}”" for name in dict.fromkeys(names)]
    return listed(quoted if len(quoted) <= 6 else [*quoted[:5], f"{len(quoted) - 5} more"])


def _studies(subject: Subject) -> Iterator[Finding]:
    document, result = subject
    if result.technical and result.technical.samples < ENOUGH:
        message = (
            f"The technical uncertainty is based on only {result.technical.samples} of the ten samples "
            "needed."
        )
        yield _finding("few-samples", "warning", "5.2.2", message, "Add duplicates from other days.")
    if result.matrix and result.matrix.dof < ENOUGH:
        message = f"The matrix uncertainty has {result.matrix.dof} of the ten degrees of freedom needed."
        remedy = "Count eleven portions of one sample, or two portions from each of ten samples."
        yield _finding("few-matrix-portions", "warning", "6.3", message, remedy)
    if not result.matrix and result.u_matrix <= 0.1:
        message = f"A matrix uncertainty of {result.u_matrix:g} suits only liquids and well-mixed samples."
        remedy = "For other samples, count several portions and paste them."
        yield _finding("homogeneous-matrix", "info", "6.2", message, remedy)
    for name, study, clause in (("technical", result.technical, "5.2.2"), ("matrix", result.matrix, "6.3")):
        if study and (left_out := [count.name for count in study.portions if count.left_out]):
            message = f"Portions of {_names(left_out)} are left out of the {name} uncertainty."
            remedy = "The report gives each reason. Choose dilutions that give enough countable colonies."
            yield _finding(f"{name}-left-out", "warning", clause, message, remedy)
        if study and document.corrected and not study.corrected:
            message = f"The correction would leave no {name} uncertainty, so the uncorrected figure is used."
            remedy = "Check that the portions were analysed independently, and add more."
            yield _finding(f"{name}-not-corrected", "warning", "Annex D", message, remedy)


def _samples(subject: Subject) -> Iterator[Finding]:
    document, result = subject
    if names := _names(s.name for s in result.samples if not s.combined):
        message = f"There is no uncertainty for {names}: too numerous to count, or the plates disagree."
        yield _finding("uncountable", "warning", "7.2", message, "Repeat the count at other dilutions.")
    if names := _names(s.name for s in result.samples if "poisson" in s.terms and s.colonies < ENOUGH):
        message = f"Fewer than ten colonies were counted for {names}, so the interval is only approximate."
        yield _finding("few-colonies", "info", "7.2", message, "Plate more sample, or a lower dilution.")
    rows = [*document.duplicates, *document.matrix_portions, *document.samples]
    most = document.most_colonies
    if names := _names(r.sample for r in rows if any((c or 0) > most for cs in r.plates for c in cs)):
        message = f"Plates of {names} have over {most} colonies, and are used as counted."
        remedy = "Write TNTC for a crowded plate, or raise the limit in the set-up."
        yield _finding("crowded-plates", "warning", "5.2.2", message, remedy)


def _few_confirmed(subject: Subject) -> Iterator[Finding]:
    document, _ = subject
    portions = [*document.duplicates, *document.matrix_portions]
    if names := _names(
        row.sample for row in portions if row.tested and 2 * (row.confirmed or 0) < row.tested
    ):
        yield Finding(
            code="few-confirmed",
            severity="warning",
            message=f"In portions of {names}, under half of the tested colonies were confirmed. "
            "The chance in "
            "confirming so few then enters the scatter, and makes U too large.",
            clause="ISO 19036:2019, 5.2.2.3.1",
            remedy="Take these samples out of the study, and add others.",
        )


CHECKS = [_studies, _few_confirmed, _samples]
