"""Matches from the memory, and the concordance."""
