"""Loading results from a LIMS by its own identifiers."""
