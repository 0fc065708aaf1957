"""Scenarios and targets of a model budget."""
