"""A top-down budget's result as ready strings."""
