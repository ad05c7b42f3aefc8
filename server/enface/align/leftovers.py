"""Recognising source text that still stands in a translation."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import lru_cache

import regex

from enface.formats.document import Block
from enface.languages.words import LETTER, MARKS, is_alphabetic, is_unspaced
from enface.text.inline import COMMON, Syntax
from enface.text.sentences import Segmenter

# Names, numbers and code stand unchanged in real translations too; these words do not.
_COMMON_WORD = regex.compile(
    rf"\b\p{{Ll}}{{2,}}\b|[\p{{Hiragana}}\p{{Han}}]{{2}}|\b\p{{Lo}}[\p{{Lo}}{MARKS}]+"
)
_WORD = regex.compile(rf"[\p{{Hiragana}}\p{{Han}}]{{1,2}}|{LETTER}+")
_OPENING_WORD = regex.compile(
    rf"(?:[*_(\[«“\" ]|`[^`]{{1,400}}`[ ,:])*+({LETTER}++)(?=[ ,'’*\]]|[.:]?$)"
)
_LONGEST_QUOTATION = 4  # words; a longer run of the source is no borrowed term


def prose_of(text: str, syntax: Syntax = COMMON) -> str:
    """The text without its code, addresses and tags."""
    return syntax.replaced(text)


def opening_word(text: str) -> str:
    """The first word, if a glance shows that it is prose. Far cheaper than `prose_of`."""
    found = _OPENING_WORD.match(text)
    return found[1] if found else ""


@lru_cache(maxsize=1024)
def is_translatable(block: Block) -> bool:
    """Prose that is nothing but code, tags or marks is copied."""
    text = block.text
    return bool(text and (opening_word(text) or any(map(str.isalnum, prose_of(text)))))


def holds_source(source: str, target: str, syntax: Syntax = COMMON) -> bool:
    """Whether the target is the source, or was only partly overwritten."""
    old, new = (_WORD.findall(prose_of(text, syntax)) for text in (source, target))
    if old == new or (len(old) > 1 and source in target):
        return True
    size = _LONGEST_QUOTATION + 1
    runs = {tuple(old[n : n + size]) for n in range(len(old) - size + 1)}
    shared = [run for n in range(len(new)) if (run := tuple(new[n : n + size])) in runs]
    if len(old) > 3 and old[-3:] == new[-3:]:
        shared.append(tuple(old[-3:]))
    return any(len(_COMMON_WORD.findall(" ".join(run))) > len(run) * 0.7 for run in shared)


def nearest(ordered: Sequence[int], near: int) -> int | None:
    middle = bisect_left(ordered, near)
    return min(ordered[max(0, middle - 1) : middle + 1], key=lambda n: abs(n - near), default=None)


class Leftovers:
    """What remains of the sentences of one source paragraph."""

    def __init__(self, sentences: Sequence[str]) -> None:
        self._sentences = sentences
        self._indices: dict[str, list[int]] = {}
        for index, sentence in enumerate(sentences):
            self._indices.setdefault(sentence, []).append(index)

    def index(self, sentence: str, near: int) -> int | None:
        """Which source sentence this is a copy of."""
        return nearest(self._indices.get(sentence, ()), near)

    def whole_copy(self, text: str) -> int:
        """The length of a copy of the whole paragraph at the start of the text, or 0."""
        position = 0
        for sentence in self._sentences:
            position += text.startswith(" ", position)
            if not text.startswith(sentence, position):
                return 0
            position += len(sentence)
        return position

    def strip(self, before: str, after: str, segmenter: Segmenter) -> tuple[str, int | None]:
        """The text after the cursor without leftovers, and the sentence that they begin with.

        That sentence is given only where nothing translated comes after it.
        """
        kept: list[str] = []
        resumes, done = None, 0
        for number, span in enumerate(segmenter.spans(after)):
            piece = span.of(after)
            index = self.index(piece, 0)
            if index is None and number == 0:
                index = self._ending_with(piece, before[-1:] if span.start == 0 else " ")
            if index is not None:
                resumes = index if resumes is None else resumes
            elif number == 0 and (own := self._before_copy(piece)) != piece:
                kept.append(after[done : span.start] + own)
            else:
                kept.append(after[done : span.end])
                resumes = None
            done = span.end
        return "".join(kept), resumes

    def _ending_with(self, piece: str, previous: str) -> int | None:
        """The sentence of which the translator has overwritten all but this piece."""
        for index, sentence in enumerate(self._sentences):
            if sentence.endswith(piece):
                cut = sentence[-len(piece) - 1]
                words = len(_COMMON_WORD.findall(prose_of(piece)))
                whole_word = not (is_alphabetic(cut) and is_alphabetic(previous)) or is_unspaced(
                    cut
                )
                in_code = piece.count("`") % 2 or piece.count(")") > piece.count("(")
                if words > 3 or (words and whole_word and not in_code):
                    return index
        return None

    def _before_copy(self, piece: str) -> str:
        """An unfinished translation runs into the source sentence behind it."""
        for sentence in self._sentences:
            if piece.endswith(sentence) and _COMMON_WORD.search(prose_of(sentence)):
                return piece.removesuffix(sentence).rstrip()
        return piece
