from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from django.db import connection

from budgets.models import Series
from budgets.qc.imports.plan import Choices
from budgets.qc.imports.results import import_results
from labmu.audit.actor import COMMAND_LINE
from labmu.tables import read_table


def test_two_imports_at_once_make_one_series(transactional_db):
    at_once = 2 if connection.vendor == "postgresql" else 1  # threads cannot wait for SQLite in memory
    table, start = read_table("Result\n1.5\n2.5\n"), Barrier(at_once)

    def load(_):
        start.wait()
        try:
            return import_results(
                table, {"Result": "value"}, Choices("control", name="QC"), COMMAND_LINE, ""
            ).new
        finally:
            connection.close()

    with ThreadPoolExecutor(at_once) as pool:
        assert sorted(pool.map(load, range(2))) == [0, 2]
    assert Series.objects.get().values() == [1.5, 2.5]
