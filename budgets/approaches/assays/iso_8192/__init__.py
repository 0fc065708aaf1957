"""The respiration inhibition test (ISO 8192)."""
