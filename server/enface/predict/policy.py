"""Decides whether to show a suggestion, and how much of it.

Everything is counted in keys. A suggestion is worth the keys that it saves if it is right, less
the reading that it wastes if it is wrong, and it stops where that is greatest.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from os.path import commonprefix
from typing import NamedTuple

from enface.languages.sentences import FINAL_STOPS
from enface.languages.words import is_alphanumeric
from enface.predict.habits import first_word
from enface.predict.predictor import Option, SentencePredictor
from enface.text.tokens import tokenize

_MOST_STEPS = 10
_UNLIKELY = 0.04
_HOPELESS = 0.1
_WORTH_FITTING = 0.003
_LONGER_GAP = 0.01  # stands for the chance that more words come before the text after the cursor
_SHORT_WORD = 3
_RIVALS = 4


@dataclass(frozen=True)
class Prices:
    """Tuned with `benchmarks/tune_prices.py`."""

    reading: float = 0.06  # of one character that is shown and wrong
    letter: float = 0.1  # each letter past the second: the next key may bring the word anyway
    further_word: float = 0.7
    space: float = 0.6  # of the space after the last word
    unfinished: float = 0.45  # lost when a suggestion stops inside a word
    least_chance: float = 0.45  # of a further word, given those before it

    @classmethod
    def at(cls, eagerness: float) -> "Prices":
        """From 0 to 1; each quarter makes reading about a third as dear."""
        return cls(reading=cls.reading * 100 ** (0.5 - eagerness))


# Given the chance that a suggestion is right so far: whether there is no time to make it longer.
Hurry = Callable[[float], bool]


def unhurried(_chance: float) -> bool:
    return False


class Surroundings(NamedTuple):
    """The text around the gap that a suggestion fills."""

    typed: str
    following: str = ""
    lead: str = ""
    tail: str = ""


class Ghost(NamedTuple):
    """What to show: the lead, then `text`, then the tail if it `ends` the translation."""

    text: str
    ends: bool = False
    chance: float = 0  # that all of it is right


class Step(NamedTuple):
    """What the translator may add with their next key."""

    chance: float
    text: str


class _Way(NamedTuple):
    ghost: Ghost
    saving: float


class Policy:
    def __init__(
        self,
        predictor: SentencePredictor,
        doubts: Mapping[str, float],
        prices: Prices,
        hurry: Hurry = unhurried,
    ) -> None:
        self.predictor, self._doubts, self._prices, self._hurry = predictor, doubts, prices, hurry

    def choose(self, around: Surroundings, insist: bool = False) -> Ghost:
        """With `insist`, reading is free: the translator has asked."""
        options = self.fitting(around.typed, around.following)
        price = 0 if insist else self._prices.reading
        best, most = Ghost(""), self._saving(around.lead)
        for ghost, saving in self._ways(around, options):
            shown = around.lead + ghost.text + around.tail * ghost.ends
            word = first_word(shown)
            # A right first word can be taken alone, so then the rest was not read in vain.
            useful = 1 if around.lead.strip() else _chance_of(word[len(around.lead) :], options)
            useful = max(useful, ghost.chance)
            worth = ghost.chance * saving + (useful - ghost.chance) * self._saving(word)
            worth -= price * (1 - useful) * len(shown)
            if worth > most:
                best, most = ghost, worth
        return best

    def fitting(self, typed: str, following: str, closed: bool = False) -> list[Option]:
        """The next words, the best few reweighed by how well the text after the cursor follows."""
        options = self.next_words(typed, closed)
        if not following.strip():
            return options
        options = [
            o for o in options if begins(o.text, following) or not self._repeats(o.text, following)
        ]
        best = [o for o in options[:_RIVALS] if o.probability > _WORTH_FITTING and not o.ends]
        weights = [o.probability * self._leads_into(typed, o.text, following) for o in best]
        scale = sum(option.probability for option in best) / (sum(weights) or 1)
        new = {o: o._replace(probability=w * scale) for o, w in zip(best, weights, strict=True)}
        return sorted((new.get(o, o) for o in options), key=lambda option: -option.probability)

    def _leads_into(self, typed: str, word: str, following: str) -> float:
        if begins(word, following):
            return 1
        later = self.next_words(typed + word, closed=True)
        return _LONGER_GAP + sum(o.probability for o in later if begins(o.text, following))

    def next_keys(self, typed: str, ghost: Ghost) -> list[Step]:
        """Accepting the ghost, accepting a word of it, or typing past it: the likeliest first."""
        options, word = self.next_words(typed), first_word(ghost.text)
        chances = {word: _chance_of(word, options) - ghost.chance} if word else {}
        chances[ghost.text] = chances.get(ghost.text, 0) + ghost.chance
        for option in options:
            if not (word and option.text.startswith(word)):
                chances[option.text[:1]] = chances.get(option.text[:1], 0) + option.probability
        return sorted(
            (Step(chance, text) for text, chance in chances.items() if text), reverse=True
        )

    def next_words(self, typed: str, closed: bool = False, quick: bool = False) -> list[Option]:
        """The ways to go on; past the end of the last word too, as far as it may be complete."""
        options: list[Option] = []
        for option in self.predictor.options(typed, closed, quick):
            if option.text or option.ends:
                options.append(option)
            elif option.probability > _UNLIKELY:
                options += [
                    later._replace(probability=later.probability * option.probability)
                    for later in self.predictor.options(typed, True, quick)
                ]
        for doubted, factor in self._doubts.items():
            if len(doubted) > len(typed) and doubted.startswith(typed):
                options = _doubt(options, doubted[len(typed) :], factor)
        return sorted(options, key=lambda option: -option.probability)

    def _ways(self, around: Surroundings, options: list[Option]) -> Iterator[_Way]:
        rivals = [o for o in options[:_RIVALS] if not self._repeats(o.text, around.following)]
        for option in rivals:
            if not option.ends:
                chance = _chance_of(option.text, options)
                longer = 1 - option.probability / chance
                saving = self._saving(around.lead + option.text) - longer * self._prices.unfinished
                yield _Way(Ghost(option.text, chance=chance), saving)
        for option in rivals[1:]:
            # Where only the ending is in doubt, the part that is sure.
            shared = commonprefix([rivals[0].text, option.text])
            if len(shared.strip()) > 2:
                saving = self._saving(around.lead + shared) - self._prices.unfinished
                yield _Way(Ghost(shared, chance=_chance_of(shared, options)), saving)
        if rivals and rivals[0].text == options[0].text:
            yield from self._run_on(around, rivals[0])

    def _run_on(self, around: Surroundings, option: Option) -> Iterator[_Way]:
        """The likeliest word after word, and each place to stop."""
        prices, following = self._prices, around.following
        text, chance, saving = "", 1.0, self._saving(around.lead + option.text)
        for _ in range(_MOST_STEPS):
            chance *= option.probability
            if option.ends:
                if around.tail and not following:
                    further = self._saving(around.tail) + bool(text)
                    yield _Way(Ghost(text, True, chance), saving + further)
                return
            if text:
                saving += prices.further_word
                yield _Way(Ghost(text + option.text, chance=chance), saving)
            text += option.text
            if chance < _HOPELESS:
                return
            # In a hurry there is still time to see whether a space follows.
            last = not self.predictor.knows(around.typed + text, True) and self._hurry(chance)
            options = self.next_words(around.typed + text, closed=True, quick=last)
            if options and (not following or is_alphanumeric(following[0])):
                spaced = Ghost(text + " ", chance=chance * _chance_of_space(options))
                yield _Way(spaced, saving + prices.space)
            if last or not options:
                return
            option = options[0]
            if option.probability < prices.least_chance or self._repeats(option.text, following):
                return

    def _repeats(self, word: str, following: str) -> bool:
        """Whether the text after the cursor has it already: next, as a long word or as its stop."""
        word, syntax = word.strip(), self.predictor.active.syntax
        telling = len(word) > _SHORT_WORD or word in FINAL_STOPS
        later = telling and any(token.text == word for token in tokenize(following, syntax))
        return later or begins(word, following)

    def _saving(self, text: str) -> float:
        return 0 if len(text) < 2 else 1 + self._prices.letter * min(len(text) - 2, 10)


def _chance_of(beginning: str, options: list[Option]) -> float:
    return sum(option.probability for option in options if option.text.startswith(beginning))


def _chance_of_space(options: list[Option]) -> float:
    """What no option foresees is a rare word, and is spaced like the words that are foreseen."""
    words = [option for option in options if is_alphanumeric(option.text[-1:])]
    spaced = _chance_of(" ", words) / max(_chance_of("", words), 1e-12)
    return _chance_of(" ", options) + spaced * max(1 - _chance_of("", options), 0)


def _doubt(options: list[Option], beginning: str, factor: float) -> list[Option]:
    """Bayes's rule, on the news that this beginning was shown and not taken."""
    remaining = max(1 - (1 - factor) * _chance_of(beginning, options), 1e-12)
    return [
        option._replace(
            probability=option.probability
            * (factor if option.text.startswith(beginning) else 1)
            / remaining
        )
        for option in options
    ]


def begins(word: str, following: str) -> bool:
    return bool(following.strip()) and first_word(word).strip() == first_word(following).strip()
