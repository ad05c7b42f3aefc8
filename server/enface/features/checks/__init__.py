"""Checks of a translation, in the editor and in `enface check`."""
