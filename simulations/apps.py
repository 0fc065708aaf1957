"""The configuration of the jobs app."""

from django.apps import AppConfig


class SimulationsConfig(AppConfig):
    name = "simulations"

    def ready(self) -> None:
        from budgets.jobs import work_requested
        from simulations.queueing import accept

        work_requested.connect(accept)
