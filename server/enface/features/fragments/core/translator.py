"""Translates a fragment in its sentence, with all that is known."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from enface.errors import EnfaceError
from enface.features.fragments.core.candidates import Candidates
from enface.features.fragments.core.choices import Choice, favoured
from enface.features.fragments.core.evidence import Candidate
from enface.features.fragments.core.finder import LONGEST_FRAGMENT, Finder, size_of
from enface.features.fragments.core.gap import Gap, GapInContext
from enface.features.fragments.core.mixing import with_neural_opinion
from enface.languages.language import Language
from enface.learn.keys import keys_in
from enface.learn.statistics import Statistics
from enface.memory.glossary import Glossary, Term
from enface.predict.ranker import Ranker
from enface.text.edits import Edit
from enface.text.tokens import overlapping

if TYPE_CHECKING:
    from enface.neural.runtime import Translator

MOST_PROPOSALS = 5
_MOST_CHARACTERS = 300
_LEAST_OF_THE_BEST = 0.002
_MOST_REMEMBERED = 3


class NoTranslationError(EnfaceError):
    """Says why, to the writer."""


class Proposal(NamedTuple):
    text: str  # the fragment's translation
    score: float  # from 0 to 1
    edit: Edit  # in the gap's sentence; it may take in a word on either side
    choice: Choice  # to remember, if the writer takes it


class Advice(NamedTuple):
    """What bears on a translation besides the memory."""

    glossary: Glossary | None = None
    choices: Sequence[Choice] = ()
    neural: "Translator | None" = None


class FragmentTranslator:
    """Any thread may use it."""

    def __init__(
        self,
        statistics: Statistics,
        languages: tuple[Language, Language],
        ranker: Ranker,
        mixer: Ranker,
    ) -> None:
        self.candidates = candidates = Candidates(statistics, *languages)
        self.finder = Finder(statistics, candidates.source, candidates.target)
        self._statistics, self._ranker, self._mixer = statistics, ranker, mixer

    def translate(self, gap: Gap, advice: Advice) -> list[Proposal]:
        """The best first; at least one. Edits are in `gap.sentence`."""
        setting = self._setting(gap)
        fragment = setting.gap.fragment
        terms = self._terms(setting, advice.glossary)
        choices = [choice for choice in advice.choices if choice.words == setting.words]
        if not (terms or choices) and self.finder.is_target_language(fragment, gap.syntax):
            raise NoTranslationError(f"“{fragment}” is already in the target language.")
        wanted = {
            span: [tuple(keys_in(term.target)) for term in found] for span, found in terms.items()
        }
        extra = [choice.keys for choice in choices[-_MOST_REMEMBERED:]]
        found = self.candidates.of(setting, wanted, extra)
        required = [one for one in found if one.keys in extra] + found[: 2 * bool(terms)]
        ranked = self._ranked(setting, found, advice.neural, required)
        if not ranked:
            raise NoTranslationError(f"enface has no translation of “{fragment}”.")
        liked = favoured(choices, setting, [one.keys for _, one in ranked], self.candidates.target)

        def standing(candidate: Candidate) -> tuple[int, bool]:
            text, glossary = setting.written(candidate.keys), advice.glossary
            kept = (
                any(glossary.in_target(t, text, gap.syntax) for t in ts)
                for ts in terms.values()
                if glossary
            )
            return sum(kept), candidate.keys == liked

        if terms or liked:
            ranked.sort(key=lambda pair: standing(pair[1]), reverse=True)
            ranked[0] = 1.0, ranked[0][1]
        return self._proposals(setting, ranked)

    def _setting(self, gap: Gap) -> GapInContext:
        if len(gap.fragment) <= _MOST_CHARACTERS:
            setting = GapInContext(
                gap.trimmed(), self._statistics, self.candidates.target.language.casing
            )
            if not any(token.kind in ("word", "character") for token in setting.tokens):
                raise NoTranslationError("There are no words to translate.")
            if size_of(setting.tokens) <= LONGEST_FRAGMENT:
                return setting
        raise NoTranslationError(
            f"That is too long: a fragment has up to {LONGEST_FRAGMENT} words."
        )

    def _ranked(
        self,
        setting: GapInContext,
        found: list[Candidate],
        neural: "Translator | None",
        required: Sequence[Candidate],
    ) -> list[tuple[float, Candidate]]:
        if neural:
            found, rows = with_neural_opinion(
                neural, self.candidates, self._ranker, setting, found, required
            )
        if not found:
            return []
        if neural:
            scores = self._mixer.probabilities(rows)
        else:
            scores = self._ranker.probabilities(self.candidates.evidence.describe(setting, found))
        return sorted(zip(scores.tolist(), found, strict=True), key=lambda pair: -pair[0])

    def _terms(
        self, setting: GapInContext, glossary: Glossary | None
    ) -> dict[range, Sequence[Term]]:
        """By their range of tokens."""
        seen = glossary.in_source(setting.gap.fragment, setting.gap.syntax) if glossary else ()
        return {overlapping(setting.tokens, span): terms for span, terms in seen}

    def _proposals(
        self, setting: GapInContext, ranked: Sequence[tuple[float, Candidate]]
    ) -> list[Proposal]:
        proposals: dict[str, Proposal] = {}
        least, ceiling = max(score for score, _ in ranked[1:] or ranked) * _LEAST_OF_THE_BEST, 1.0
        for score, (keys, fit, _) in ranked:
            if len(proposals) == MOST_PROPOSALS or score < least:
                continue
            if (edit := setting.edit(fit)).text not in proposals:
                text = setting.written(fit.own, opening=not fit.takes_before)
                ceiling = min(score, ceiling)
                proposals[edit.text] = Proposal(text, ceiling, edit, Choice.made(setting, keys))
        return list(proposals.values())
