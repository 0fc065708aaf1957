"""Samples' results: their uncertainty, the specifications that judge them, and test reports."""
