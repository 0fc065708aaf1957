"""Microbial counts on the log₁₀ scale (ISO 19036:2019)."""
