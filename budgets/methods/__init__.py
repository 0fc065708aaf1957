"""Methods, and the work on all analytes of a method together."""
