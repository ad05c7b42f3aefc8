"""What the analyst has set, and all else that is known about a log's task."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from enface.features.keylog.core.letters import plain
from enface.features.keylog.core.lexicon import Lexicon
from enface.languages.stems import crude_stem
from enface.languages.words import inside_word, is_unspaced, spellings_in, word_end, word_start

_SHORTEST_FINISHED = 3

# From the stem of a source word to the stems that translate it.
Translations = Callable[[str], Collection[str]]


@dataclass(frozen=True)
class Settings:
    window: int = 50  # chart differences between a removal and an addition
    reach: int = 25  # characters between them
    groups: Sequence[Sequence[str]] = ()  # of words whose classes are interchangeable
    blacklist: Sequence[str] = ()  # words whose classes are in no replacement
    judges: Collection[str] | None = None  # by name; None for all


@dataclass(frozen=True)
class Situation:
    settings: Settings
    lexicon: Lexicon
    source_text: str = ""
    translations: Translations | None = None

    @cached_property
    def source_words(self) -> frozenset[str]:
        return frozenset(map(plain, spellings_in(self.source_text)))

    @cached_property
    def sources_of(self) -> Mapping[str, set[str]]:
        """From a target stem to the stems in the source text that it may translate."""
        sources: dict[str, set[str]] = {}
        if self.translations:
            for source in set(map(crude_stem, self.source_words)):
                for target in self.translations(source):
                    sources.setdefault(target, set()).add(source)
        return sources

    @cached_property
    def groups(self) -> list[set[str]]:
        return [self._classes(group) for group in self.settings.groups]

    @cached_property
    def blacklist(self) -> set[str]:
        return self._classes(self.settings.blacklist)

    def looks_finished(self, word: str) -> bool:
        """For a word whose last letter was the last key, so that more might have come."""
        if is_unspaced(word[0]):
            return True
        if self.lexicon.is_content(word):
            known = self.lexicon.has_seen(word) or plain(word) in self.source_words
            return (known and len(word) >= _SHORTEST_FINISHED) or self.lexicon.is_common(word)
        return len(word) > 1 and self.lexicon.is_listed(word)

    def written_end(self, text: str, place: int) -> int:
        """The end of the word at `place`. One typed hard against the next word ends at once."""
        if not inside_word(text, place):
            return place
        start, end = word_start(text, place), word_end(text, place)
        knows = self.lexicon.knows
        apart = end - place > _SHORTEST_FINISHED and knows(text[place:end])
        return place if apart and not knows(text[start:end]) else end

    def _classes(self, words: Sequence[str]) -> set[str]:
        """An entry of several words stands for its content words."""
        found = [spellings_in(entry) for entry in words]
        return {
            name
            for entry in found
            for word in entry
            if len(entry) == 1 or self.lexicon.is_content(word)
            for name in self.lexicon.classes(word)
        }
