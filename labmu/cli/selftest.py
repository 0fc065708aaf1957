"""`labmu selftest`: recompute every published example on this installation."""

import argparse
import json
from importlib import import_module
from pathlib import Path
from typing import Any

from labmu.cli.installation import open_installation
from labmu.cli.layout import table
from labmu.refusal import Refusal

FAILED = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--pdf", type=Path, metavar="FILE", help="also write the self-test record as a PDF, to sign and file"
    )
    parser.add_argument("--json", action="store_true", help="print every figure as JSON")


def run(options: argparse.Namespace) -> int:
    open_installation(as_found=True)
    outcome = import_module("budgets.selftest.running").run_selftest()
    if options.pdf:
        pdf = import_module("budgets.selftest.record").record_pdf(outcome, run_by="")
        try:
            options.pdf.write_bytes(pdf)
        except OSError as error:
            message = f"{options.pdf} cannot be written: {error.strerror}. Check the path."
            raise Refusal("pdf", message) from error
    print(json.dumps(outcome.as_json(), ensure_ascii=False) if options.json else _text(outcome))
    return 0 if outcome.passed else FAILED


def _text(outcome: Any) -> str:
    lines = table([[case.verdict, case.title] for case in outcome.cases], left_aligned=2)
    for case in outcome.cases:
        if case.error:
            lines.append(f"{case.title}: {case.error}")
        for figure in case.figures:
            if not figure.agrees:
                published, computed, tolerance = figure.printed
                lines.append(f"{case.title}, {figure.label}: {computed}, not {published} ± {tolerance}")
    return "\n".join([*map(str.rstrip, lines), "", outcome.summary])
