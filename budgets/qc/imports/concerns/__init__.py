"""Judging a mapping by the data, so that a wrong guess never stores wrong numbers without a question."""
