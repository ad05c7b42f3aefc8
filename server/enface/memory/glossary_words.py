"""The words of a term or a sentence, as the glossary compares them."""

import re
import unicodedata
from functools import lru_cache

from enface.languages.language import Language
from enface.languages.words import KATAKANA, is_alphanumeric
from enface.spans import Span
from enface.text.inline import COMMON, Syntax
from enface.text.tokens import Token, tokenize

Spelling = tuple[str, ...]

_HYPHENS = frozenset("-‐‑\u00ad")
_PASSED_OVER = frozenset({"*", "**", "_", "__", "[", "\n", "・"})
_LONGEST_ACRONYM = 4
# Code that has no backticks: an element's content, a file name, a path, a call.
_CODE_ELEMENT = re.compile(r"<(code|kbd|samp|pre|tt)\b[^<>]{0,200}>.{0,400}?</\1>", re.DOTALL)
_CHUNK = re.compile(r"(?:[\w@~./\\]|-(?![A-Z][a-z]+\b(?![./]\w)))+(?:\(\))?", re.ASCII)
_ADDRESS = re.compile(r"\w\.[a-z]{2}|\w\.[a-z]$|^[.~]*[/\\]\w|\w/$|\w\\\w|\w\(\)|^[.@]\w", re.ASCII)
_QUALIFIER = re.compile(r"(?<=\S) +\([^()]*\)$|^to (?=\w+$)")
_SHORTEST_KATAKANA = 3


class GlossarySentence:
    def __init__(self, text: str, syntax: Syntax = COMMON) -> None:
        self.text = text
        self.tokens = [
            token for token in tokenize(text, syntax) if not _is_passed_over(token, text)
        ]
        self.words = [unicodedata.normalize("NFC", t.text).replace("’", "'") for t in self.tokens]

    def span(self, first: int, last: int) -> Span:
        return Span(self.tokens[first].start, self.tokens[last].end)

    def is_prose(self, first: int, last: int) -> bool:
        """Whether these tokens may be a term: they are no part of code, nor of a longer word."""
        if any(token.kind in ("code", "url") for token in self.tokens[first : last + 1]):
            return False
        span = self.span(first, last)
        # A term may hold all of a piece of code, as in "Node.js runtime", but never cut one.
        if not _within_code(self.text).isdisjoint(span):
            return False
        return not _cuts_katakana(self.text, span)


def spellings(term: str, language: Language) -> list[Spelling]:
    """As it is listed, then without "to" or "(verb)", without hyphens, and conjugated."""
    texts = [term, bare := _QUALIFIER.sub("", term)]
    if not _HYPHENS.isdisjoint(bare):
        texts.append("".join(letter for letter in bare if letter not in _HYPHENS))
    texts += (form for rule in language.conjugation for form in rule.applied(bare))
    found = (
        tuple(
            w if is_acronym(w) else language.casing.lower(w) for w in GlossarySentence(text).words
        )
        for text in dict.fromkeys(texts)
    )
    return [words for words in dict.fromkeys(found) if words]


def is_acronym(word: str) -> bool:
    return 1 < len(word) <= _LONGEST_ACRONYM and word.isupper()


def _is_passed_over(token: Token, text: str) -> bool:
    if token.text in _HYPHENS:
        return is_alphanumeric(text[token.start - 1 : token.start])
    return token.text in _PASSED_OVER or token.kind == "link"


@lru_cache(maxsize=16)
def _within_code(text: str) -> set[int]:
    """The offsets that have the same piece of code on both sides."""
    spans = [Span(*match.span()) for match in _CODE_ELEMENT.finditer(text)]
    for match in _CHUNK.finditer(text):
        chunk = match[0].rstrip(".")
        # After a tag or a letter with an accent, a slash or a dot opens nothing.
        opens = not text[match.start() - 1 : match.start()].strip(" ([\"'«“")
        if _ADDRESS.search(chunk if opens else chunk.lstrip("./\\")):
            spans.append(Span(match.start(), match.start() + len(chunk)))
    return {offset for start, end in spans for offset in range(start + 1, end)}


def _cuts_katakana(text: str, span: Span) -> bool:
    """ログ is not in プログラム, but データ is in データベース: both parts could be words."""
    around = _SHORTEST_KATAKANA + 1
    inner = span.of(text)
    for inside, outside in (
        (inner, text[max(span.start - around, 0) : span.start][::-1]),
        (inner[::-1], text[span.end : span.end + around].removeprefix("ー")),
    ):
        parts = KATAKANA.match(inside), KATAKANA.match(outside)
        if all(parts) and min(len(part[0]) for part in parts if part) < _SHORTEST_KATAKANA:
            return True
    return False
