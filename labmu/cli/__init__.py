"""The `labmu` command.

A subcommand is a module with `add_arguments(parser)` and `run(options) -> int`. Only the one that is
asked for is imported, so a calculation never pays for Django.
"""

import argparse
import io
import json
import sys
from collections.abc import Sequence
from importlib import import_module

from labmu import __version__
from labmu.refusal import Refusal

REFUSED = 2

COMMANDS = {
    "serve": ("labmu.cli.serve", "Serve the pages and the API"),
    "migrate": ("labmu.cli.migrate", "Create the database, or upgrade it to this version"),
    "health": ("labmu.cli.health", "Check that the server or the worker on this computer is working"),
    "adduser": ("labmu.cli.adduser", "Add a user"),
    "token": ("labmu.cli.token", "Print a new API token for a user"),
    "import": ("labmu.cli.import_folder", "Take the new exports in a folder into a method"),
    "audit": ("labmu.cli.audit", "Verify or export the audit trail"),
    "backup": ("labmu.cli.backup", "Write all records to one archive"),
    "restore": ("labmu.cli.restore", "Check an archive, and load it into this installation"),
    "selftest": ("labmu.cli.selftest", "Recompute every published example on this installation"),
    "evaluate": ("labmu.cli.evaluate", "Evaluate a budget document or another tool's file, with no database"),
    "verify": ("labmu.cli.verify", "Recompute a report from the document inside it"),
    "read": ("labmu.cli.read", "Print a table as the importer reads it"),
}


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    _write_utf8()
    options = _parser(chosen=arguments[0] if arguments else None).parse_args(arguments)
    try:
        return options.run(options)
    except Refusal as refusal:
        if getattr(options, "json", False):
            print(json.dumps(refusal.as_json(), ensure_ascii=False))
        else:
            print(refusal, file=sys.stderr)
        return REFUSED


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="labmu", description="Measurement-uncertainty records")
    parser.add_argument("--version", action="version", version=f"LabMU {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, (module_name, summary) in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if name == chosen:
            module = import_module(module_name)
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser


def _write_utf8() -> None:
    """Make the output UTF-8. A Windows pipe defaults to a code page that has no ν or ρ."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
