"""Fragments in a project's documents."""
