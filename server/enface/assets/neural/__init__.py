"""Choosing, downloading, converting and running a neural model."""
