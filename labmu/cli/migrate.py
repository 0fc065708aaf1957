"""`labmu migrate`: create the database, or upgrade it to this version."""

import argparse

from labmu.cli.installation import open_installation


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """This command has no arguments."""


def run(options: argparse.Namespace) -> int:
    open_installation()
    print("The database is up to date.")
    return 0
