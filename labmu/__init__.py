"""LabMU's platform. Importing it loads neither Django nor Celery, so `labmu evaluate` starts fast."""

__version__ = "0.2.0.dev0"
