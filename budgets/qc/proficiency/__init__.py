"""Proficiency tests: rounds and results."""
