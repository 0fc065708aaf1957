"""The Django app, which asks for a check whenever new results are stored."""

from django.apps import AppConfig


class BudgetsConfig(AppConfig):
    name = "budgets"

    def ready(self) -> None:
        from budgets.register.checks import ask_for_checks
        from labmu.audit.signals import written

        written.connect(ask_for_checks)
