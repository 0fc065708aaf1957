"""The records of the biological tests, one module for each."""

from budgets.models.assays import closed_bottle, dose_response, iso_8192, iso_19036, mpn, qualitative  # noqa: F401
