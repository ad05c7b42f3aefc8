"""How a language's words are used, in general text and in the memory."""

from functools import lru_cache

from enface.languages.language import Language
from enface.learn.vocabulary import Vocabulary

_MOST_WITH_A_PREFIX = 300
_RAREST = 3e-7
_HALF_TRUSTED = 5000  # tokens, from which a memory counts half as much as it ever will


class Usage:
    """How common words are, in general text and in one side of the memory."""

    def __init__(self, language: Language, vocabulary: Vocabulary) -> None:
        self.language, self.vocabulary = language, vocabulary
        self.stem = language.stem
        self.frequency = lru_cache(maxsize=1 << 14)(self._frequency)
        self.forms = lru_cache(maxsize=1 << 11)(self._forms)
        trust = vocabulary.total / (vocabulary.total + _HALF_TRUSTED)
        self._own_weight = trust / 2 if language.frequencies else 1.0

    def _frequency(self, word: str) -> float:
        """Whatever its case. 0 for a word that is not known."""
        casing = self.language.casing
        lower = casing.lower(word)
        count = sum(
            map(self.vocabulary.count, {word, word.lower(), lower, casing.capitalized(lower)})
        )
        # One occurrence proves little: it may be a quotation, or a fragment that was saved.
        own = max(count - 0.9, 0) / (self.vocabulary.total + 1)
        general = self.language.frequency(word.rstrip("'"))
        return self._own_weight * own + (1 - self._own_weight) * general

    def starting_with(self, prefix: str) -> list[str]:
        own = self.vocabulary.commonest(self.vocabulary.starting_with(prefix), _MOST_WITH_A_PREFIX)
        casefold = self.language.casing.casefold
        general = self.language.starting_with(casefold(prefix))[:_MOST_WITH_A_PREFIX]
        known = set(map(casefold, own))
        return own + [word for word in general if word not in known]

    def _forms(self, word: str) -> dict[str, float]:
        """The words with the same stem and the same kind of first letter, and their frequency."""
        stem, upper = self.stem(word), word[0].isupper()
        forms = {word}
        if len(stem) >= 3 and word[1:].islower():
            for other in self.starting_with(stem[:-1] if len(stem) > 4 else stem):
                if self.stem(other) == stem and other[1:].islower():
                    if other not in self.vocabulary.ids:
                        forms.add(self.language.casing.capitalized(other) if upper else other)
                    elif other[0].isupper() == upper:
                        forms.add(other)
        return {form: max(self.frequency(form), _RAREST) for form in sorted(forms)}
