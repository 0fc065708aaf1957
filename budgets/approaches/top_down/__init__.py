"""Budgets from validation and quality-control data."""
