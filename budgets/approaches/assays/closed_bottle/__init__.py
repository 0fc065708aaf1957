"""The closed bottle test of biodegradability (OECD 301 D)."""
