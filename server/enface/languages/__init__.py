"""All that is known of a language. Start at `language.py`; `words.py` holds for every language."""
