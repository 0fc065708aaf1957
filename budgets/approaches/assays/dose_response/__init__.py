"""Toxicity tests that give LCx, ECx or ICx."""
