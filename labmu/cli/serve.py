"""`labmu serve`: serve the pages and the API."""

import argparse
import errno
import logging
import signal
import socket
from contextlib import closing, nullcontext, suppress
from ipaddress import IPv4Address
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connection
from django.urls import get_resolver
from django.utils.module_loading import import_string
from waitress import create_server

from labmu import __version__
from labmu.cli.installation import open_installation
from labmu.refusal import Refusal

LOCAL = "127.0.0.1"
EVERYWHERE = "0.0.0.0"
_FORWARDED = {"x-forwarded-for", "x-forwarded-proto", "x-forwarded-host"}


# Saves that wait for the lock each hold a thread, and reads need others.
THREADS = 24


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="load a made-up laboratory, and print a login")
    parser.add_argument(
        "--port",
        type=int,
        default=8000,
        metavar="N",
        help="the port to listen on: default 8000; 0 for any free port",
    )
    parser.add_argument(
        "--host",
        default=LOCAL,
        metavar="ADDRESS",
        help=f"the address to listen on: default {LOCAL}; {EVERYWHERE} for every network",
    )
    parser.add_argument(
        "--behind-proxy",
        nargs="?",
        const=LOCAL,
        metavar="ADDRESS",
        help=f"trust X-Forwarded-For, -Proto and -Host from this address: default {LOCAL}; * for any",
    )


def run(options: argparse.Namespace) -> int:
    _check_address("host", options.host)
    if options.behind_proxy not in (None, "*"):
        _check_address("behind_proxy", options.behind_proxy)
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)
    # The port is taken first, so that a second start does not change the running demo's password.
    with suppress(KeyboardInterrupt), _listen(options.host, options.port) as listener:
        open_installation()
        if settings.SECURE_SSL_REDIRECT and not options.behind_proxy:  # every page would redirect to itself
            raise Refusal(
                "LABMU_URL", "An https address needs a proxy that does the TLS. Add --behind-proxy."
            )
        sign_in = import_string("budgets.demo.prepare_demo")() if options.demo else []
        _serve(listener, sign_in or _how_to_sign_in(listener), options.behind_proxy)
    return 0


def _check_address(field: str, text: str) -> None:
    try:
        IPv4Address(text)
    except ValueError as error:
        raise Refusal(field, f"“{text}” is not an IPv4 address, such as {LOCAL}.") from error


def _listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise Refusal("port", f"{port} is not a port. Choose one from 1024 to 65535.")
    try:
        return socket.create_server((host, port))
    except OSError as error:
        if error.errno == errno.EADDRNOTAVAIL:
            raise Refusal(
                "host",
                f"{host} is not an address of this computer. Give one of its addresses, or {EVERYWHERE}.",
            ) from error
        why = "is not allowed for this user" if isinstance(error, PermissionError) else "is already in use"
        raise Refusal("port", f"Port {port} {why}. Choose another with --port.") from error


def _serve(listener: socket.socket, sign_in: list[str], proxy: str | None) -> None:
    get_resolver().check()  # loads every view now, so that the first page is as quick as the rest
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # it warns whenever a request waits
    settings.ALLOWED_HOSTS.append(_own_address(listener))
    trust: dict[str, Any] = {"trusted_proxy": proxy, "trusted_proxy_headers": _FORWARDED} if proxy else {}
    server = create_server(
        get_wsgi_application(), sockets=[listener], threads=THREADS, ident="LabMU", **trust
    )
    worker = nullcontext() if settings.REDIS_URL else import_string("simulations.embedded.embedded_worker")()
    with worker, closing(server):
        address = f"LabMU {__version__} is at {_origin(listener)}/"
        if settings.PUBLIC_ORIGIN:
            address += f", and for its users at {settings.PUBLIC_ORIGIN}/"
        print(address, *sign_in, *_whereabouts(), "Stop with Ctrl-C.", sep="\n", flush=True)
        server.run()


def _own_address(listener: socket.socket) -> str:
    host = listener.getsockname()[0]
    return LOCAL if host == EVERYWHERE else host


def _origin(listener: socket.socket) -> str:
    return f"http://{_own_address(listener)}:{listener.getsockname()[1]}"


def _how_to_sign_in(listener: socket.socket) -> list[str]:
    from labmu.accounts.first_admin import set_up_path
    from labmu.accounts.users import active_admins

    if active_admins().exists():
        return ["Sign in with your user name and password."]
    return [
        "There is no admin yet. To become the first, open this link, which works once:",
        f"    {settings.PUBLIC_ORIGIN or _origin(listener)}{set_up_path()}",
        "or run: labmu adduser NAME --role admin",
    ]


def _whereabouts() -> list[str]:
    lines = [f"The records are in the {connection.display_name} database {connection.settings_dict['NAME']}"]
    if settings.REDIS_URL:
        lines.append("Simulations and reports need a worker: celery -A labmu worker")
    return lines
