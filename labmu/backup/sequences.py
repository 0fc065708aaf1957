"""The highest id that each table has ever given, which outlasts the deletion of its row."""

from django.db import connection

_POSTGRESQL = """
    SELECT owner.relname, sequence.oid::regclass::text, coalesce(pg_sequence_last_value(sequence.oid), 0)
    FROM pg_class sequence
    JOIN pg_depend ON objid = sequence.oid AND classid = 'pg_class'::regclass AND deptype IN ('a', 'i')
    JOIN pg_class owner ON owner.oid = refobjid
    WHERE sequence.relkind = 'S' AND pg_table_is_visible(owner.oid) AND pg_has_role(owner.relowner, 'USAGE')
"""


def last_ids() -> dict[str, int]:
    with connection.cursor() as cursor:
        is_sqlite = connection.vendor == "sqlite"
        cursor.execute("SELECT name, seq FROM sqlite_sequence" if is_sqlite else _POSTGRESQL)
        return {row[0]: row[-1] for row in cursor.fetchall()}


def advance(wanted: dict[str, int]) -> None:
    """Make each table's next id higher than the given one. A sequence is never moved back."""
    now = last_ids()
    behind = {table: last for table, last in wanted.items() if last > now.get(table, 0)}
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            for table in behind.keys() & connection.introspection.table_names(cursor):
                cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
                cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, behind[table]])
        else:
            cursor.execute(_POSTGRESQL)
            for table, sequence, _ in cursor.fetchall():
                if table in behind:
                    cursor.execute("SELECT setval(%s, %s)", [sequence, behind[table]])
