"""The records. They stand together because tables and the audit trail depend on their names."""

from budgets.models import assays, customer_report, selftest, specification, studies  # noqa: F401
from budgets.models.budget import Approach, Basis, Budget
from budgets.models.calculation import Calculation, Report
from budgets.models.chart_limits import ChartLimits
from budgets.models.checks import Check, DrawnSeries, Flag, MethodChange
from budgets.models.component import Component, Correlation
from budgets.models.import_profile import ImportProfile
from budgets.models.inputs import CalibrationPoint, Input, TableRow
from budgets.models.lot import Lot
from budgets.models.material import Certificate, CertifiedValue, ReferenceMaterial
from budgets.models.measurement import Measurement
from budgets.models.method import Method
from budgets.models.plan import ArrivedFile, Plan, PlanRow
from budgets.models.proficiency import PTResult, PTRound
from budgets.models.quantities import Output
from budgets.models.ranges import DataSet, Range, RangeComponent
from budgets.models.revision import IssuedReport, Justification, PeriodicReview, Revision, State
from budgets.models.series import Series
from budgets.models.series_import import SeriesImport
from budgets.models.sources import Cover, Source
from budgets.models.upload import HeldUpload

__all__ = [
    "Approach",
    "ArrivedFile",
    "Basis",
    "Budget",
    "Calculation",
    "CalibrationPoint",
    "Certificate",
    "CertifiedValue",
    "ChartLimits",
    "Check",
    "Component",
    "Correlation",
    "Cover",
    "DataSet",
    "DrawnSeries",
    "Flag",
    "HeldUpload",
    "ImportProfile",
    "Input",
    "IssuedReport",
    "Justification",
    "Lot",
    "Measurement",
    "Method",
    "MethodChange",
    "Output",
    "PTResult",
    "PTRound",
    "PeriodicReview",
    "Plan",
    "PlanRow",
    "Range",
    "RangeComponent",
    "ReferenceMaterial",
    "Report",
    "Revision",
    "Series",
    "SeriesImport",
    "Source",
    "State",
    "TableRow",
]
