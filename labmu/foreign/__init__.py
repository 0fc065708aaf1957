"""Importing budgets from other tools and from spreadsheets.

The importers take bytes, and return a document and notes. They do not use Django.
"""

from labmu.foreign.imported import Answers, Imported
from labmu.foreign.reader import read_budget, read_sources

__all__ = ["Answers", "Imported", "read_budget", "read_sources"]
