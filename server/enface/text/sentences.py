"""Where the sentences of running text begin and end."""

from bisect import bisect_left
from itertools import accumulate

import regex

from enface.languages.abbreviations import Abbreviations, abbreviations
from enface.priority import yield_to_keys
from enface.spans import Span
from enface.text.placeholders import protected_spans

_CLOSER = r"""[)\]"'”’»«“›）」』】》*_~]|</\w{1,20}>|\[\^[^\[\]\s]{1,60}\]"""
_FRENCH_CLOSER = r"\s[»›](?![\p{L}\p{N}])"
_END = regex.compile(
    # Stops of unspaced scripts need no space after them, and the others do.
    r"(?=[。！？｡.!?…؟۔।॥։።။។‼⁇])(?:(?P<wide>[。！？｡][。！？!?]*+)"
    r"(?:[)”’）」』】》]|</\w{1,20}>|[*_]{1,3}+(?=\s|$)|\[\^[^\[\]\s]{1,60}\])*+"
    rf"|(?P<stop>[.!?…؟۔।॥։።။។‼⁇]++)(?:{_CLOSER}|{_FRENCH_CLOSER})*+)"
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
_LAST_WORD = regex.compile(r"(?r)[\p{L}\p{M}\p{N}.\-]{1,24}")
_INITIALS = regex.compile(r"(?:\p{L}\p{Ll}?\.-?)+\p{L}|\p{Lu}")
_OPENING = regex.compile(r"""\s*+[(\["'“‘„«»‹¿¡*_~\s]{0,8}+(?P<first>.?)(?P<rest>\p{L}{0,12})""")
_TRAILING_MARKUP = regex.compile(r"\s*+(?:(?:<[^<>]{1,300}>|\{[#/][^{}]{1,200}\})\s*+){0,8}+$")
_QUOTATIVES = ("と", "って", "の", "を", "が", "は", "に", "で", "、", "，")
# After an initial or an ordinal, these show that a new sentence has begun all the same.
_SENTENCE_OPENERS = frozenset(
    "The This That These It He She We They You In If But However There When "  # noqa: SIM905
    "Der Die Das Er Sie Es Wir Ich Ein Eine Im Aber Doch Dies Wenn "
    "Le La Les Il Elle Nous Je Ce Cette Cela Mais El Los Las En".split()
)


def sentence_spans(text: str, language: str) -> list[Span]:
    """The sentences of running text, without the spaces between them."""
    yield_to_keys()
    known = abbreviations(language)
    ends = [end for end in _END.finditer(text) if _separates(text, end, known)]
    cuts = [end.end() for end in ends]
    if cuts:
        cuts = _outside_markup(text, cuts)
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
    return not _is_abbreviation(bare, last, abbreviations(language), "X", "")


def _separates(text: str, end: regex.Match[str], known: Abbreviations) -> bool:
    after = end.end()
    if _TRAILING_MARKUP.match(text, after):
        return False
    if end["wide"]:
        return after == end.end("wide") or not text.startswith(_QUOTATIVES, after)
    opening = _OPENING.match(text, after)
    if not text[after].isspace() or opening is None:
        return False
    first = opening["first"]
    if first.islower() or (first and first in ",;:.!?)"):
        return False
    return not _is_abbreviation(text, end, known, first, opening["rest"])


def _is_abbreviation(
    text: str, end: regex.Match[str], known: Abbreviations, first: str, rest: str
) -> bool:
    """`first` and `rest` spell the word after the stop."""
    stop = end.start()
    if end.group() != "." or stop == 0:
        return False
    found = _LAST_WORD.match(text, max(0, stop - 24), stop)
    if found is None:
        return False
    word = found.group().lstrip("-.")
    if word in known.before_anything:
        return True
    if first.isdigit() and (word in known.before_numbers or word == "p"):
        return True
    if word.replace(".", "").isdigit() and found.start() == 0:
        return len(word) != 4  # the number of a heading, but not a year
    if first + rest in _SENTENCE_OPENERS:
        return False
    if word.isdigit():
        before = text[max(0, found.start() - 2) : found.start()]
        in_a_list = before in ("; ", ": ") or before.endswith("、")
        return len(word) <= 2 and (in_a_list or (known.ordinals and not before.endswith(":")))
    if len(word) == 1 and word.islower():
        # The first half of "z. B." or "p. ex.", or the second half of "d. h."
        return (known.ordinals or not rest) and word.isalpha()
    return _INITIALS.fullmatch(word) is not None and text[found.start() - 1 : stop] != f"°{word}"


def _outside_markup(text: str, cuts: list[int]) -> list[int]:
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
    moved = (_past_emphasis(text, cut, reach[bisect_left(starts, cut)]) for cut in cuts)
    return [cut for cut in moved if cut is not None]


def _past_emphasis(text: str, cut: int, enclosed_until: int) -> int | None:
    if enclosed_until <= cut:
        return cut
    # In unspaced text only the pairing tells a closing `**` from an opening one.
    closes = text[cut:enclosed_until] == "**" and enclosed_until < len(text)
    return enclosed_until if closes and not text.startswith(_QUOTATIVES, enclosed_until) else None
