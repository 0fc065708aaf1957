"""The guided template for respiration inhibition (ISO 8192)."""

import re

from budgets.approaches.assays.definition import Assay, Data, DataTable
from budgets.approaches.assays.reading import cells_of
from budgets.models import Approach
from budgets.models.assays import iso_8192 as records
from labmu.refusal import Refusal
from labmu.tables import Table

_TIME = re.compile(r"(time|t|min|minutes|zeit|elapsed)\b", re.IGNORECASE)
_NOT_MINUTES = re.compile(r"\b(s|secs?|seconds?|h|hrs?|hours?)\b", re.IGNORECASE)
_VESSEL = ["flask", "bottle", "sample", "run"]
_MIXTURE = {
    "vessel": _VESSEL,
    "concentration": ["c", "conc"],
    "atu": ["with ATU"],
    "temperature": ["temp", "T"],
}


def one_column_a_vessel(table: Table) -> list[Data] | None:
    """Times, and a column of oxygen under each vessel's name. A curve may end before the others."""
    time = next((column for column in table.columns if _TIME.match(column.name)), None)
    if time and _NOT_MINUTES.search(f"{time.name} {time.unit or ''}"):
        raise Refusal(
            "", f"The column “{time.name}” is not in minutes. Convert it, and head it “Time (min)”."
        )
    if not time or any(column.name.casefold() in ("vessel", *_VESSEL) for column in table.columns):
        return None
    fields = {field.name: field for field in records.OxygenReading.data_fields()}
    optional = fields["oxygen"].clone()
    optional.blank = True
    times = cells_of(time, fields["time"], table)
    rows = [
        {"vessel": column.name, "time": minutes, "oxygen": oxygen}
        for column in table.columns
        if column is not time
        for minutes, oxygen in zip(times, cells_of(column, optional, table), strict=True)
        if oxygen is not None
    ]
    return rows or None


ASSAY = Assay(
    approach=Approach.ISO_8192,
    uncertainty_at=None,
    explanation="Inhibition of the oxygen consumption of activated sludge. After this, paste either oxygen "
    "curves and their vessels, or a table of runs. Replace the tolerances with those of your instruments.",
    setup=records.RespirationSetup,
    per_cent=["probe_oxygen", "repeatability"],
    tables=[
        DataTable(
            "readings",
            records.OxygenReading,
            "Oxygen curves",
            "Time in minutes, then a column of oxygen in mg/L for each vessel. "
            "Or three columns: Vessel, Time and Oxygen. If you have no curves, enter Runs below.",
            "Time (min)\tB1\tB2\tT1\n0\t7.4\t7.5\t7.6\n1\t6.7\t6.8\t7.2",
            headings={"vessel": _VESSEL, "time": ["t", "min", "minutes"], "oxygen": ["O2", "O₂", "DO"]},
            reshape=one_column_a_vessel,
            required=False,
            usual=True,
        ),
        DataTable(
            "vessels",
            records.RespirationVessel,
            "Vessels",
            "What each curve’s vessel held. A blank has the concentration 0. ATU is “yes” where "
            "allylthiourea stopped nitrification.",
            "Vessel\tConcentration\tATU\tTemperature\nB1\t0\tno\t22.1\nT1\t10\tno\t22.3",
            headings=_MIXTURE,
            required=False,
            needed_by="readings",
        ),
        DataTable(
            "runs",
            records.RespirationRun,
            "Runs",
            "Instead of curves: for each run, the oxygen at the start and end of the straight part, and the "
            "minutes between. A blank has the concentration 0.",
            "Concentration\tATU\trho1\trho2\tdt\tTemperature\n0\tno\t6.8\t2.1\t5.9\t22.2",
            headings=_MIXTURE | {"rho1": ["ρ1", "start"], "rho2": ["ρ2", "end"], "dt": ["delta t", "time"]},
            required=False,
        ),
        DataTable(
            "exclusions",
            records.OxygenExclusion,
            "Readings left out",
            "The outliers that you confirm, each with its reason. Remove a row to use its reading again.",
            "Vessel\tTime\tOxygen\tReason\nT1\t4\t6.9\tAir bubble on the probe",
            required=False,
        ),
    ],
    template="approaches/assays/iso_8192.html",
)
