"""Backup and restore: all records in one archive, which either database and every later release can load."""
