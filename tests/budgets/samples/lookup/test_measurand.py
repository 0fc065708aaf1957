from django.utils import timezone

from budgets.approaches.documents import import_document
from budgets.samples.lookup import look_up_rows
from labmu.metrology import parse_document
from tests.documents import ph_document
from tests.support.revisions import approved


def test_a_model_with_several_outputs_answers_for_its_first(by):
    outputs = [{"name": "pHx"}, {"name": "S", "unit": "mV"}]
    approved(import_document(parse_document(ph_document(outputs=outputs)), by), by)
    rows = [{"method": "PH", "value": 7.1}, {"method": "PH", "value": 57, "output": "S"}]
    measurand, slope = look_up_rows(rows, timezone.localdate())
    assert (measurand.statement, slope.unit) == ("7.100 ± 0.043", "mV")
