"""`labmu health`, for a container's health check. It does not load the application."""

import argparse
import socket
from contextlib import closing
from http.client import HTTPConnection, HTTPException

from labmu.heartbeat import has_worker

UNWELL = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--port", type=int, default=8000, metavar="N", help="the server’s port; default 8000")
    which.add_argument(
        "--worker", action="store_true", help="check this computer’s worker instead of the server"
    )


def run(options: argparse.Namespace) -> int:
    well, words = _worker() if options.worker else _server(options.port)
    print(words)
    return 0 if well else UNWELL


def _worker() -> tuple[bool, str]:
    if has_worker(socket.gethostname()):
        return True, "A worker on this computer reaches the database and Redis."
    return False, "No worker on this computer reaches both the database and Redis. Look in its log."


def _server(port: int) -> tuple[bool, str]:
    try:
        with closing(HTTPConnection("127.0.0.1", port, timeout=15)) as server:
            server.request("GET", "/healthz")
            response = server.getresponse()
            return response.status == 200, response.read().decode(errors="replace")
    except (OSError, OverflowError, HTTPException) as error:
        return False, f"LabMU does not answer on port {port}: {error}"
