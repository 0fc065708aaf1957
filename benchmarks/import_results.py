"""Time and peak memory of importing 100,000 made-up results, beside a script that checks and records nothing.

Run: python benchmarks/import_results.py (Linux or macOS)
"""

import json
import os
import random
import subprocess
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

ROWS = 100_000
MEASURE = """
import resource, sys, time
{}
start = time.perf_counter()
{}
seconds = time.perf_counter() - start
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
print(f"{{seconds:5.2f}} s {{time.process_time() - used:5.2f}} s of CPU {{peak:4.0f}} MB")
"""
SERVER = """
import django
django.setup()
from django.core.management import call_command
from django.test import Client
from labmu.accounts.models import User
call_command("migrate", verbosity=0)
client = Client(SERVER_NAME="localhost")
client.force_login(User.objects.first() or User.objects.create(username="benchmark", role="analyst"))
client.get("/api/v1/methods/")
"""
REQUEST = """
body = {{"file": open(sys.argv[1], "rb"), "kind": "control"}} | {}
answer = client.post("/api/v1/series/import/", body).json()
assert answer.get("{}") == {}, answer
"""
RULES = [{"match": "QC-LOW *", "is": "control"}, {"match": "QC-HIGH *", "is": "control"}]
PLAIN = """
database = sqlite3.connect(sys.argv[1] + ".sqlite3")
database.execute("CREATE TABLE results (id TEXT UNIQUE, date, analyte, value, unit, analyst)")
rows = csv.reader(open(sys.argv[1], encoding="cp1252"), delimiter=";")
next(rows)
with database:
    typed = ((*row[:3], float(row[3].replace(",", ".")), *row[4:]) for row in rows)
    database.executemany("INSERT INTO results VALUES (?, ?, ?, ?, ?, ?)", typed)
"""


def write_export(path: Path) -> None:
    draw = random.Random(1)
    with path.open("w", encoding="cp1252") as file:
        print("LIMS ID;Datum;Parameter;Ergebnis;Einheit;Prüfer", file=file)
        for index in range(ROWS):
            moment = datetime(2020, 1, 1) + timedelta(minutes=17 * index)
            value, analyte = f"{draw.gauss(50, 5):.4f}".replace(".", ","), draw.choice(["Pb", "Cd"])
            print(f"R-{index};{moment:%d.%m.%Y %H:%M};{analyte};{value};mg/kg;AÖ", file=file)


def write_blocks(path: Path) -> None:
    """A block for each sample, with its ID and time above four elements."""
    draw = random.Random(1)
    with path.open("w", encoding="utf-8") as file:
        for index in range(ROWS // 4):
            moment = datetime(2020, 1, 1) + timedelta(minutes=67 * index)
            name, level = ("QC-LOW", 2) if index % 2 else ("QC-HIGH", 50)
            print(
                f"Sample:,{name} {index},Measured:,{moment:%Y-%m-%d %H:%M}\nLine,Intensity,Conc,RSD",
                file=file,
            )
            for line in ("Cr 267.716", "V 292.402", "Zn 213.857", "Pb 220.353"):
                value = draw.gauss(level, 0.03 * level)
                print(f"{line},{1600 * value:.0f},{value:.4f},{draw.uniform(0.3, 2):.1f}", file=file)
            print(file=file)


def main() -> None:
    cases = [
        ("LabMU, all new", "export.csv", SERVER, REQUEST.format({}, "created", ROWS)),
        ("LabMU, the same again", "export.csv", SERVER, REQUEST.format({}, "unchanged", ROWS)),
        (
            "LabMU, blocks, rules",
            "blocks.csv",
            SERVER,
            REQUEST.format({"rules": json.dumps(RULES)}, "created", ROWS),
        ),
        ("csv and sqlite3", "export.csv", "import csv, sqlite3", PLAIN),
    ]
    with tempfile.TemporaryDirectory() as folder:
        write_export(Path(folder, "export.csv"))
        write_blocks(Path(folder, "blocks.csv"))
        own = {"LABMU_HOME": folder, "DATABASE_URL": "", "DJANGO_SETTINGS_MODULE": "labmu.settings"}
        for title, name, before, timed in cases:
            print(f"{title:22}", end="", flush=True)
            script = MEASURE.format(f"{before}\nused = time.process_time()", timed)
            subprocess.run(
                [sys.executable, "-c", script, Path(folder, name)], check=True, env=os.environ | own
            )


if __name__ == "__main__":
    main()
