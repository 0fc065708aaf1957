"""Test reports for customers: their drafts, what they state, their review and their PDF."""
