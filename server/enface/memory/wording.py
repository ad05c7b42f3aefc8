"""A segment as matching sees it: its words, and apart from them all that is cheap to put right."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple, TypeVar
from zlib import crc32

import regex
import Stemmer

from enface.languages.language import get_language
from enface.languages.words import ALPHANUMERIC, LETTER, is_unspaced
from enface.spans import Span
from enface.text.inline import COMMON, Syntax
from enface.text.tokens import Token, tokenize

_Value = TypeVar("_Value")

_MOST_REMEMBERED = 1 << 17
_LONGEST_REMEMBERED = 60
_WORD_KINDS = ("word", "character")
# Blocks whose characters are read one at a time, so that they too can be remembered.
_IDEOGRAPHIC = "\u3001-\u3098\u309b-\u30ff\u3400-\u9fff\uff66-\uff9f"
_HAS_IDEOGRAPHS = re.compile(f"[{_IDEOGRAPHIC}]")
_VOICED_HALF_WIDTH = re.compile("[\uff66-\uff9d][\uff9e\uff9f]")
_PIECE = rf"{_VOICED_HALF_WIDTH.pattern}|[{_IDEOGRAPHIC}]|[^\s{_IDEOGRAPHIC}]+"
_ALPHANUMERIC = regex.compile(f"{ALPHANUMERIC}+(?:_+{ALPHANUMERIC}+)*")
_ORDINAL = re.compile(r"\d+(?:st|nd|rd|th|er|re|e|ème|º|ª)")
_WITH_UNIT = regex.compile(rf"(\d+){LETTER}{{1,4}}")


class Wording(NamedTuple):
    """The first three run in step. A segment with no word has the kinds of its tokens there.

    In a script without spaces they hold mixed unigrams and bigrams of characters.
    """

    stems: list[str]
    forms: list[str]  # without case
    spellings: list[str]
    punctuation: str
    numbers: str
    markup: str
    asides: list[str]  # the digits of numbers, and the stems inside markup


class Word(NamedTuple):
    stem: str
    span: Span
    in_markup: bool = False


class Memo(dict[str, _Value]):
    """A cache that costs no more than a dictionary, and forgets everything when it is full."""

    def __init__(self, compute: Callable[[str], _Value]) -> None:
        self._compute = compute

    def __missing__(self, key: str) -> _Value:
        value = self._compute(key)
        if len(self) >= _MOST_REMEMBERED:
            self.clear()
        if len(key) <= _LONGEST_REMEMBERED:
            self[key] = value
        return value


_unspaced = Memo(lambda stem: is_unspaced(stem[0]))


def with_bigrams(items: list[str], stems: list[str]) -> list[str]:
    """Puts a bigram between each two items whose stems are of a script without spaces."""
    mixed = items[:1]
    joints = pairwise(map(_unspaced.__getitem__, stems))
    for (before, item), joint in zip(pairwise(items), joints, strict=True):
        mixed += (before + item, item) if joint == (True, True) else (item,)
    return mixed


class Reader:
    """Reads the segments of one language in one syntax. Any thread may call it."""

    def __init__(self, language: str, syntax: Syntax) -> None:
        self._syntax = syntax
        self._language = known = get_language(language)
        self._forms = known.forms
        self._endings = {e: base for base, others in known.endings.items() for e in (base, *others)}
        longest_first = sorted(self._endings, key=len, reverse=True)
        self._piece = re.compile("|".join([*map(re.escape, longest_first), _PIECE]))
        # Tokenizing each distinct run between spaces only once is ten times faster.
        self._pieces = Memo(self._read_piece)
        self._places = Memo(self._place_piece)
        self._asides = Memo(lambda piece: "".join(f"{w.stem} " for w in self._inside(piece)))

    def __call__(self, text: str) -> Wording:
        spans = list(self._syntax.spans(text))
        markup = [span.of(text) for span in spans]
        if spans:
            edges = [0, *(edge for span in spans for edge in span), len(text)]
            text = " ".join(text[i:j] for i, j in zip(edges[::2], edges[1::2], strict=True))
        ideographic = not text.isascii() and _HAS_IDEOGRAPHS.search(text)
        pieces = self._piece.findall(text) if ideographic else text.split()
        columns = zip(*map(self._pieces.__getitem__, pieces or [""]), strict=True)
        stems, forms, spellings, punctuation, numbers, asides = map("".join, columns)
        for piece in markup:
            asides += self._asides[piece]
            if piece[0] == "]":  # the bracket that it closes is markup too, and is paid for once
                punctuation = punctuation.replace("[ ", "", 1)
        if not stems:
            kinds = "‹number› " * numbers.count(" ") + "‹markup› " * len(markup)
            stems = forms = spellings = kinds or punctuation
        words = plain = [stems.split(), forms.split(), spellings.split()]
        if not stems.isascii() and any(map(_unspaced.__getitem__, plain[0])):
            mixed = with_bigrams(plain[0], plain[0])
            words = [mixed if w == plain[0] else with_bigrams(w, plain[0]) for w in plain]
        trimmings = punctuation, numbers, " ".join(markup)
        return Wording(words[0], words[1], words[2], *trimmings, asides.split())

    def words(self, text: str) -> list[Word]:
        """The stems and the asides of the text's wording, but for bigrams, each in its place."""
        words: list[Word] = []
        done = 0
        for start, end in (*self._syntax.spans(text), (len(text), len(text))):
            for piece in self._piece.finditer(text, done, start):
                at = piece.start()
                placed = self._places[piece.group()]
                words += (Word(stem, Span(at + i, at + j)) for stem, (i, j), _ in placed)
            words += (Word(*word[:2], True) for word in self._inside(text[start:end], start))
            done = end
        return words

    def edition(self) -> str:
        """Changes with the stemmer and the table of irregular forms."""
        return f"{Stemmer.version()} {crc32(repr(sorted(self._forms.irregular.items())).encode())}"

    def _stem_of(self, word: str) -> str:
        form = self._form(word)
        if self._language.suffixes and not form[-1].isascii():
            return self._language.without_suffixes(form) or form
        if is_unspaced(form[0]):
            return form
        return self._language.stem(self._forms.irregular.get(self._forms.plain(form), form)) or form

    def _form(self, word: str) -> str:
        folded = self._language.casing.casefold(unicodedata.normalize("NFKC", word))
        return "".join(folded.replace("’", "'").split()) or word

    def _inside(self, piece: str, at: int = 0) -> Iterator[Word]:
        for run in _ALPHANUMERIC.finditer(piece):
            for text, _, start, end in _tokens(run.group(), self._syntax):
                start, end = at + run.start() + start, at + run.start() + end
                yield Word(self._stem_of(text), Span(start, end))

    def _place_piece(self, piece: str) -> list[Word]:
        if piece in self._endings:
            return [Word(self._endings[piece], Span(0, len(piece)))]
        words = []
        for text, kind, start, end in _tokens(piece, self._syntax):
            if kind in _WORD_KINDS:
                words.append(Word(self._stem_of(text), Span(start, end)))
            elif kind == "number":
                words += self._inside(text, start)
        return words

    def _read_piece(self, piece: str) -> tuple[str, ...]:
        """The fields of a wording but its markup, each with a space after every item."""
        if piece in self._endings:
            return f"{self._endings[piece]} ", f"{piece} ", f"{piece} ", "", "", ""
        stems = forms = spellings = punctuation = numbers = asides = ""
        for text, kind, _, _ in _tokens(piece, self._syntax):
            if kind in _WORD_KINDS:
                stems += f"{self._stem_of(text)} "
                forms += f"{self._form(text)} "
                spellings += f"{text} "
            elif kind == "number":
                numbers += f"{text} "
                asides += self._asides[text]
            else:
                punctuation += f"{text} "
        return stems, forms, spellings, punctuation, numbers, asides


@cache
def reader(language: str, syntax: Syntax = COMMON) -> Reader:
    return Reader(language, syntax)


def _tokens(piece: str, syntax: Syntax) -> Iterator[Token]:
    """`2nd` is a number, and `10px` a number and a word. `H2` and `utf8` are names."""
    if _VOICED_HALF_WIDTH.fullmatch(piece):
        yield Token(piece, "character", 0, len(piece))
        return
    for token in tokenize(piece, syntax):
        text, kind, start, end = token
        if kind != "word" or not (number := _WITH_UNIT.fullmatch(text)):
            yield token
        elif _ORDINAL.fullmatch(text):
            yield Token(text, "number", start, end)
        else:
            cut = number.end(1)
            yield Token(text[:cut], "number", start, start + cut)
            yield Token(text[cut:], "word", start + cut, end)
