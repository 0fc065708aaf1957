"""The REST API for background jobs."""
