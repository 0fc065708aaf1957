"""Budgets from an equation and the uncertainty of each input (GUM)."""
