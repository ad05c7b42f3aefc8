"""A block or a sentence, reduced to what alignment compares."""

import re
import unicodedata
from functools import cached_property, lru_cache
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

import regex

from enface.languages.sentences import CLOSING_MARKS, SPACED_STOPS, WIDE_STOPS
from enface.languages.stems import crude_stem
from enface.languages.words import is_alphabetic, weighted_length
from enface.priority import yield_to_keys
from enface.text.inline import PROTECTED_KINDS
from enface.text.tokens import tokenize

MARK = "mark"  # the kind of a note that `enface update` has left: it never has a counterpart

_READ_LIMIT = 3000  # characters; the start of a huge segment says enough about it
_INVARIANT_LENGTH = 20  # a long address is no long sentence
_SHORTEST_SENTENCE = 9
_MOST_REPEATS = 4
_TELLING_MARKS = {
    "?": "?",
    "？": "?",
    "!": "!",
    "！": "!",
    "(": "(",
    "（": "(",
    "%": "%",
    "**": "**",
}
_ENDINGS = {
    **dict.fromkeys(WIDE_STOPS + SPACED_STOPS, "."),
    **dict.fromkeys("?？؟⁇", "?"),
    **dict.fromkeys(":：", ":"),
    **dict.fromkeys(";；,，、", ";"),
}
_CLOSERS = f" \t\u00a0\u202f{CLOSING_MARKS}*_"
# Text is cut where no token can go on, so that each chunk is tokenized only the first time.
_CHUNK = re.compile(
    r"(?:[^\s`<{\]\d\u3000-\u9fff]++|\d(?:[ \u00a0\u202f](?=\d{3}(?!\d)))?"
    r"|`{1,4}+[^`]{1,400}+`++|<[^<>]{1,600}+>|\{\{[^{}]{1,200}+\}\}"
    r"|\]\([^()]{1,400}+\)|\]\[[^\[\]]{1,200}+\]|[`<{\]])++|\S"
)
_NEEDS_CHUNKING = re.compile(r"[`<{\]\u3000-\u9fff]|\d\s\d\d\d")
_INVARIANT = re.compile(
    r"`[^`]{1,400}+`|\]\([^\s)]{1,2000}+\)|<[A-Za-z][^<>]{0,600}+>|://[!-~]{1,2000}+|\{\{[^{}]{1,200}+"
)
_LATIN_WORD = re.compile(r"([a-zA-Zà-öø-ÿ]+)[.,:;]?")
_CODE = re.compile(r"(`[^`\n]{1,400}`)[.,:;]?")
_LANDMARK = regex.compile(r"#[\w-]{4,}|[^\W\u3000-\u9fff]{4,}|\d{2,}")


class Word(NamedTuple):
    key: str
    kind: str  # word, name, character, mark or invariant


class Segment:
    """Features are worked out when first needed, since most segments are never compared."""

    length: float
    ending: str  # . ? : ; or nothing
    words: list[Word]
    keys: list[str]
    key_set: set[str]

    def __init__(self, text: str, kind: str = "", raw: str = "", partial: bool = False) -> None:
        self.text = text
        self.kind = kind  # of a block; empty for a sentence
        self.raw = raw or text
        self.partial = partial  # still being typed, so perhaps only the start of a translation

    if not TYPE_CHECKING:  # to a checker, this would make every name an attribute

        def __getattr__(self, name: str) -> object:
            yield_to_keys()
            if name in ("length", "ending"):
                self._measure()
            elif name in ("words", "keys", "key_set"):
                self._read()
            return object.__getattribute__(self, name)

    def _measure(self) -> None:
        text = self.text[:_READ_LIMIT]
        share = len(text) / len(self.text) if text else 1.0
        length = weighted_length(unicodedata.normalize("NFC", text))
        for piece in _INVARIANT.findall(text):
            length -= max(0, len(piece) - _INVARIANT_LENGTH)
        self.length = length / share
        self.ending = _ENDINGS.get(self.text.rstrip(_CLOSERS)[-1:], "")

    def _read(self) -> None:
        text = unicodedata.normalize("NFC", self.text[:_READ_LIMIT])
        words = list(_words_in(text))
        if words and words[0].kind == "name" and text[0].isupper():
            words[0] = Word(words[0].key, "word")
        if self.partial and words and is_alphabetic(text[-1]):
            key, kind = words[-1]
            if kind in ("word", "name") and len(key) < 5:
                words.pop()  # half a word would pass for a short one
        self.words, self.keys = words, [key for key, _ in words]
        self.key_set = set(self.keys)

    @property
    def is_stray(self) -> bool:
        """Like a caption, a page number or a credit, which often have no counterpart."""
        return not self.ending or self.length < _SHORTEST_SENTENCE

    @cached_property
    def places(self) -> dict[str, list[int]]:
        """Of each key, the first few."""
        places: dict[str, list[int]] = {}
        for place, key in enumerate(self.keys):
            if key not in places:
                places[key] = [place]
            elif len(places[key]) < _MOST_REPEATS:
                places[key].append(place)
        return places

    @cached_property
    def landmarks(self) -> set[str]:
        """Cheap keys by which a counterpart can be found anywhere in the other document."""
        return {self.raw, *map(_landmark, _LANDMARK.findall(self.raw, 0, _READ_LIMIT))}


@lru_cache(maxsize=1 << 16)
def _landmark(found: str) -> str:
    return found if found[0] == "#" else crude_stem(found)


@lru_cache(maxsize=2048)  # a sentence is aligned again at each commit that touches its block
def _words_in(text: str) -> tuple[Word, ...]:
    chunks = _CHUNK.findall(text) if _NEEDS_CHUNKING.search(text) else text.split()
    return tuple(chain.from_iterable(map(_words_of, chunks)))


@lru_cache(maxsize=1 << 16)
def _words_of(chunk: str) -> tuple[Word, ...]:
    if plain := _LATIN_WORD.fullmatch(chunk):
        return (Word(crude_stem(plain[1]), "name" if chunk[0].isupper() else "word"),)
    if code := _CODE.fullmatch(chunk):
        return (Word(code[1], "invariant"),)
    words = []
    for key, kind, _, _ in tokenize(chunk):
        if kind in PROTECTED_KINDS:
            words.append(Word(key, "invariant"))
        elif kind == "number":
            words.append(Word("".join(str(int(c)) for c in key if c.isdecimal()), "invariant"))
        elif kind != "mark":
            words.append(Word(crude_stem(key), "name" if key[0].isupper() else kind))
        elif key in _TELLING_MARKS:
            words.append(Word(_TELLING_MARKS[key], kind))
    return tuple(word for word in words if word.key)
