"""The translation memory: its store and its retrieval."""
