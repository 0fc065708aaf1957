"""Biological tests, from their raw readings to the reported result. `approaches` lists them."""
