"""Changes by SQL are refused by the database and, with its triggers out of the way, found."""

import copy
import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.management import call_command
from django.db import IntegrityError, connection, migrations, models, transaction
from django.db.migrations.executor import MigrationExecutor

from budgets.models import Method, Revision
from labmu.audit import chain, trail, triggers
from labmu.audit.fields import to_json
from labmu.audit.models import Entry, Tip
from labmu.audit.verification import verify
from labmu.refusal import Refusal

LAST = "id = (SELECT max(id) FROM audit_entry)"
FORBIDDEN = {
    "UPDATE audit_entry SET username = 'other' WHERE id = 2": "Entry 2 was altered",
    "UPDATE audit_entry SET at = '2020-01-01 00:00:00' WHERE id = 2": "Entry 2 was altered",
    f"UPDATE audit_entry SET changes = 'no JSON' WHERE {LAST}": "was altered",
    "DELETE FROM audit_entry WHERE id = 2": "Entry 2 was removed",
    f"DELETE FROM audit_entry WHERE {LAST}": "removed from the end",
    "DELETE FROM audit_entry": "Entries 1 to",
    "UPDATE budgets_revision SET result = '{\"U\":0.01}'": "changed outside LabMU: result",
    "UPDATE budgets_revision SET approved_at = NULL": "changed outside LabMU: approved at",
    "UPDATE budgets_revision SET created_at = '2020-01-01 00:00:00'": "changed outside LabMU: created at",
    "UPDATE budgets_justification SET text = 'Other'": "changed outside LabMU: text",
    "UPDATE budgets_issuedreport SET pdf = 'other'": "changed outside LabMU: PDF",
    "DELETE FROM budgets_issuedreport": "was removed outside LabMU",
}
POSSIBLE = {
    "UPDATE budgets_revision SET state = 'withdrawn'": "changed outside LabMU: state",
    "UPDATE budgets_revision SET comment = 'Late'": "changed outside LabMU: why",
    "INSERT INTO budgets_justification (created_at, updated_at, revision_id, code, text, author_name) "
    "SELECT created_at, updated_at, revision_id, 'b', text, 'other' FROM budgets_justification": "inserted",
    "UPDATE budgets_measurement SET value = 1.6 WHERE value = 1.5": "changed outside LabMU: value",
    "UPDATE budgets_measurement SET exclusion_reason = 'High' WHERE value = 4": "excluded because",
    "DELETE FROM budgets_measurement WHERE value = 5.25": "was removed outside LabMU",
}


def sql(statement):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement)


def found(**options):
    return " ".join(problem["message"] for problem in verify(**options).problems)


def test_what_labmu_wrote_is_sound(revision, series):
    verdict = verify(expect=Entry.objects.get(id=3).hash.upper())
    assert verdict.problems == []
    assert (verdict.head, verdict.entries) == (chain.head(), chain.head().number)


@pytest.mark.parametrize("statement", FORBIDDEN)
def test_refused_and_without_triggers_found(revision, statement):
    with pytest.raises(IntegrityError, match="LabMU refuses"):
        sql(statement)
    with triggers.lifted():
        sql(statement)
    assert FORBIDDEN[statement] in found()


@pytest.mark.parametrize("statement", POSSIBLE)
def test_what_no_trigger_can_tell_from_labmu_is_found(revision, series, statement):
    sql(statement)
    assert POSSIBLE[statement] in found()


def test_each_databases_own_ways_round_a_delete_trigger_are_refused(transactional_db, revision):
    statements = ["TRUNCATE audit_entry", "TRUNCATE budgets_issuedreport", "TRUNCATE budgets_budget CASCADE"]
    if connection.vendor == "sqlite":
        columns = "created_at, updated_at, revision_id, filename, pdf, sha256"
        second = Revision.objects.get()
        second.pk, second.approved_at, second.state = None, None, "returned"
        Revision.objects.bulk_create([second])
        statements = [
            "REPLACE INTO audit_entry SELECT * FROM audit_entry",
            f"REPLACE INTO budgets_issuedreport ({columns}) SELECT {columns} FROM budgets_issuedreport",
            "UPDATE OR REPLACE budgets_revision SET approved_at = '2026-01-01' WHERE approved_at IS NULL",
        ]
    for statement in statements:
        with pytest.raises(IntegrityError, match="LabMU refuses"):
            sql(statement)


