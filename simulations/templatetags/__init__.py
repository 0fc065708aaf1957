"""Template tags for background jobs."""
