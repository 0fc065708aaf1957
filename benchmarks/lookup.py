"""Time of 10,000 made-up top-down look-ups through the API, beside a loop that checks nothing.

Run: python benchmarks/lookup.py
"""

import json
import os
import random
import tempfile
import time
from collections.abc import Callable

import django

COUNT = 10_000
PASSWORD = "made up for the benchmark"
DOCUMENT = {
    "format": "labmu-budget/1",
    "title": "Made up",
    "method": {"code": "PB"},
    "approach": "top-down",
    "unit": "µg/L",
    "ranges": [
        {"to": 10, "basis": "absolute", "components": [{"kind": "stated", "u": 0.25}]},
        {"from": 10, "basis": "relative", "components": [{"kind": "stated", "u": 0.05}]},
    ],
}


def through_the_api() -> Callable[[str], object]:
    from django.core.management import call_command
    from django.test import Client

    from budgets.approaches.documents import import_document
    from budgets.revisions import review, submitting
    from labmu.accounts.models import User
    from labmu.accounts.users import set_password
    from labmu.audit.actor import COMMAND_LINE, Actor, Channel
    from labmu.metrology import parse_document

    call_command("migrate", verbosity=0)
    users = [set_password(User(username=r, role=r), PASSWORD, COMMAND_LINE) for r in ("analyst", "approver")]
    author, signer = (Actor(user, Channel.API) for user in users)
    revision = submitting.submit(import_document(parse_document(DOCUMENT), author), author)
    texts = {finding["code"]: "Made up." for finding in submitting.unjustified(revision)}
    review.approve(revision, signer, PASSWORD, justifications=texts)
    client = Client(SERVER_NAME="localhost")
    client.force_login(users[0])

    def post(body: str) -> None:
        answer = client.post("/api/v1/uncertainty/", body, "application/json")
        assert answer.content.count(b'"ok"') == COUNT

    return post


def plain_loop(body: str) -> str:
    answers = []
    for row in json.loads(body)["results"]:
        x = row["value"]
        U = 0.5 if x < 10 else 0.1 * x
        answers.append({"id": row["id"], "U": U, "interval": [x - U, x + U], "statement": f"{x} ± {U:.2g}"})
    return json.dumps({"results": answers})


def main() -> None:
    draw = random.Random(1)
    rows = [{"id": f"S-{i}", "method": "PB", "value": round(draw.uniform(1, 99), 3)} for i in range(COUNT)]
    body = json.dumps({"results": rows})
    for name, run in (("LabMU’s API", through_the_api()), ("A plain loop", plain_loop)):
        times = []
        for _ in range(5):
            start, used = time.perf_counter(), time.process_time()
            run(body)
            times.append((time.perf_counter() - start, time.process_time() - used))
        print("{:14}{:5.2f} s {:5.2f} s of CPU (median of 5)".format(name, *sorted(times)[2]))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        # Never the laboratory's own database or queue.
        os.environ.pop("DATABASE_URL", None)
        os.environ.pop("REDIS_URL", None)
        os.environ |= {"LABMU_HOME": home, "DJANGO_SETTINGS_MODULE": "labmu.settings"}
        django.setup()
        main()
