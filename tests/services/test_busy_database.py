"""While another writer holds SQLite, reading goes on, and a save is told to try again."""

import sqlite3
from contextlib import closing
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import pytest

from tests.support.server import running_server


def test_reads_answer_and_a_save_gets_503(tmp_path):
    with (
        running_server(tmp_path) as server,
        closing(sqlite3.connect(tmp_path / "labmu.sqlite3", timeout=30)) as other,
    ):
        api = server.api()
        other.execute("BEGIN IMMEDIATE")
        assert api("methods/")["count"] == 0
        assert (
            api("uncertainty/", {"results": [{"method": "X", "value": 1}]})["results"][0]["status"]
            == "unknown-method"
        )
        headers = api.headers | {"Content-Type": "application/json"}
        with pytest.raises(HTTPError) as busy:
            urlopen(Request(f"{server.url.rstrip('/')}/api/v1/methods/", b'{"name": "Lead"}', headers))
        with busy.value as answer:
            assert (answer.code, answer.headers["Retry-After"], b"Try again" in answer.read()) == (
                503,
                "5",
                True,
            )
        other.rollback()
        assert api("methods/", {"name": "Lead"})["name"] == "Lead"
