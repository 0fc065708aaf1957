"""Template tags. Django looks for them here, so they stand apart from their features."""
