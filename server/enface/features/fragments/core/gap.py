"""A fragment in its sentence, as text and as the models' keys."""

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

import regex

from enface.languages.casing import NEUTRAL, Casing
from enface.languages.edges import Fit
from enface.languages.sentences import FINAL_STOPS, WIDE_STOPS
from enface.languages.words import LETTER, is_alphabetic, is_alphanumeric, is_unspaced
from enface.learn.bitext import Keys
from enface.learn.keys import (
    APART,
    BEGIN,
    first_word,
    is_kind,
    is_word,
    keys_in,
    keys_of,
    source_keys,
    spelling,
    uncapitalized,
    with_capital,
)
from enface.learn.statistics import Statistics
from enface.spans import Span
from enface.text.edits import Edit
from enface.text.inline import COMMON, Syntax
from enface.text.tokens import Token, tokenize

_REACH = 120  # characters on each side that are looked at
_LOOSE_MARKS = frozenset(".,;:!?)")  # writers differ on a space before these
_MARKUP = frozenset({"*", "**", "_", "__", "~~", "[", "]", "‹link›", "‹tag›", "‹close-tag›"})
_OUTER_MARKS = regex.compile(r"(?s)([\s\p{P}--[%#@{]]*)(.*?)([\s\p{P}--[%}]]*)", regex.VERSION1)
_WORD_BEFORE = regex.compile(rf"(?r)(?<![\w-])(\p{{L}}{LETTER}*['’]?)[ \u00a0]*\Z")
_WORD_AFTER = regex.compile(rf"[ \u00a0]*(\p{{L}}{LETTER}*+(?:['’](?=\p{{L}}))?)")


class Gap(NamedTuple):
    left: str
    fragment: str
    right: str
    source: str = ""  # the sentence that is being translated, if there is one
    syntax: Syntax = COMMON

    @property
    def sentence(self) -> str:
        return self.left + self.fragment + self.right

    def trimmed(self) -> "Gap":
        """With the spaces and marks at the fragment's ends moved out of it."""
        match = _OUTER_MARKS.fullmatch(self.fragment)
        assert match
        text, (start, end) = self.fragment, match.span(2)
        for piece in self.syntax.spans(text):  # their marks are their own
            start, end = min(start, piece.start), max(end, piece.end)
        left, right = self.left + text[:start], text[end:] + self.right
        return self._replace(left=left, fragment=text[start:end], right=right)


def _key(word: str) -> str:
    return unicodedata.normalize("NFC", word).replace("’", "'")


