"""The table of how each approach is presented. `labmu verify` uses it with no database."""

from typing import Any

from budgets.approaches.assays.reporting import AssayReporting
from budgets.approaches.model.reporting import ModelReporting
from budgets.approaches.reporting import Reporting
from budgets.approaches.top_down.reporting import TopDownReporting
from budgets.reports.assays import closed_bottle as closed_bottle_report
from budgets.reports.assays import dose_response as dose_response_report
from budgets.reports.assays import iso_8192 as iso_8192_report
from budgets.reports.assays import iso_19036 as iso_19036_report
from budgets.reports.assays import mpn as mpn_report
from budgets.reports.assays import qualitative as qualitative_report
from budgets.workbooks.assays import closed_bottle as closed_bottle_workbook
from budgets.workbooks.assays import dose_response as dose_response_workbook
from budgets.workbooks.assays import iso_8192 as iso_8192_workbook
from budgets.workbooks.assays import iso_19036 as iso_19036_workbook
from budgets.workbooks.assays import mpn as mpn_workbook
from budgets.workbooks.assays import qualitative as qualitative_workbook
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
