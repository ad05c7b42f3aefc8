"""Filling a project's store, and looking things up in it."""
