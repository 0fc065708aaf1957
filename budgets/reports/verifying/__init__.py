"""Recomputing a report from what is attached to it. No database, and no Django."""
