"""Finds phrases in a sentence, whatever the inflection of their words."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache

from enface.languages.language import Language
from enface.memory.glossary_words import GlossarySentence, Spelling, is_acronym
from enface.spans import Span

_LONGEST_WORD = 60
_SHORTEST_PART = 4


class Phrases:
    """A search costs the same however many phrases there are."""

    def __init__(self, phrases: Iterable[Spelling], language: Language) -> None:
        self._language = language
        self._whole = set(phrases)
        # Only their hashes: the starts themselves would grow with the square of a phrase's length.
        self._starts = {hash(words[:n]) for words in self._whole for n in range(1, len(words))}
        self._by_key: dict[str, list[str]] = defaultdict(list)
        for word in sorted({word for words in self._whole for word in words}):
            for key in [word] if is_acronym(word) else language.forms.of_entry(word):
                self._by_key[key].append(word)

    def find(
        self, sentence: GlossarySentence, compounds: bool = False
    ) -> Iterator[tuple[Span, Spelling]]:
        """In order of their starts."""
        listed = [self._listed(word, compounds) for word in sentence.words]
        for first in range(len(listed)):
            paths: list[Spelling] = [()]
            for last in range(first, len(listed)):
                longer = [(*path, word) for path in paths for word in listed[last]]
                for words in longer:
                    if words in self._whole and sentence.is_prose(first, last):
                        yield sentence.span(first, last), words
                if not (paths := [words for words in longer if hash(words) in self._starts]):
                    break

    def _listed(self, word: str, compounds: bool) -> list[str]:
        """The phrases' words of which this is a form."""
        keys = _keys(self._language, word, compounds) if len(word) <= _LONGEST_WORD else ()
        return list(dict.fromkeys(found for key in keys for found in self._by_key.get(key, ())))


@lru_cache(maxsize=1 << 14)
def _keys(language: Language, word: str, compounds: bool) -> list[str]:
    forms = language.forms
    keys = forms.in_text(word)
    if is_acronym(acronym := word.removesuffix("s")):
        keys.add(acronym)
    if compounds:
        for part in _parts(language.casing.lower(word), language):
            keys.update(key for key in forms.in_text(part) if len(key) >= _SHORTEST_PART)
    return sorted(keys)


def _parts(word: str, language: Language) -> Iterator[str]:
    """The pieces that leave a possible word, or nothing, on either side."""
    starts = [n for n in range(len(word)) if not n or _may_be_word(word[:n], language)]
    ends = [n for n in range(len(word) + 1) if n == len(word) or _may_be_word(word[n:], language)]
    for start in starts:
        for end in (end for end in ends if end - start >= _SHORTEST_PART):
            yield word[start:end]
            if word[end - 1] == "s" and end < len(word):  # a joint, as in Konfigurationsdatei
                yield word[start : end - 1]


def _may_be_word(piece: str, language: Language) -> bool:
    if len(piece) < _SHORTEST_PART:
        return piece in language.short_members
    return not any(piece.startswith(a) and len(piece) <= len(a) + 2 for a in language.affixes)


def find_parted(verb: str, sentence: GlossarySentence, language: Language) -> Span | None:
    """`anmelden` in "melden Sie sich an"."""
    for particle in sorted(p for p in language.forms.particles if verb.startswith(p)):
        if len(rest := verb.removeprefix(particle)) < _SHORTEST_PART or not rest.endswith("n"):
            continue
        places = [t.start for t in sentence.tokens if t.text == particle]
        for span, _ in Phrases([(rest,)], language).find(sentence) if places else ():
            if span.end < places[-1]:
                return span
    return None
