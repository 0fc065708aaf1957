"""`labmu evaluate FILE`: a budget from its document or another tool's file, with no database."""

import argparse
import json
from importlib import import_module
from pathlib import Path
from typing import Any

from labmu.cli import REFUSED
from labmu.cli.budget_text import budget_text
from labmu.cli.files import read_bytes
from labmu.cli.top_down_text import top_down_text
from labmu.importers import Answers, read_budget
from labmu.metrology import ModelDocument, TopDownDocument, evaluate
from labmu.refusal import Refusal
from labmu.tables import read_number


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        type=Path,
        metavar="FILE",
        help="a budget document, a Suncal or NIST file, or a spreadsheet budget",
    )
    parser.add_argument("--json", action="store_true", help="print the unrounded result as JSON")
    parser.add_argument(
        "--calculation", default="", help="which calculation of a Suncal project to read, by name or number"
    )
    parser.add_argument("--sheet", default="", help="which sheet of a workbook to read")
    parser.add_argument("--name", default="", help="the symbol of a spreadsheet budget's result")
    parser.add_argument("--value", help="its value")
    parser.add_argument("--unit", default="", help="its unit")


def run(options: argparse.Namespace) -> int:
    value = None if options.value is None else read_number(options.value)
    answers = Answers(options.calculation, options.sheet, options.name, value, options.unit)
    imported = read_budget(read_bytes(options.file), answers)
    document, notes = imported.document, imported.notes
    try:
        result, refusal = evaluate(document), None
    except Refusal as error:
        # Where only the simulation is refused, the GUM budget still stands. Otherwise this raises again.
        result, refusal = evaluate(document, simulate=False), error
    if options.json:
        remarks = ({"notes": notes} if notes else {}) | (refusal.as_json() if refusal else {})
        print(json.dumps(result.as_json() | remarks, ensure_ascii=False))
    else:
        print(_text(document, result), *(f"Note: {note}" for note in notes), sep="\n", flush=True)
        if refusal:
            raise refusal
    return REFUSED if refusal else 0


def _text(document: Any, result: Any) -> str:
    if isinstance(document, ModelDocument):
        return budget_text(document, result)
    if isinstance(document, TopDownDocument):
        return top_down_text(document, result)
    return import_module("budgets.reports.plain").plain_report(document, result)
