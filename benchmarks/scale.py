"""Pages of a made-up laboratory with 1,000,000 results beside a tenth of that, and twenty clients at once.

Run from the checkout: python -m benchmarks.scale [--methods 500] [--seconds 15] [--database SQLite]
It prints its tables in docs/running/speed.md. It starts its own server and PostgreSQL, and touches no other.
"""

import argparse
import multiprocessing
import os
import signal
import statistics
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext
from typing import Any

import django

from tests.support.server import environment, running_server
from tests.support.services import Postgres, running

RESULTS_EACH = 2000
DATABASES = ("SQLite", "PostgreSQL")


def measure(database_url: str, methods: int, seconds: float, cpu: bool) -> dict[str, Any]:
    """In a process of its own, as Django is set up for one database."""
    _clean_up_if_stopped()
    with tempfile.TemporaryDirectory() as home:
        own = environment(home, {"DATABASE_URL": database_url, "DJANGO_SETTINGS_MODULE": "labmu.settings"})
        os.environ.clear()
        os.environ |= own
        django.setup()
        from django.core.management import call_command
        from django.db import connection
        from django.test import Client

        from benchmarks.scale_clients import crowd
        from benchmarks.scale_data import Laboratory

        call_command("migrate", verbosity=0)
        lab, browser, sizes = Laboratory(RESULTS_EACH), Client(SERVER_NAME="localhost"), []
        assert lab.author.user
        browser.force_login(lab.author.user)
        for size in (methods // 10, methods):
            lab.grow_to(size)
            if database_url:  # as its autovacuum would have done over the years
                connection.cursor().execute("VACUUM ANALYZE")
            sizes.append({name: _page(browser, path, cpu) for name, path in lab.pages().items()})
        with running_server(home, env={"DATABASE_URL": database_url}) as server:
            return {"sizes": sizes, "crowd": crowd(lab, server, browser, seconds)}


def _clean_up_if_stopped() -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)


def _page(browser: Any, path: str, cpu: bool) -> tuple[int, float, float]:
    """Its queries; its milliseconds; and those with no chart or result remembered, as after a change."""
    from django.db import connection

    from budgets.cache import cache

    clock, queries = time.process_time if cpu else time.perf_counter, []

    def timed(anew: bool) -> float:
        if anew:
            cache.clear()
        start = clock()
        assert browser.get(path).status_code == 200, path
        return 1000 * (clock() - start)

    timed(anew=False)
    with connection.execute_wrapper(lambda execute, *query: (queries.append(query), execute(*query))[1]):
        timed(anew=False)
    usual, changed = (statistics.median(timed(anew) for _ in range(3)) for anew in (False, True))
    return len(queries), usual, changed


def _print_table(headings: list[str], rows: list[list[Any]]) -> None:
    for row in (headings, ["---"] + ["---:"] * (len(headings) - 1), *rows):
        print("|", " | ".join(map(str, row)), "|")
    print()


def _print(measured: dict[str, Any], methods: int) -> None:
    headings, rows = ["Page", "Queries"], []
    for database in measured:
        headings += [f"{database}, {n * RESULTS_EACH:,} results" for n in (methods // 10, methods)]
    sizes = [size for figures in measured.values() for size in figures["sizes"]]
    for name in sizes[0]:
        counts = " or ".join(map(str, sorted({size[name][0] for size in sizes})))
        rows.append([name, counts, *("{1:.0f} ({2:.0f})".format(*size[name]) for size in sizes)])
    _print_table(headings, rows)
    crowds = {database: figures["crowd"] for database, figures in measured.items()}
    rows = [[database, *crowd.values()] for database, crowd in crowds.items()]
    _print_table(["Twenty clients", *next(iter(crowds.values()))], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--methods", type=int, default=500, help="30 or more")
    parser.add_argument("--seconds", type=float, default=15, help="for which the twenty clients work")
    parser.add_argument("--database", choices=DATABASES, help="only this one")
    parser.add_argument("--cpu", action="store_true", help="pages in CPU time, for a busy machine")
    asked, measured = parser.parse_args(), {}
    _clean_up_if_stopped()
    for database in [asked.database] if asked.database else DATABASES:
        with (
            running(Postgres) if database == "PostgreSQL" else nullcontext() as service,
            ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process,
        ):
            url = service.url if service else ""
            measured[database] = process.submit(
                measure, url, asked.methods, asked.seconds, asked.cpu
            ).result()
    _print(measured, asked.methods)


if __name__ == "__main__":
    main()
