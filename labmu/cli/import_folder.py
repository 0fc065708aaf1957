"""`labmu import`: take the new exports in a folder into a method. A scheduler can run it."""

import argparse
import time
from importlib import import_module
from pathlib import Path

from labmu.cli.installation import open_installation
from labmu.refusal import Refusal
from labmu.tables import MAX_BYTES

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
NEEDS_A_DECISION = 1
_SETTLING_SECONDS = 2


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="FOLDER", type=Path, help="its files are read, and never changed")
    parser.add_argument(
        "--method", required=True, help="the name or the LIMS code of a method that has a plan"
    )
    parser.add_argument("--matrix", help="the method’s matrix, if several plans have that name or code")


def run(options: argparse.Namespace) -> int:
    files = _finished_files(options.folder)
    open_installation()
    from labmu.audit.actor import COMMAND_LINE

    inbox = import_module("budgets.methods.set_up.inbox")
    status = 0
    inbox.plan_called(options.method, options.matrix)
    for path in files:
        try:
            if path.stat().st_size > MAX_BYTES:
                raise Refusal("", f"It is over {MAX_BYTES // 2**20} MB. Export a shorter period.")
            plan = inbox.plan_called(options.method, options.matrix)  # as the file before has left it
            name = path.name.encode(errors="replace").decode()
            file, is_new = inbox.take_file(plan, name, path.read_bytes(), COMMAND_LINE)
        except (OSError, Refusal) as error:
            print(f"{path.name}: not read. {error}")
            status = NEEDS_A_DECISION
            continue
        if is_new or file.state == "waiting":
            print(f"{path.name}: {file.get_state_display().lower()}. {file.message.rstrip('.')}.")
            status = NEEDS_A_DECISION if file.state == "waiting" else status
    return status


def _finished_files(folder: Path) -> list[Path]:
    """Oldest first. One that an instrument is still writing is left for the next run."""
    try:
        paths = [
            p
            for p in folder.iterdir()
            if p.suffix.lower() in SUFFIXES and p.name[0] not in ".~" and p.is_file()
        ]
        before = {path: path.stat() for path in paths}
        if any(abs(time.time() - each.st_mtime) < 30 for each in before.values()):
            time.sleep(_SETTLING_SECONDS)
        still = [
            p
            for p in paths
            if p.exists() and (p.stat().st_size, p.stat().st_mtime) == (before[p].st_size, before[p].st_mtime)
        ]
    except OSError as error:
        raise Refusal("folder", f"“{folder}” cannot be read: {error.strerror}. Check the path.") from None
    return sorted(still, key=lambda path: (before[path].st_mtime, path.name))
