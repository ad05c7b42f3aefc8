"""Which source text a piece of the translation belongs to."""
