"""`labmu audit`: verify or export the audit trail."""

import argparse
import json
import sys

from labmu.cli.installation import open_installation

NOT_SOUND = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(metavar="ACTION", required=True)
    verify = actions.add_parser("verify", help="check the trail, sealed records and raw data")
    verify.add_argument("--json", action="store_true", help="print the verdict as JSON")
    verify.add_argument(
        "--expect",
        metavar="HASH",
        default="",
        help="a hash that you noted earlier; the trail must still contain it",
    )
    verify.set_defaults(action=_verify)
    export = actions.add_parser("export", help="print the whole trail")
    export.add_argument("--format", choices=("jsonl", "csv"), default="jsonl", help="jsonl unless given")
    export.set_defaults(action=_export)


def run(options: argparse.Namespace) -> int:
    open_installation(as_found=True)
    return int(options.action(options))


def _verify(options: argparse.Namespace) -> int:
    from labmu.audit.verification import verify

    verdict = verify(options.expect)
    if options.json:
        print(json.dumps(verdict.as_json(), ensure_ascii=False))
    else:
        print("The audit trail is sound." if verdict.sound else "The audit trail is NOT sound.")
        for problem in verdict.problems:
            print(f"- {problem['message']}")
        if unlisted := verdict.problem_count - len(verdict.problems):
            print(f"- and {unlisted:,} more")
        print(f"Checked: {verdict.entries:,} entries and {verdict.records:,} records.")
        print(f"Head: entry {verdict.head.number}, hash {verdict.head.hash}")
    return 0 if verdict.sound else NOT_SOUND


def _export(options: argparse.Namespace) -> int:
    from labmu.audit.export import FORMATS
    from labmu.audit.models import Entry

    chunks, _ = FORMATS[options.format]
    sys.stdout.buffer.writelines(chunks(Entry.objects.all()))
    return 0
