"""Budgets while they are drafts, and their parts."""

from django.urls import path
from rest_framework.routers import SimpleRouter

from budgets.api import (
    budgets,
    components,
    correlations,
    documents,
    draft_sample,
    examples,
    guides,
    inputs,
    outliers,
    ranges,
    reports,
    scenario_sets,
    studies,
    workbook,
)
from budgets.api.assays import view_of
from budgets.approaches.table import ASSAYS

router = SimpleRouter(use_regex_path=False)
router.register("budgets", budgets.Budgets, "api-budget")
router.register("inputs", inputs.Inputs, "api-input")
router.register("input-components", components.Components, "api-component")
router.register("correlations", correlations.Correlations, "api-correlation")
router.register("ranges", ranges.Ranges, "api-range")
router.register("range-components", ranges.RangeComponents, "api-range-component")
router.register("uncertainty-sources", ranges.Sources, "api-source")
router.register("scenarios", studies.Scenarios, "api-scenario")
router.register("targets", studies.Targets, "api-target")
router.register("draft-reports", reports.Reports, "api-report")
router.register("examples", examples.Examples, "api-example")

urlpatterns = [
    path("budgets/import/", documents.Import.as_view(), name="api-budget-import"),
    path("budgets/<int:pk>/document/", documents.Document.as_view(), name="api-budget-document"),
    path("budgets/<int:pk>/result/", documents.Result.as_view(), name="api-budget-result"),
    path("budgets/<int:pk>/workbook/", workbook.DraftWorkbook.as_view(), name="api-budget-workbook"),
    path("budgets/<int:pk>/start/", guides.StartFromQC.as_view(), name="api-budget-guide"),
    path(
        "budgets/<int:pk>/start/colony-counts/",
        guides.StartFromCounts.as_view(),
        name="api-budget-count-guide",
    ),
    path(
        "budgets/<int:pk>/start/toxicity/",
        guides.StartFromToxicityTests.as_view(),
        name="api-budget-toxicity-guide",
    ),
    path("budgets/<int:pk>/sample/", draft_sample.Sample.as_view(), name="api-budget-sample"),
    path(
        "budgets/<int:pk>/scenario-set/", scenario_sets.ScenarioSet.as_view(), name="api-budget-scenario-set"
    ),
    path("inputs/<int:pk>/hand-over/", inputs.HandOver.as_view(), name="api-input-hand-over"),
    path(
        "ranges/<int:pk>/copy-components/",
        ranges.CopyComponents.as_view(),
        name="api-range-copy-components",
    ),
    *(
        path(
            f"budgets/<int:pk>/{approach}/", view_of(approach, assay).as_view(), name=f"api-budget-{approach}"
        )
        for approach, assay in ASSAYS.items()
    ),
    path("budgets/<int:pk>/iso-8192/outliers/", outliers.Outliers.as_view(), name="api-budget-outliers"),
    *router.urls,
]
