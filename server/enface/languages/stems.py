"""The part of a word that its inflections share."""

import threading
from collections.abc import Callable
from functools import cache, lru_cache

import Stemmer

from enface.languages.tags import primary

_SHORTEST_STEM = 4
_LONGEST_STEM = 7


@cache
def stemmer(language: str) -> Callable[[str], str]:
    """Snowball's stemmer, or for a language that it lacks, the word without its last letters.

    It ignores case, and any thread may call it.
    """
    try:
        snowball = Stemmer.Stemmer({"nb": "no", "nn": "no"}.get(tag := primary(language), tag), 0)
    except KeyError:
        return lambda word: word.casefold()[
            : min(max(len(word) - 2, _SHORTEST_STEM), _LONGEST_STEM)
        ]
    lock = threading.Lock()

    @lru_cache(maxsize=1 << 16)
    def stem(word: str) -> str:
        with lock:  # Snowball works in a buffer of its own
            return str(snowball.stemWord(word.lower().replace("’", "'")))

    return stem
