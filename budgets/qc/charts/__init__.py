"""Control charts to work by: fixed limits, the rules that mark a run, and what was done about it."""
