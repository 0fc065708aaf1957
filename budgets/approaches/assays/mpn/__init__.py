"""Most probable number methods."""
