"""Real processes, on real SQLite files and a private PostgreSQL."""

import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from budgets import migrations
from tests.backup.archives import RELEASED, manifest, rows
from tests.support.server import command, environment
from tests.support.services import Postgres, running

# Another connection commits a record after the first table has been read.
WHILE_THE_LAB_WORKS = """
from concurrent.futures import ThreadPoolExecutor
from labmu.cli.installation import set_up_django
set_up_django()
from budgets.models import Method
from labmu.audit import actor, trail
from labmu.backup import rows
dump, waiting = rows.dump, [Method(name="Meanwhile")]
def interrupted(model):
    yield from dump(model)
    if waiting:
        ThreadPoolExecutor().submit(trail.save, waiting.pop(), actor.COMMAND_LINE).result(20)
rows.dump = interrupted
"""
LATER_MIGRATION = """
from django.db import migrations, models
def fill(apps, editor):
    apps.get_model("budgets", "Method").objects.update(later=models.F("name"))
class Migration(migrations.Migration):
    dependencies = [("budgets", {last!r})]
    operations = [
        migrations.AddField("Method", "later", models.TextField(default=""), preserve_default=False),
        migrations.RunPython(fill),
    ]
"""


def succeeded(done):
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def command_after(prelude, home, *arguments, env=None):
    script = f"{prelude}\nfrom labmu.cli import main\nraise SystemExit(main())"
    options = {"env": environment(home, env), "capture_output": True, "text": True, "timeout": 120}
    return succeeded(subprocess.run([sys.executable, "-c", script, *arguments], **options))


def query(home, sql):
    with closing(sqlite3.connect(home / "labmu.sqlite3")) as database:
        return database.execute(sql).fetchall()


@pytest.fixture(scope="module")
def restored(tmp_path_factory):
    home = tmp_path_factory.mktemp("restored")
    succeeded(command(home, "restore", RELEASED))
    return home


@pytest.fixture
def home(restored, tmp_path):
    return Path(shutil.copytree(restored, tmp_path / "home"))


@pytest.fixture
def later_release(tmp_path):
    """A prelude that gives this release one more migration."""
    folder = Path(shutil.copytree(migrations.__path__[0], tmp_path / "later"))
    last = max(path.stem for path in folder.glob("0*.py"))
    (folder / "9999_later.py").write_text(LATER_MIGRATION.format(last=last))
    return (
        f"import sys; sys.path.append({str(tmp_path)!r})\n"
        "from labmu import settings; settings.MIGRATION_MODULES = {'budgets': 'later'}"
    )


def test_a_working_lab_moves_to_postgresql_and_back_unchanged(home, tmp_path):
    first, second, third = (tmp_path / f"{n}.zip" for n in range(3))
    command_after(WHILE_THE_LAB_WORKS, home, "backup", first)
    assert query(home, "SELECT count(*) FROM budgets_method WHERE name = 'Meanwhile'") == [(1,)]
    assert "Meanwhile" not in [row["name"] for row in rows(first, "budgets_method")]
    with running(Postgres) as postgres:
        env = {"DATABASE_URL": postgres.url}
        succeeded(command(tmp_path / "server", "restore", first, env=env))
        command_after(WHILE_THE_LAB_WORKS, tmp_path / "server", "backup", second, env=env)
    assert "before-restore" in succeeded(command(home, "restore", second, "--overwrite")).stdout
    succeeded(command(home, "backup", third))
    assert manifest(second)["database"] == "PostgreSQL"
    # Equal checksums: every row and file is the same, byte for byte.
    assert manifest(first)["tables"] == manifest(second)["tables"] == manifest(third)["tables"]


def test_an_embedded_database_is_backed_up_before_it_is_migrated(home, later_release):
    ids = query(home, "SELECT seq FROM sqlite_sequence WHERE name = 'budgets_method'")
    done = command_after(later_release, home, "audit", "verify")
    [archive] = (home / "backups").iterdir()
    assert str(archive) in done.stderr
    before = rows(archive, "budgets_method")
    assert "later" not in before[0]
    assert query(home, "SELECT later FROM budgets_method ORDER BY id") == [(row["name"],) for row in before]
    assert query(home, "SELECT seq FROM sqlite_sequence WHERE name = 'budgets_method'") == ids
    older = command(home, "token", "admin")
    assert (older.returncode, "A LabMU release newer than" in older.stderr) == (2, True)


def test_an_older_archive_is_loaded_as_it_was_and_then_migrated(tmp_path, later_release):
    command_after(later_release, tmp_path / "new", "restore", RELEASED)
    names = [(row["name"],) for row in rows(RELEASED, "budgets_method")]
    assert query(tmp_path / "new", "SELECT later FROM budgets_method ORDER BY id") == names


def test_backup_refuses_to_destroy_a_file_or_to_save_nothing(home, tmp_path):
    earlier = shutil.copy(RELEASED, tmp_path)
    for where, arguments, words in (
        (home, [earlier], "--overwrite"),
        (home, [home / "labmu.sqlite3", "--overwrite"], "not an archive"),
        (tmp_path / "mistyped", [tmp_path / "new.zip"], "holds no records"),
    ):
        done = command(where, "backup", *arguments)
        assert (done.returncode, words in done.stderr) == (2, True), done.stderr
