"""The PostgreSQL triggers that protect the audit trail and sealed records."""

from django.db.backends.utils import CursorWrapper

from labmu.audit.triggers.guard import PREFIX, Guard

# pg_trigger.tgtype is a sum of flags: ROW 1, BEFORE 2, DELETE 8, UPDATE 16, TRUNCATE 32.
_KINDS = {1 + 2 + 8 + 16, 2 + 32}


def install(cursor: CursorWrapper, guard: Guard) -> None:
    name, table = PREFIX + guard.table, guard.table
    cursor.execute(f'DROP FUNCTION IF EXISTS "{name}"() CASCADE')
    cursor.execute(f'CREATE FUNCTION "{name}"() RETURNS trigger LANGUAGE plpgsql AS $${_body(guard)}$$')
    for trigger, events, each in (("rows", "UPDATE OR DELETE", "ROW"), ("table", "TRUNCATE", "STATEMENT")):
        cursor.execute(f'DROP TRIGGER IF EXISTS {PREFIX}{trigger} ON "{table}"')
        cursor.execute(
            f'CREATE TRIGGER {PREFIX}{trigger} BEFORE {events} ON "{table}" '
            f'FOR EACH {each} EXECUTE FUNCTION "{name}"()'
        )


def is_installed(cursor: CursorWrapper, guard: Guard) -> bool:
    cursor.execute(
        "SELECT tgtype FROM pg_trigger JOIN pg_proc ON pg_proc.oid = tgfoid WHERE tgrelid = to_regclass(%s) "
        "AND tgenabled IN ('O', 'A') AND tgqual IS NULL AND tgattr::text = '' AND prosrc = %s",
        [guard.table, _body(guard)],
    )
    return {kind for (kind,) in cursor.fetchall()} >= _KINDS


def drop(cursor: CursorWrapper) -> None:
    cursor.execute(
        "SELECT proname FROM pg_proc WHERE starts_with(proname, %s) AND pg_function_is_visible(oid)", [PREFIX]
    )
    for (name,) in cursor.fetchall():
        cursor.execute(f'DROP FUNCTION "{name}"() CASCADE')


def _body(guard: Guard) -> str:
    refuse = f"RAISE integrity_constraint_violation USING MESSAGE = '{guard.message}';"
    return (
        f"BEGIN IF TG_OP <> 'UPDATE' THEN {refuse if guard.sealed else 'RETURN OLD;'} END IF; "
        f"IF {guard.forbidden_update('IS DISTINCT FROM')} THEN {refuse} END IF; RETURN NEW; END"
    )
