"""Word alignment, lexicon, phrase table and n-gram model."""
