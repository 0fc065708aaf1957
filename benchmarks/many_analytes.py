"""A method of many analytes, from its export to its reports, beside a plain import of the same rows.

Run: python benchmarks/many_analytes.py [--analytes 1200] [--no-reports] (Linux or macOS). The data are
made up.
Meanwhile another process reads a page and saves a result every second, to show how long other users wait.
"""

import argparse
import datetime
import io
import json
import multiprocessing
import os
import random
import resource
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

RESULTS = 200
PASSWORD = "made-up password of a benchmark"


def export(analytes: int, days: range, prefix: str = "A") -> io.BytesIO:
    draw, rows = random.Random(days.start), ["Date,Sample type,Analyte,Result,Unit"]
    for day in (datetime.date(2025, 1, 1) + datetime.timedelta(number) for number in days):
        rows += [f"{day},QC,{prefix}{n:04},{draw.gauss(10.1, 0.3):.3f},mg/kg" for n in range(analytes)]
    file = io.BytesIO("\n".join(rows).encode())
    file.name = "export.csv"
    return file


def client_of(name: str) -> Any:
    import django

    django.setup()
    from django.test import Client

    from labmu.accounts.models import User

    client = Client(SERVER_NAME="localhost")
    client.force_login(User.objects.get(username=name))
    return client


def post(client: Any, route: str, body: dict[str, Any]) -> Any:
    kind = {} if "file" in body else {"content_type": "application/json"}
    response = client.post(f"/api/v1/{route}", body, **kind)
    assert response.status_code < 300, response.text[:2000]
    return response.json()


def other_user(slowest: Any, ready: Any) -> None:
    """`slowest` has the longest read and the longest save since it was last cleared."""
    client = client_of("other")
    series = post(client, "series/", {"name": "Of another method"})["id"]
    client.get("/methods/")
    ready.set()
    while True:
        start = time.perf_counter()
        assert client.get("/methods/").status_code == 200
        read = time.perf_counter()
        post(client, "measurements/", {"series": series, "value": 1.0})
        slowest[:] = max(slowest[0], read - start), max(slowest[1], time.perf_counter() - read)
        time.sleep(1)


@contextmanager
def measured(title: str, slowest: Any) -> Iterator[None]:
    from django.db import connection

    queries = 0

    def count(execute: Callable[..., Any], *arguments: Any) -> Any:
        nonlocal queries
        queries += 1
        return execute(*arguments)

    slowest[:] = 0, 0
    start, used = time.perf_counter(), time.process_time()
    with connection.execute_wrapper(count):
        yield
    cells = f"{time.process_time() - used:.2f} s", f"{time.perf_counter() - start:.2f} s", f"{queries:,}"
    time.sleep(0.3)  # for a save that has waited until the end of the step
    waits = (f"{wait:.2f} s" if wait else "" for wait in slowest)
    print("|", " | ".join([title, *cells, *waits]), "|", flush=True)


def run_jobs(*kinds: str) -> None:
    from simulations.models import Job
    from simulations.running import run_job

    for pk in list(Job.objects.filter(status="queued", kind__in=kinds).values_list("pk", flat=True)):
        run_job(pk, "benchmark")
    assert not Job.objects.filter(status="failed").exists()


def make_reports(slowest: Any) -> None:
    """In a process of its own, as in a worker."""
    client_of("analyst")
    from budgets.models import Revision

    with measured("Their reports", slowest):
        run_jobs("report")
    assert not Revision.objects.filter(state="approved", report=None).exists()
    with open("/proc/self/status") if sys.platform == "linux" else io.StringIO() as status:
        own = [int(line.split()[1]) / 2**10 for line in status if line.startswith("VmHWM")]
    peak = own[0] if own else resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    print(f"\nThe process that made the reports took {peak:.0f} MB at most.")


def routine(size: int, slowest: Any) -> None:
    from budgets.cache import cache
    from budgets.models import Check, Series

    analyst, approver = client_of("analyst"), client_of("approver")
    certificates = "Analyte,Certified value,U (k=2)\n" + "\n".join(f"A{n:04},10,0.4" for n in range(size))
    set_up = {"name": "Made up", "sample_types": json.dumps({"QC": "certified-control"}), "basis": "relative"}
    plain, year = export(size, range(RESULTS), "B"), export(size, range(RESULTS))
    if size <= 1000:  # the most series that one plain import makes
        with measured("A plain import of as many rows", slowest):
            assert post(analyst, "series/import/", {"file": plain, "kind": "control"})["created"]
    with measured("Set-up", slowest):
        body = set_up | {"file": year, "certificates": certificates}
        rows = post(analyst, "methods/analytes/set-up/", body)["analytes"]
    route = f"methods/{rows[0]['method']}/analytes/"
    cache.clear()
    for title in ("The table, first view after a change to all", "The table"):
        with measured(title, slowest):
            assert analyst.get(f"/{route}").status_code == 200
    texts = {each["code"]: "Made up." for row in rows for each in row["findings"]}
    with measured("Submit all", slowest):
        body = {"budgets": [row["budget"] for row in rows], "justifications": texts}
        revisions = [each["revision"] for each in post(analyst, f"{route}submit/", body)["done"]]
    with measured("Approve all", slowest):
        done = post(approver, f"{route}approve/", {"revisions": revisions, "password": PASSWORD})["done"]
    assert len(done) == size
    with measured("A day’s export, dropped on the page", slowest):
        day = export(size, range(RESULTS, RESULTS + 1))
        assert analyst.post(f"/{route}file/", {"file": day}).status_code == 302
        run_jobs("export")
    with measured("Their checks", slowest):
        run_jobs("check")
    assert Check.objects.count() == size
    ids = Series.objects.exclude(method=None).values_list("pk", flat=True)
    series = [
        {"id": pk, "results": [{"external_id": "1", "value": 10.1, "date": "2026-01-01"}]} for pk in ids
    ]
    with measured("A day’s results, from a LIMS", slowest):
        for start in range(0, size, 1000):
            post(analyst, "measurements/bulk/", {"series": series[start : start + 1000]})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--analytes", type=int, default=400)
    parser.add_argument("--no-reports", action="store_true")
    options, processes = parser.parse_args(), multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(LABMU_HOME=folder, DATABASE_URL="", DJANGO_SETTINGS_MODULE="labmu.settings")
        import django

        django.setup()
        from django.core.management import call_command

        from labmu.accounts.models import User
        from labmu.accounts.users import set_password
        from labmu.audit.actor import COMMAND_LINE

        call_command("migrate", verbosity=0)
        for name, role in (("analyst", "analyst"), ("approver", "approver"), ("other", "analyst")):
            set_password(User(username=name, role=role), PASSWORD, COMMAND_LINE)
        slowest, ready = processes.Array("d", 2), processes.Event()
        other = processes.Process(target=other_user, args=(slowest, ready), daemon=True)
        other.start()
        ready.wait()
        print("| Step | CPU | Time | Queries | Slowest read | Slowest save |\n|---|" + "---:|" * 5)
        routine(options.analytes, slowest)
        if not options.no_reports:
            worker = processes.Process(target=make_reports, args=(slowest,))
            worker.start()
            worker.join()
        assert other.is_alive(), "The other user got an error."
        other.terminate()


if __name__ == "__main__":
    main()
