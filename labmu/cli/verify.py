"""`labmu verify REPORT.pdf`: recompute a report from the document inside it, with no database."""

import argparse
import json
from importlib import import_module
from pathlib import Path

from labmu.cli.files import read_bytes

DIFFERS = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="REPORT.pdf", help="a LabMU report, draft or approved")
    parser.add_argument("--json", action="store_true", help="print the verdict as JSON")


def run(options: argparse.Namespace) -> int:
    verdict = import_module("budgets.reports.verifying.verification").verify(read_bytes(options.file))
    if options.json:
        print(json.dumps(verdict.as_json(), ensure_ascii=False))
    else:
        state = "" if verdict.control.approval else " (draft, not approved)"
        lines = [f"{verdict.control.number}{state}: {verdict.title}", verdict.statement, verdict.summary]
        lines += [f"  {difference.field}: {difference.message}" for difference in verdict.differences]
        for line in filter(None, lines + verdict.notes):
            print("".join(c if c.isprintable() else " " for c in line))  # a file must not steer the terminal
    return 0 if verdict.agrees else DIFFERS
