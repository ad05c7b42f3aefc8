"""Where the sentences of running text begin and end, given the markup in it."""

from bisect import bisect_left
from functools import cache, lru_cache
from itertools import accumulate

import regex

from enface.languages.language import get_language
from enface.languages.sentences import (
    CLOSING_MARKS,
    SPACED_STOPS,
    WIDE_STOPS,
    ends_sentence,
    is_abbreviation,
)
from enface.languages.words import ALPHANUMERIC
from enface.priority import yield_to_keys
from enface.spans import Span
from enface.text.inline import COMMON, Syntax

_LONGEST_REMEMBERED = 3000  # characters
_FRENCH_CLOSER = rf"\s[»›](?!{ALPHANUMERIC})"
# A stop inside one of these belongs to the sentence around it.
_BRACKETED = (
    r"(?<=[^.!?\s]\s?)\([^()]{1,200}+\)|（[^（）]{1,100}+）|「[^「」]{1,100}+」|『[^『』]{1,100}+』"
)
_NO_OPENERS = str.maketrans(dict.fromkeys("*_[]()（）「」『』", "x"))
_TRAILING_MARKUP = regex.compile(r"\s*+(?:(?:<[^<>]{1,300}>|\{[#/][^{}]{1,200}\})\s*+){0,8}+$")


class Segmenter:
    """For one language in one syntax. `segmenter` makes each only once."""

    def __init__(self, language: str, syntax: Syntax) -> None:
        self.language, self.syntax, self._known = language, syntax, get_language(language)
        self._end, self._enclosed, self._opening = _patterns(syntax)
        self._remembered = lru_cache(maxsize=2048)(self._spans)  # each feature cuts the same texts

    def spans(self, text: str) -> list[Span]:
        """The sentences of running text, without the spaces between them."""
        yield_to_keys()
        return self._spans(text) if len(text) > _LONGEST_REMEMBERED else [*self._remembered(text)]

    def _spans(self, text: str) -> list[Span]:
        cuts = [
            end.end()
            for end in self._end.finditer(text)
            if not _TRAILING_MARKUP.match(text, end.end())
            and ends_sentence(text, *end.span(), self._known)
        ]
        if cuts and self._opening.search(text, 0, cuts[-1]):
            cuts = self._outside_markup(text, cuts)
        spans = []
        for start, stop in zip([0, *cuts], [*cuts, len(text)], strict=True):
            piece = text[start:stop]
            if bare := piece.strip():
                first = start + len(piece) - len(piece.lstrip())
                spans.append(Span(first, first + len(bare)))
        return spans

    def is_finished(self, sentence: str) -> bool:
        """Whether it ends in a final stop, so that what is typed next begins a new sentence."""
        bare = sentence.rstrip()
        ends = self._end.finditer(bare, max(0, len(bare) - 80))
        last = max(ends, key=lambda end: end.end(), default=None)
        if last is None or last.end() != len(bare):
            return False
        return not is_abbreviation(bare, *last.span(), self._known, "X")

    def _outside_markup(self, text: str, cuts: list[int]) -> list[int]:
        # Stars and brackets in code or in an address open nothing, but a tag may enclose prose.
        protected, pieces, done = [], [], 0
        for match in self.syntax.matches(text):
            start, end = match.span()
            if match.lastgroup in ("tag", "link"):
                keep = 2 if text[start] == "]" else 0
                shown = match[0][:keep] + match[0][keep:].translate(_NO_OPENERS)
            else:
                shown = "x" * (end - start)
            protected.append(Span(start, end))
            pieces += [text[done:start], shown]
            done = end
        masked = "".join(pieces) + text[done:]
        closed = sorted([*protected, *(Span(*m.span()) for m in self._enclosed.finditer(masked))])
        starts = [span.start for span in closed]
        reach = [0, *accumulate((span.end for span in closed), max)]
        moved = (self._past_emphasis(text, cut, reach[bisect_left(starts, cut)]) for cut in cuts)
        return [cut for cut in moved if cut is not None]

    def _past_emphasis(self, text: str, cut: int, enclosed_until: int) -> int | None:
        if enclosed_until <= cut:
            return cut
        # In unspaced text only the pairing tells a closing `**` from an opening one.
        closes = text[cut:enclosed_until] == "**" and enclosed_until < len(text)
        goes_on = text.startswith(self._known.quotatives, enclosed_until)
        return enclosed_until if closes and not goes_on else None


@cache
def segmenter(language: str, syntax: Syntax = COMMON) -> Segmenter:
    return Segmenter(language, syntax)


def sentence_spans(text: str, language: str, syntax: Syntax = COMMON) -> list[Span]:
    return segmenter(language, syntax).spans(text)


def is_finished(sentence: str, language: str, syntax: Syntax = COMMON) -> bool:
    return segmenter(language, syntax).is_finished(sentence)


@cache
def _patterns(syntax: Syntax) -> list[regex.Pattern[str]]:
    """A stop with what closes after it; what encloses a stop; the start of that."""
    closer = rf"[{regex.escape(CLOSING_MARKS)}*_~]|{syntax.closers}"
    end = (
        rf"(?=[{WIDE_STOPS}{SPACED_STOPS}])(?:[{WIDE_STOPS}][。！？!?]*+"
        rf"(?:[)”’）」』】》]|[*_]{{1,3}}+(?=\s|$)|{syntax.closers})*+"
        rf"|[{SPACED_STOPS}]++(?:{closer}|{_FRENCH_CLOSER})*+)"
    )
    opening = rf"[\[(*_（「『]|{syntax.signs}"
    return [regex.compile(one) for one in (end, f"{syntax.enclosing}|{_BRACKETED}", opening)]
