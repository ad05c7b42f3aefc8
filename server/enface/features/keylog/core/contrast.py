"""The words that a revision changed, and whether that only mended a slip."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from rapidfuzz.distance import OSA

from enface.features.keylog.core.letters import plain
from enface.features.keylog.core.lexicon import Lexicon
from enface.features.keylog.core.revisions import Excerpt, Revision
from enface.features.keylog.core.situation import Situation
from enface.languages.casing import fold
from enface.languages.words import (
    inside_word,
    is_letter,
    is_unspaced,
    word_end,
    word_start,
    words_in,
)
from enface.spans import Span

_LOOKAHEAD = 3  # words in which one that was taken back may come again
_LETTERS_PER_SLIP = 5
_MOST_GARBLED = 0.4
_PAUSE_MS = 1000  # a known word that is left standing so long is finished


@dataclass(frozen=True)
class Wording:
    excerpt: Excerpt
    places: Sequence[Span]  # of its words, in the excerpt

    @cached_property
    def span(self) -> Span:
        if not self.places:
            return Span(self.excerpt.span.start, self.excerpt.span.start)
        return Span(self.places[0].start, self.places[-1].end)

    @cached_property
    def text(self) -> str:
        return self.span.of(self.excerpt.text)

    @cached_property
    def words(self) -> list[str]:
        return [place.of(self.excerpt.text) for place in self.places]

    @cached_property
    def spellings(self) -> list[str]:
        return list(map(plain, self.words))


class Contrast(NamedTuple):
    old: Wording
    new: Wording
    fresh: bool = False  # the old words had only just been typed
    hasty: bool = False  # and were taken back with no pause
    doubtful: bool = False  # and are one word, which may be the beginning of a longer one
    open_ended: bool = False  # nothing shows where the new wording ends


def contrast_of(revision: Revision, pause: float, situation: Situation) -> Contrast:
    """`pause` is the time from the change before the revision to its first."""
    before, after, typed_to = revision.before, revision.after, revision.typed_to
    old, new = _whole_words(before, after, situation)
    fresh = typed_to is not None and before.span.start < before.span.end
    in_hand = old[-1] if old and typed_to and old[-1].start < typed_to <= old[-1].end else None
    if in_hand and not situation.looks_finished(in_hand.of(before.text)):
        old.pop()
    rest = after.text[after.span.end :].partition("\n")[0]
    open_ended = revision.ran_on or (fresh and not words_in(rest))

    def same(one: Span, other: Span) -> bool:
        return plain(one.of(before.text)) == plain(other.of(after.text))

    while old and new and same(old[0], new[0]):
        del old[0], new[0]
    if 1 < len(old) <= len(new) and old[-1] == in_hand:
        # Backspace went through the beginning of the next word on its way.
        begun, whole = plain(old[-1].of(before.text)), plain(new[len(old) - 1].of(after.text))
        if whole != begun and whole.startswith(begun):
            old.pop()
            new, open_ended = new[: len(old)], False
    if open_ended and old and new and not _one_key(old[0].of(before.text), new[0].of(after.text)):
        ahead = enumerate(new[: len(old) + _LOOKAHEAD])
        if (again := next((n for n, word in ahead if same(old[-1], word)), None)) is not None:
            new, open_ended = new[: again + 1], False
    # Words that were taken back to put others before them stay in both wordings.
    while len(old) > fresh and new and same(old[-1], new[-1]):
        del old[-1], new[-1]
    doubtful = in_hand is not None and old == [in_hand] and not is_unspaced(in_hand.of(before.text))
    hasty = fresh and pause < _PAUSE_MS
    return Contrast(
        Wording(before, old), Wording(after, new), fresh, hasty, hasty and doubtful, open_ended
    )


def _whole_words(
    before: Excerpt, after: Excerpt, situation: Situation
) -> tuple[list[Span], list[Span]]:
    sides = (before, after)
    cut_left = any(inside_word(text, span.start) for text, _, span in sides)
    cut_right = any(situation.written_end(text, span.end) > span.end for text, _, span in sides)
    old, new = (
        words_in(
            text,
            word_start(text, span.start) if cut_left else span.start,
            word_end(text, span.end) if cut_right and is_letter(text, span.end) else span.end,
        )
        for text, _, span in sides
    )
    return old, new


def is_slip(contrast: Contrast, lexicon: Lexicon) -> bool:
    """Whether one wording is a mistyping of the other. Both have words."""
    old, new = contrast.old.words, contrast.new.words
    typed, meant = _letters(old), _letters(new)
    if contrast.fresh and meant.startswith(typed) and (contrast.doubtful or len(old) > 1):
        return True
    if contrast.open_ended or len(old) == len(new):
        changed = [(a, b) for a, b in zip(old, new, strict=False) if plain(a) != plain(b)]
        if len(old) <= len(new) and all(_is_mistyped(*pair, contrast, lexicon) for pair in changed):
            return True
        if any(_are_forms(*pair, lexicon) for pair in changed):
            return False
    if typed == meant or (contrast.open_ended and meant.startswith(typed)):
        return True  # spaces, hyphens or capitals
    if all(map(lexicon.knows, old)):
        return len(old) != len(new) and not all(map(lexicon.knows, new)) and _near(typed, meant)
    return _near(typed, meant[: len(typed)] if contrast.fresh else meant)


def _is_mistyped(old: str, new: str, contrast: Contrast, lexicon: Lexicon) -> bool:
    if is_unspaced(old[0]):
        return False
    typed, meant = fold(old), fold(new)
    if contrast.hasty and (meant.startswith(typed) or typed.startswith(meant)):
        return True  # a letter too many or too few
    if _are_forms(old, new, lexicon):
        one_key = contrast.hasty and _one_key(old, new)
        return (contrast.doubtful or one_key) and lexicon.is_content(old)
    if contrast.fresh and len(typed) == 1:  # a stray key, unless a word of its kind follows
        parts, others = ({part for part, _ in lexicon.readings(word)} for word in (old, new))
        return not lexicon.is_listed(old) or parts.isdisjoint(others)
    if typed == meant or (old.isdecimal() and new.isdecimal()):
        return True
    if lexicon.knows(old) and lexicon.knows(new):
        swapped = sorted(typed) == sorted(meant)
        return (contrast.fresh or swapped) and _one_key(old, new)
    if lexicon.knows(old):
        return _near(typed, meant)
    return (
        meant.startswith(typed)
        or OSA.normalized_distance(typed, meant) <= _MOST_GARBLED
        or _near(typed, meant)
    )


def _are_forms(one: str, other: str, lexicon: Lexicon) -> bool:
    known = lexicon.knows(one) and lexicon.knows(other)
    return known and not lexicon.classes(one).isdisjoint(lexicon.classes(other))


def _letters(words: Sequence[str]) -> str:
    return "".join(map(fold, words))


def _one_key(one: str, other: str) -> bool:
    return not is_unspaced(one[0]) and OSA.distance(one, other, processor=fold) == 1


def _near(typed: str, meant: str) -> bool:
    most = 1 + min(len(typed) // _LETTERS_PER_SLIP, 1)
    return OSA.distance(typed, meant, score_cutoff=most) <= most
