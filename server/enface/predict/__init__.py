"""Completion: candidates, their probabilities, and what to show."""
