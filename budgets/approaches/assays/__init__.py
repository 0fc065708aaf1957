"""Biological tests. Each declares its records, and its pages and routes follow from that."""
