import pytest
from django.test import Client

from labmu.accounts.tokens import issue_token
from labmu.audit.actor import COMMAND_LINE


@pytest.fixture
def api_as(make_user):
    """A client with the token of a new user of this role. Like a real one, it is checked for CSRF."""

    def make(role):
        token = issue_token(make_user(role, f"api-{role}"), "tests", COMMAND_LINE)
        return Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {token}"})

    return make


@pytest.fixture
def api(api_as):
    return api_as("analyst")


@pytest.fixture
def records(ph_budget, by):
    """One stored record of each route. The method, series and report are made up."""
    from budgets.models import (
        Budget,
        Calculation,
        CertifiedValue,
        Correlation,
        Method,
        PTResult,
        PTRound,
        Range,
        RangeComponent,
        ReferenceMaterial,
        Report,
        Series,
        Source,
    )
    from budgets.models.customer_report import CustomerReport
    from budgets.models.specification import Specification
    from budgets.models.studies import Scenario, Target
    from budgets.qc.series.services import save_series
    from labmu.audit import trail

    first, second = ph_budget.inputs.filter(name__in=["pH1", "pH2"])
    series = save_series(Series(name="Control"), by, [1.5, 2.5])
    calculation = Calculation(
        budget=ph_budget, document=[1], result=[1], fingerprint="0", simulated=False, software_version="0"
    )
    report = Report(
        budget=ph_budget, calculation=trail.save(calculation, by), filename="ph.pdf", pdf=b"%PDF-"
    )
    material = trail.save(ReferenceMaterial(name="Sediment"), by)
    pt_series = trail.save(Series(name="PT", kind="proficiency"), by)
    top_down = trail.save(Budget(title="From QC data", approach="top-down"), by)
    range_ = trail.save(Range(budget=top_down), by)
    return {
        "specifications": trail.save(Specification(name="Limit", upper=10), by),
        "test-reports": trail.save(CustomerReport(customer="Made up", contact="Nowhere"), by),
        "scenarios": trail.save(Scenario(budget=ph_budget, name="Same"), by),
        "targets": trail.save(Target(budget=ph_budget, name="Tenth", change=0.1), by),
        "ranges": range_,
        "range-components": trail.save(RangeComponent(range=range_, kind="control"), by),
        "uncertainty-sources": trail.save(Source(budget=top_down, name="Analyst"), by),
        "materials": material,
        "certified-values": trail.save(
            CertifiedValue(material=material, value=2, plus_minus=1, divisor=2), by
        ),
        "pt-rounds": trail.save(PTRound(name="Autumn"), by),
        "pt-results": trail.save(PTResult(series=pt_series, result=1.5, assigned=2.0), by),
        "methods": trail.save(Method(name="Lead in water", code="PB"), by),
        "series": series,
        "measurements": series.measurements.first(),
        "budgets": ph_budget,
        "inputs": first,
        "input-components": first.components.get(),
        "correlations": trail.save(Correlation(budget=ph_budget, first=first, second=second, r=0.5), by),
        "draft-reports": trail.save(report, by),
    }
