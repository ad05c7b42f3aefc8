"""Decoding, tokens, sentences, placeholders and positions."""
