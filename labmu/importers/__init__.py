"""Importing budgets from other tools and from spreadsheets.

The importers take bytes, and return a document and notes. They do not use Django.
"""

from labmu.importers.imported import Answers, Imported
from labmu.importers.reader import read_budget, read_sources

__all__ = ["Answers", "Imported", "read_budget", "read_sources"]
