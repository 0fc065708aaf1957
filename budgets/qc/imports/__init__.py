"""Importing tables, for pages and API alike. Each import is planned first, and stored only afterwards."""
