"""The audit app's configuration, which installs the database triggers after migrations."""

from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate


class AuditConfig(AppConfig):
    name = "labmu.audit"

    def ready(self) -> None:
        pre_migrate.connect(_before_migrating, sender=self)
        post_migrate.connect(_after_migrating, sender=self)


def _before_migrating(using: str, plan: Any = None, **more: Any) -> None:
    from labmu.audit import triggers

    if plan:  # every command migrates as it starts, and must not leave a running server unguarded
        triggers.drop(using)


def _after_migrating(using: str, **more: Any) -> None:
    from labmu.audit import triggers

    triggers.install(using)
