"""Where the sentences of running text begin and end, given the markup in it."""

from bisect import bisect_left
from itertools import accumulate

import regex

from enface.languages.language import Language, get_language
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
from enface.text.placeholders import protected_spans

_CLOSER = rf"[{regex.escape(CLOSING_MARKS)}*_~]" r"|</\w{1,20}>|\[\^[^\[\]\s]{1,60}\]"
_FRENCH_CLOSER = rf"\s[»›](?!{ALPHANUMERIC})"
_END = regex.compile(
    rf"(?=[{WIDE_STOPS}{SPACED_STOPS}])(?:[{WIDE_STOPS}][。！？!?]*+"
    r"(?:[)”’）」』】》]|</\w{1,20}>|[*_]{1,3}+(?=\s|$)|\[\^[^\[\]\s]{1,60}\])*+"
    rf"|[{SPACED_STOPS}]++(?:{_CLOSER}|{_FRENCH_CLOSER})*+)"
)
# A stop inside one of these belongs to the sentence around it.
_ENCLOSED = regex.compile(
    r"\[[^\[\]]{1,300}+\](?=[(\[])"
    r"|\*\*(?=\S)(?:[^*]|\*(?!\*)){1,300}+(?<=\S)\*\*"
    r"|(?<![\w*])\*(?=[^\s*])[^*]{1,200}+(?<=\S)\*(?![\w*])"
    r"|(?<!\w)_(?=[^\s_])[^_]{1,200}+(?<=\S)_(?!\w)"
    r"|(?<=[^.!?\s]\s?)\([^()]{1,200}+\)|（[^（）]{1,100}+）|「[^「」]{1,100}+」|『[^『』]{1,100}+』"
)
_ENCLOSING_MARK = regex.compile(r"[`\[\]<{(*_（「『]")
_CLOSING_MARK = regex.compile(r"[`\]>})*_）」』]")
_TRAILING_MARKUP = regex.compile(r"\s*+(?:(?:<[^<>]{1,300}>|\{[#/][^{}]{1,200}\})\s*+){0,8}+$")


def sentence_spans(text: str, language: str) -> list[Span]:
    """The sentences of running text, without the spaces between them."""
    yield_to_keys()
    known = get_language(language)
    cuts = [
        end.end()
        for end in _END.finditer(text)
        if not _TRAILING_MARKUP.match(text, end.end()) and ends_sentence(text, *end.span(), known)
    ]
    if cuts:
        cuts = _outside_markup(text, cuts, known)
    spans = []
    for start, stop in zip([0, *cuts], [*cuts, len(text)], strict=True):
        piece = text[start:stop]
        if bare := piece.strip():
            first = start + len(piece) - len(piece.lstrip())
            spans.append(Span(first, first + len(bare)))
    return spans


def is_finished(sentence: str, language: str) -> bool:
    """Whether the text ends in a final stop, so that what is typed next begins a new sentence."""
    bare = sentence.rstrip()
    last = max(_END.finditer(bare, max(0, len(bare) - 80)), key=lambda m: m.end(), default=None)
    if last is None or last.end() != len(bare):
        return False
    return not is_abbreviation(bare, *last.span(), get_language(language), "X")


def _outside_markup(text: str, cuts: list[int], language: Language) -> list[int]:
    # Whatever encloses a stop opens before it and closes after it.
    if not _ENCLOSING_MARK.search(text, 0, cuts[-1]) or not _CLOSING_MARK.search(text, cuts[0]):
        return cuts
    protected = list(protected_spans(text))
    # Stars and brackets in code or in an address open nothing.
    pieces, done = [], 0
    for start, end in protected:
        keep = 2 if text[start] == "]" else 0
        pieces += [text[done : start + keep], "x" * (end - start - keep)]
        done = end
    masked = "".join(pieces) + text[done:]
    closed = sorted([*protected, *(Span(*m.span()) for m in _ENCLOSED.finditer(masked))])
    starts = [span.start for span in closed]
    reach = [0, *accumulate((span.end for span in closed), max)]
    moved = (_past_emphasis(text, cut, reach[bisect_left(starts, cut)], language) for cut in cuts)
    return [cut for cut in moved if cut is not None]


def _past_emphasis(text: str, cut: int, enclosed_until: int, language: Language) -> int | None:
    if enclosed_until <= cut:
        return cut
    # In unspaced text only the pairing tells a closing `**` from an opening one.
    closes = text[cut:enclosed_until] == "**" and enclosed_until < len(text)
    goes_on = text.startswith(language.quotatives, enclosed_until)
    return enclosed_until if closes and not goes_on else None
