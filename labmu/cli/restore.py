"""`labmu restore FILE`: check a backup archive, and load it into this installation."""

import argparse
from pathlib import Path

from labmu.cli.audit import NOT_SOUND
from labmu.cli.installation import alone, set_up_django, unmigrated


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="an archive that labmu backup wrote")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--check", action="store_true", help="only check the archive")
    mode.add_argument("--overwrite", action="store_true", help="back up the records here, then replace them")


def run(options: argparse.Namespace) -> int:
    return _check(options.file) if options.check else _restore(options.file, options.overwrite)


def _check(path: Path) -> int:
    set_up_django()
    from labmu.backup.checking import checked

    with checked(path) as (_, manifest):
        print(f"The archive is complete: {manifest.summary}")
    return 0


def _restore(path: Path, overwrite: bool) -> int:
    with unmigrated(), alone():
        from labmu.backup.restoring import restore

        restored = restore(path, overwrite)
    if restored.replaced:
        print(f"The records that were here are in {restored.replaced}")
    print(f"Restored {restored.manifest.summary}")
    if restored.verdict.sound:
        print("The audit trail is sound.")
        return 0
    print("The records are restored, but their audit trail is NOT sound. For details: labmu audit verify")
    return NOT_SOUND
