"""A description of the changes that each protected table refuses, for either database."""

from dataclasses import dataclass

from django.apps import apps
from django.db import models

from labmu.audit.models import Entry

PREFIX = "labmu_guard_"


@dataclass(frozen=True)
class Guard:
    """What a table's triggers refuse."""

    model: type[models.Model]
    sealed: bool
    write_once: tuple[str, ...] = ()
    append_only: bool = False

    @property
    def table(self) -> str:
        return self.model._meta.db_table

    @property
    def message(self) -> str:
        return (
            f"LabMU refuses this: {self.table} holds controlled records, which cannot be changed or deleted"
        )

    def forbidden_update(self, differs: str) -> str:
        """A condition on OLD and NEW. `differs` is the database's comparison that copes with NULL."""
        if self.append_only:
            return "1 = 1"
        conditions = []
        for field in self.model._meta.concrete_fields:
            if field.primary_key or field.name in self.write_once:
                old, new = f'OLD."{field.column}"', f'NEW."{field.column}"'
                is_text = field.get_internal_type() in ("CharField", "TextField", "BinaryField")
                filled = f"length({old}) > 0" if is_text else f"{old} IS NOT NULL"
                conditions.append(f"({filled} AND {new} {differs} {old})")
        return " OR ".join(conditions)


def guards() -> list[Guard]:
    records = [Guard(m, getattr(m, "SEALED", False), getattr(m, "WRITE_ONCE", ())) for m in apps.get_models()]
    return [Guard(Entry, sealed=True, append_only=True), *(g for g in records if g.sealed or g.write_once)]
