"""Judging a mapping by the data, so that no guess stores the wrong numbers in silence.

`finding` calls the checks. Each of them gives a `Concern`, which the page asks about and the API refuses.
"""
