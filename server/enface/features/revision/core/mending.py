"""Brings the translation of an old message closer to the new message that it is proposed for."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache, cached_property
from itertools import chain

import regex
from rapidfuzz.distance import Indel

from enface.formats.format import Merged, Template
from enface.languages.casing import Casing
from enface.languages.language import get_language
from enface.languages.localisation import Localiser
from enface.memory.templates import repair
from enface.text.pairs import Pair

_WORD = regex.compile(r"(?<![%\w-])[\w-]+(?:[./][\w-]+)*")
_PIECE = regex.compile(rf"%[^\w\s]{{0,3}}\w+>?|{_WORD.pattern}|\s+|.")
_NAME = regex.compile(r"-{0,2}\w[\w./-]*")
_LIKE_CODE = regex.compile(r"\w[_./]\w|\d|^-|[a-z][A-Z]|[A-Z]{2}")
_LONGEST = 4000
_MOST_CHANGES = 3
_SAMPLE = 200
_LEAST_DICE = 0.3


class Mender:
    def __init__(self, old: Sequence[Pair], languages: tuple[str, str]) -> None:
        self._old, self._languages = old, languages
        self._rendering = cache(self._find_rendering)

    def mended(self, old_source: str, new_source: str, target: str) -> str:
        if old_source == new_source or max(len(old_source), len(new_source)) > _LONGEST:
            return target
        if target == old_source:
            return new_source
        target = repair(old_source, new_source, target, self._localiser).text
        target = self._reworded(old_source, new_source, target)
        return _framed(old_source, new_source, target, get_language(self._languages[1]).casing)

    def _reworded(self, old_source: str, new_source: str, target: str) -> str:
        old, new = _PIECE.findall(old_source), _PIECE.findall(new_source)
        changes, i, j = [], 0, 0
        for same in Indel.opcodes(old, new).as_matching_blocks():
            gone, come = old[i : same.a], new[j : same.b]
            if any(map(_NAME.fullmatch, gone + come)):
                anchor = [] if gone else old[max(i - 2, 0) : i]  # for what is only added
                changes.append(("".join(anchor + gone), anchor + come))
            i, j = same.a + same.size, same.b + same.size
        # Patching a sentence that says something else would only garble it.
        for before, come in changes if len(changes) <= _MOST_CHANGES else ():
            recased = before.lower() == "".join(come).lower() and not _LIKE_CODE.search(before)
            if _NAME.search(before) and _places(before, old_source) == 1 and not recased:
                target = self._replaced(before, come, target, alone=len(changes) == 1)
        return target

    def _replaced(self, before: str, come: Sequence[str], target: str, alone: bool) -> str:
        """Puts in text that the catalogue leaves untranslated, or one word that it has often."""
        if _places(before, target) == 1 and all(self._rendering(piece) == piece for piece in come):
            return _whole(before).sub(lambda _: "".join(come), target)
        if (
            alone
            and len(come) == 1
            and _NAME.fullmatch(before)
            and (after := self._rendering(come[0]))
        ):
            rendering = self._rendering(before)
            # A word that is translated does not give way to one that is not.
            if rendering and _places(rendering, target) == 1 and after != come[0]:
                return _whole(rendering).sub(lambda _: after, target)
        return target

    def _find_rendering(self, piece: str) -> str | None:
        """The word that goes with this one in the translations, and with few others."""
        if not _NAME.fullmatch(piece):
            return piece
        opposite, counts = self._words
        targets = opposite.get(piece, [])
        if not targets:
            return piece if _LIKE_CODE.search(piece) else None
        sample = targets[:: len(targets) // _SAMPLE + 1]
        scale = len(targets) / len(sample)
        together = Counter(chain.from_iterable(sample))
        if 2 * together[piece] > len(sample):
            return piece
        dice = {w: 2 * n * scale / (len(targets) + counts[w]) for w, n in together.items() if n > 1}
        best = max(dice, key=lambda word: (dice[word], word), default=None)
        return best if best and dice[best] >= _LEAST_DICE else None

    @cached_property
    def _words(self) -> tuple[dict[str, list[set[str]]], Counter[str]]:
        """For each source word, the words of each translation; and how often those occur."""
        opposite = defaultdict(list)
        counts: Counter[str] = Counter()
        for source, target in self._old:
            counts.update(words := set(_WORD.findall(target)))
            for word in set(_WORD.findall(source)):
                opposite[word].append(words)
        return opposite, counts

    @cached_property
    def _localiser(self) -> Localiser:
        return Localiser(*self._languages)


def merged(
    template: Template, texts: tuple[str, str], languages: tuple[str, str], names: tuple[str, str]
) -> Merged:
    """`texts` and `names` are those of a catalogue and of its template."""
    return template.merge(*texts, languages[1], names, lambda old: Mender(old, languages).mended)


def _whole(words: str) -> regex.Pattern[str]:
    return regex.compile(rf"(?<![\w%-]){regex.escape(words)}(?![\w-])")


def _places(words: str, text: str) -> int:
    return len(_whole(words).findall(text)) if words in text else 0


def _framed(old_source: str, new_source: str, target: str, casing: Casing) -> str:
    """Follows a change in the first capital, the final stop, or the white space at either end."""
    (old_lead, old, old_tail), (new_lead, new, new_tail), (lead, body, tail) = (
        _parts(text) for text in (old_source, new_source, target)
    )
    if not (old and new and body):
        return target
    old_end, new_end, end = (_stop(text) for text in (old, new, body))
    # Scripts from Hebrew on may have other stops.
    if end == old_end and {end, new_end} <= {"", ".", "..."} and (end or body[-1] < "\u0590"):
        body = body.removesuffix(end) + new_end
    plain = all(map(_is_plain_word, (old, new, body)))
    if plain and old[0].isupper() == body[0].isupper() != new[0].isupper():
        body = casing.capitalized(body) if new[0].isupper() else casing.lower(body[0]) + body[1:]
    lead, tail = new_lead if lead == old_lead else lead, new_tail if tail == old_tail else tail
    return lead + body + tail


def _stop(text: str) -> str:
    return text[len(text.rstrip(".:…!?")) :]


def _is_plain_word(text: str) -> bool:
    return text[:1].isalpha() and not text[1:2].isupper()


def _parts(text: str) -> tuple[str, str, str]:
    lead, body = len(text) - len(text.lstrip()), text.strip()
    return text[:lead], body, text[lead + len(body) :]
