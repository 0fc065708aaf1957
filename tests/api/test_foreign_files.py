import pytest

from budgets.approaches.calculations import draft_result
from budgets.models import Budget
from tests.api.calls import call
from tests.importers.reading import SHEET, SHEET_U, nist, suncal


@pytest.mark.parametrize(
    ("text", "query", "u"),
    [
        (suncal() + suncal("std: 2"), "calculation=2", 2),
        (suncal("dist: curvtrap, a: 1, d: 0.3"), "", (1 / 3 + 0.01) ** 0.5),
        (nist("x;24;1;2;3", more="seed=1"), "", 1),
        (SHEET, "value=2.5&unit=mg/L", SHEET_U),
    ],
)
def test_another_tools_file_is_stored_with_its_notes(api, text, query, u):
    response = call(api, "POST", f"budgets/import/?{query}", text, "text/plain")
    assert response.status_code == 201, response.json()
    assert draft_result(Budget.objects.get()).outputs[0].u == pytest.approx(u)
    assert response.json()["notes"][0] in Budget.objects.get().description