def test_a_damaged_row_is_a_finding(revision, series):
    if connection.vendor == "sqlite":
        with triggers.lifted():
            sql("UPDATE audit_entry SET at = '2026-13-45 99:00:00' WHERE id = 2")
            sql("UPDATE audit_entry SET label = CAST(x'ff' AS TEXT) WHERE id = 4")
    else:
        with triggers.lifted():
            sql("UPDATE audit_entry SET at = 'infinity' WHERE id IN (2, 4)")
    assert [p["message"][:19] for p in verify().problems] == ["Entry 2 was altered", "Entry 4 was altered"]


def test_a_forged_or_removed_end_stays_in_evidence_when_work_goes_on(by):
    forged = copy.copy(Entry.objects.first())
    forged.id, forged.previous_hash = forged.id + 1, forged.hash
    forged.hash = chain.digest(chain.canonical(vars(forged), to_json(forged.changes)))
    forged.save(force_insert=True)
    assert "added outside LabMU" in found()
    trail.save(Method(name="First"), by)
    assert "does not follow" in found()
    with triggers.lifted():
        sql(f"DELETE FROM audit_entry WHERE id >= {forged.id}")
    trail.save(Method(name="Second"), by)
    assert "were removed" in found()


def test_only_a_noted_head_shows_an_end_cut_off_with_its_traces(by):
    trail.save(Method(name="First"), by)
    noted = chain.head()
    with triggers.lifted():
        sql(f"DELETE FROM audit_entry WHERE {LAST}")
    Tip.objects.update(**chain.head()._asdict())
    assert verify().sound
    assert "removed or rewritten" in found(expect=noted.hash)


def test_a_later_correction_does_not_cover_a_change(series, by):
    sql("UPDATE budgets_measurement SET value = 9 WHERE value = 1.5")
    measurement = series.measurements.get(value=9)
    measurement.value = 9.1
    trail.save(measurement, by, "Misread")
    assert "changed outside LabMU before entry" in found()


def test_the_trail_refuses_before_the_database_does(revision, by):
    with pytest.raises(Refusal, match="controlled records"):
        trail.delete(revision.report, by)
    revision.document = {"u": 2}
    with pytest.raises(Refusal, match="cannot be changed"):
        trail.save(revision, by)


def test_missing_triggers_are_found(db):
    triggers.drop()
    assert "audit_entry is missing" in found()


def test_a_migration_may_rebuild_and_rewrite_a_table_and_leaves_it_guarded(transactional_db, by, monkeypatch):
    later = migrations.Migration("0002_later", "audit")
    later.operations = [
        migrations.AddField("entry", "extra", models.IntegerField(default=0)),
        migrations.RunSQL("UPDATE audit_entry SET extra = 1"),
        migrations.RemoveField("entry", "extra"),
    ]
    monkeypatch.setattr(MigrationExecutor, "migration_plan", lambda *args, **more: [(later, False)])

    def migrate(executor, *args, **more):
        with connection.schema_editor() as editor:
            return later.apply(executor.loader.project_state(), editor)

    monkeypatch.setattr(MigrationExecutor, "migrate", migrate)
    call_command("migrate", verbosity=0)
    assert verify().sound
    with pytest.raises(IntegrityError):
        sql("DELETE FROM audit_entry")


def test_the_chain_survives_a_dump_that_any_database_can_load(series, by, tmp_path, settings):
    dump = tmp_path / "trail.json"
    call_command("dumpdata", "audit", output=str(dump))
    with triggers.lifted():
        sql("DELETE FROM audit_entry")
        call_command("loaddata", str(dump), verbosity=0)
    settings.TIME_ZONE = "Asia/Kathmandu"
    trail.save(Method(name="Afterwards"), by)
    assert found() == ""
    assert len(json.loads(dump.read_text(encoding="utf-8"))) == chain.head().number  # the tip, less the new


@pytest.mark.postgresql_only  # tests/audit/test_command.py does this on a SQLite file
def test_many_writers_make_one_chain_without_gaps(transactional_db, series, by):
    before = chain.head().number

    def write(writer):
        try:
            for turn in range(10):
                with transaction.atomic():
                    trail.save(Method(name=f"Method {writer}.{turn}"), by)
                    transaction.set_rollback(turn == 3)
            return verify().problems
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(write, range(6))) == [[]] * 6
    assert chain.head().number == Entry.objects.count() == before + 6 * 9
