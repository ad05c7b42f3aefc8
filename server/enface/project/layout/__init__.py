"""Recognising the layout of a project that has no settings."""