class GapInContext:
    """A gap as the models see it."""

    def __init__(self, gap: Gap, statistics: Statistics, casing: Casing = NEUTRAL) -> None:
        self.gap, self._statistics, self._casing = gap, statistics, casing
        self.tokens: Sequence[Token] = tokenize(gap.fragment, gap.syntax)
        self.words: Keys = tuple(key.lower() for key in keys_of(self.tokens))
        left, right = gap.left[-_REACH:], gap.right[:_REACH]
        self.before = self._sentence_so_far(self._keys(left))
        self.after = self._keys("x" + " " * is_alphanumeric(right[:1]) + right)[1:]
        self._word_before = _WORD_BEFORE.search(gap.left, max(len(gap.left) - _REACH, 0))
        self._word_after = _WORD_AFTER.match(gap.right)
        self.word_before = _key(self._word_before[1]) if self._word_before else ""
        self.word_after = _key(self._word_after[1]) if self._word_after else ""
        self.starts_sentence = first_word([*self.before[1:], "x"]) == len(self.before) - 1
        self.capital = gap.fragment[:1].isupper()
        self.source_before, self.source_after = self._in_source()

    def _keys(self, text: str) -> Keys:
        count, keys = self._statistics.target.count, []
        for key in keys_in(text, self.gap.syntax):
            if (mark := spelling(key)) in _LOOSE_MARKS:
                keys.append(max(mark, APART + mark, key=count))
            elif mark not in _MARKUP:
                keys.append(key)
        return tuple(keys)

    def _sentence_so_far(self, keys: Keys) -> Keys:
        stops = [
            at
            for at, key in enumerate(keys)
            if spelling(key) in FINAL_STOPS
            and (at == 0 or len(keys[at - 1]) > 2 or key in WIDE_STOPS)
        ]
        own = list(keys[stops[-1] + 1 :] if stops else keys)
        if (first := first_word(own)) is not None:
            own[first] = self.usual_case(own[first])
        return BEGIN, *own

    def usual_case(self, word: str) -> str:
        return max(uncapitalized(word), word, key=self._statistics.target.count)

    def _in_source(self) -> tuple[str, str]:
        """The fragment's neighbours in the source sentence."""
        keys, size = (BEGIN, *source_keys(self.gap.source, self.gap.syntax), ""), len(self.words)
        places = [at for at in range(1, len(keys) - size) if keys[at : at + size] == self.words]
        if not places:
            return "", ""
        expected = len(self.gap.left) / max(len(self.gap.source), 1) * len(keys)
        at = min(places, key=lambda place: abs(place - expected))
        return keys[at - 1], keys[at + size]

    def written(self, keys: Keys, opening: bool = True) -> str:
        """`opening`: they stand where the fragment starts, and so take over its capital."""
        typography, text = self._statistics.typography, self.gap.left + self.gap.right
        apostrophe = "’" if "’" in text else "'" if "'" in text else typography.apostrophe
        carried = [(k, t.text) for k, t in zip(self.words, self.tokens, strict=True) if is_kind(k)]
        pieces, previous = list[str](), BEGIN
        for key in keys:
            word = spelling(key).replace("'", apostrophe)
            if same := next((one for one in carried if one[0] == key), None):
                carried.remove(same)
                word = same[1]
            pieces += typography.gap(previous, key), word
            previous = key
        written = "".join(pieces)
        letters = "".join(t.text for t in self.tokens if t.kind == "word")
        if (
            len(letters) > 4
            and letters.isupper()
            and text.upper() == text
            and not any(map(is_kind, keys))
        ):
            return self._casing.upper(written)
        wants_capital = self.starts_sentence and (self.capital or self._is_a_sentence())
        wants_capital |= self.capital and self.gap.left.rstrip()[-1:] in (":", "«", '"', "“")
        if not (opening and wants_capital and is_word(keys[0])):
            return written
        return with_capital(written, self._casing, lambda: self._statistics.opens_sentence(keys[0]))

    def _is_a_sentence(self) -> bool:
        """Unlike a label or an item of a list, which may well start with a small letter."""
        return (
            self.gap.sentence.rstrip()[-1:] in FINAL_STOPS
            or self.gap.left.rstrip()[-1:] in FINAL_STOPS
        )

    def edit(self, fit: Fit) -> Edit:
        """In `gap.sentence`, with the spaces that the new words need on both sides."""
        sentence, start = self.gap.sentence, len(self.gap.left)
        end = start + len(self.gap.fragment)
        text = self.written(fit.keys, opening=not fit.takes_before)
        if fit.takes_after and self._word_after:
            end += self._word_after.end()
        if fit.takes_before and self._word_before:
            start = self._word_before.start()
        left, right = sentence[:start].rstrip(" "), sentence[end:].lstrip(" ")
        if _needs_no_space(left[-2:], text):
            start = len(left)
        elif left and start == len(left) and is_alphanumeric(left[-1]) and is_alphanumeric(text[0]):
            text = " " + text
        if _needs_no_space(text[-2:], right):
            end = len(sentence) - len(right)
        elif is_alphanumeric(sentence[end : end + 1]) and is_alphanumeric(text[-1]):
            text += " "
        return Edit(Span(start, end), text)


def _needs_no_space(left: str, right: str) -> bool:
    if not left or not right:
        return False
    elided = (
        left[-1] in "'’" and is_alphabetic(left[0]) and left[0] != "s" and is_alphabetic(right[0])
    )
    return elided or (is_unspaced(left[-1]) and is_unspaced(right[0]))
