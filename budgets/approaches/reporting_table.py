"""The table of how each approach is presented. `labmu verify` uses it with no database."""

from typing import Any

from budgets.approaches.assays.closed_bottle import report as closed_bottle_report
from budgets.approaches.assays.closed_bottle import workbook as closed_bottle_workbook
from budgets.approaches.assays.dose_response import report as dose_response_report
from budgets.approaches.assays.dose_response import workbook as dose_response_workbook
from budgets.approaches.assays.iso_8192 import report as iso_8192_report
from budgets.approaches.assays.iso_8192 import workbook as iso_8192_workbook
from budgets.approaches.assays.iso_19036 import report as iso_19036_report
from budgets.approaches.assays.iso_19036 import workbook as iso_19036_workbook
from budgets.approaches.assays.mpn import report as mpn_report
from budgets.approaches.assays.mpn import workbook as mpn_workbook
from budgets.approaches.assays.qualitative import report as qualitative_report
from budgets.approaches.assays.qualitative import workbook as qualitative_workbook
from budgets.approaches.assays.reporting import AssayReporting
from budgets.approaches.model.reporting import ModelReporting
from budgets.approaches.reporting import Reporting
from budgets.approaches.top_down.reporting import TopDownReporting
from labmu.metrology import BudgetDocument, BudgetResult

REPORTING: dict[str, Reporting[Any, Any]] = {
    "model": ModelReporting(),
    "top-down": TopDownReporting(),
    "closed-bottle": AssayReporting(closed_bottle_report, closed_bottle_workbook.write),
    "dose-response": AssayReporting(dose_response_report, dose_response_workbook.write),
    "iso-19036": AssayReporting(iso_19036_report, iso_19036_workbook.write),
    "iso-8192": AssayReporting(iso_8192_report, iso_8192_workbook.write),
    "mpn": AssayReporting(mpn_report, mpn_workbook.write),
    "qualitative": AssayReporting(qualitative_report, qualitative_workbook.write),
}


def reporting_of(document: BudgetDocument) -> Reporting[Any, Any]:
    return REPORTING[document.approach]


def headline(document: BudgetDocument, result: BudgetResult) -> str:
    """The result in one line, for lists."""
    return reporting_of(document).headline(document, result)
