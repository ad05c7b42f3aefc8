"""The keystroke log, and its analysis."""
