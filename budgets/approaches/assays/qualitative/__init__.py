"""Presence or absence methods."""
