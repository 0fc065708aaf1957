"""`labmu backup FILE`: write all records to one archive."""

import argparse
import os
from pathlib import Path
from zipfile import is_zipfile

from django.db import connection

from labmu.cli.installation import unmigrated
from labmu.refusal import Refusal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the archive to write, such as labmu.zip")
    parser.add_argument("--overwrite", action="store_true", help="replace an earlier archive of that name")


def run(options: argparse.Namespace) -> int:
    path = options.file
    if os.path.exists(path):
        if not (path.is_file() and is_zipfile(path)):
            raise Refusal("file", f"{path} exists, and is not an archive. Give the name of a new file.")
        if not options.overwrite:
            raise Refusal("file", f"{path} exists. Choose another name, or add --overwrite to replace it.")
    with unmigrated():
        from labmu.backup.schema import holds_records
        from labmu.backup.writing import back_up

        if not holds_records():  # a scheduled backup of the wrong folder must not look like a success
            raise Refusal(
                "",
                f"The database {connection.settings_dict['NAME']} holds no records to back up. "
                "Check LABMU_HOME and DATABASE_URL.",
            )
        print(f"Wrote {path}: {back_up(path).summary}")
    return 0
