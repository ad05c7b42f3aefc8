"""The glossary entry behind one wording that was chosen in several sentences."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from enface.features.keylog.core.terms import Choice
from enface.features.keylog.core.terms.words import Word, WordReader, keys_in, span_of
from enface.learn.arrays import Floats
from enface.learn.corpus import stem_of
from enface.learn.keys import keys_of
from enface.learn.pair_alignment import align_pair
from enface.learn.statistics import Statistics
from enface.text.pairs import Pair

_MOST_TOKENS = 300
_MOST_SENTENCES = 20
_SHARED = 2 / 3  # of the sentences hold the source term
_COMPANY = 0.3  # the affinity of two words that are in all the sentences
_LEAD = 1.5  # of the source term's links over those of any other word
_LEAST_LINK = 0.1
_NEAR = 3  # tokens
_MOST_ADDED = 2  # words, on each side of a term


class _Phrase(NamedTuple):
    """Words `first` to `last` of a sentence."""

    text: str
    words: Sequence[Word]
    first: int
    last: int

    @property
    def keys(self) -> tuple[str, ...]:
        return keys_in(self.words[self.first : self.last + 1])

    @property
    def nearby(self) -> list[Word]:
        around = self.words[max(self.first - _NEAR, 0) : self.last + 1 + _NEAR]
        return [word for word in around if word.key not in self.keys]

    def wider(self, step: int) -> "_Phrase | None":
        """With the next content word on one side, if only a joint lies between."""
        at = (self.first if step < 0 else self.last) + step
        if 0 <= at < len(self.words) and self.words[at].role == "joint":
            at += step
        if 0 <= at < len(self.words) and self.words[at].role == "content":
            return self._replace(first=min(at, self.first), last=max(at, self.last))
        return None


class _Use(NamedTuple):
    source_text: str
    source: Sequence[Word]
    target: _Phrase
    old: list[str]  # the stems of the wording that was replaced


def entry_for(
    choices: Sequence[Choice], readers: tuple[WordReader, WordReader], statistics: Statistics
) -> Pair | None:
    """None unless one source term clearly stands opposite the chosen wording."""
    uses = [use for choice in choices[-_MOST_SENTENCES:] if (use := _use_of(choice, readers))]
    company = _shared([use.source for use in uses]), _shared([use.target.words for use in uses])
    linked = [(use, _links(use, company, statistics)) for use in uses]
    votes = dict.fromkeys(sorted(company[0]), 0.0)
    for use, links in linked:
        for word, weight in zip(use.source, links.tolist(), strict=True):
            if word.key in votes and word.role == "content":
                votes[word.key] += weight / len(uses)
    head = max(votes, key=votes.__getitem__, default="")
    if votes.get(head, 0) < _LEAST_LINK:
        return None
    sources, targets = [], []
    for use, links in linked:
        if places := [n for n, word in enumerate(use.source) if word.key == head]:
            place = places[int(links[places].argmax())]
            sources.append(_Phrase(use.source_text, use.source, place, place))
            targets.append(use.target)
    sources, targets = _whole_terms(sources, targets)
    if any(_LEAD * vote > votes[head] for key, vote in votes.items() if key not in sources[0].keys):
        return None
    return Pair(_citation(sources, readers[0]), _citation(targets, readers[1]))


def _use_of(choice: Choice, readers: tuple[WordReader, WordReader]) -> _Use | None:
    source, target = readers[0].read(choice.source), readers[1].read(choice.target)
    if not source or max(len(source), len(target)) > _MOST_TOKENS:
        return None
    own = [n for n, word in enumerate(target) if choice.start <= word.token.start < choice.end]
    old = [stem_of(word.token.text) for word in readers[1].read(choice.old)]
    return _Use(choice.source, source, _Phrase(choice.target, target, own[0], own[-1]), old)


def _shared(sentences: Sequence[Sequence[Word]]) -> dict[str, float]:
    """The content words that most of the sentences hold, each with its share of them."""
    counts = Counter(key for words in sentences for key in set(keys_in(words)))
    least = max(_SHARED * len(sentences), 2)
    return {key: count / len(sentences) for key, count in counts.items() if count >= least}


def _links(
    use: _Use,
    company: tuple[Mapping[str, float], Mapping[str, float]],
    statistics: Statistics,
) -> Floats:
    """How much each source word is linked to the wording. What the old one translated counts."""
    _, source, target, old = use
    source_keys = [key.lower() for key in keys_of([word.token for word in source])]
    target_keys = keys_of([word.token for word in target.words])
    rows = [n for n in range(target.first, target.last + 1) if target.words[n].role == "content"]
    affinities: dict[str, dict[str, float]] = {}
    for word, stem in zip(source, map(stem_of, source_keys), strict=True):
        forward, reverse = statistics.stems.entry(stem)
        known = affinities[stem] = {s: (p * reverse[s]) ** 0.5 for s, p in forward.items()}
        inherited = max((known.get(one, 0) for one in old), default=0)
        together = {}
        for row, other in enumerate(target.words):
            share = company[0].get(word.key, 0) * company[1].get(other.key, 0)
            together[stem_of(target_keys[row])] = _COMPANY * share**2 + inherited * (row in rows)
        known.update({new: known.get(new, 0) + more for new, more in together.items()})
    content = [np.array([float(w.role == "content") for w in s]) for s in (source, target.words)]
    links = align_pair(source_keys, target_keys, affinities.__getitem__, (content[0], content[1]))
    summed: Floats = links[rows].sum(axis=0)
    return summed


def _whole_terms(
    sources: list[_Phrase], targets: list[_Phrase]
) -> tuple[list[_Phrase], list[_Phrase]]:
    """Words that always stand beside a term belong to it: `hard disk`, `disque dur`.

    They do not where their translation stands apart: `open folder`, `ouvrir le dossier`.
    """
    wide = _widened(sources), _widened(targets)
    apart = [_shared([phrase.nearby for phrase in side]) for side in wide]
    grew = wide[0] is not sources, wide[1] is not targets
    if (grew[0] and apart[1] and not grew[1]) or (grew[1] and apart[0] and not grew[0]):
        return (wide[0] if len(targets[0].keys) >= len(wide[0][0].keys) else sources), targets
    return wide


def _widened(phrases: list[_Phrase]) -> list[_Phrase]:
    for step in (-1, 1) * _MOST_ADDED:
        wider = [found for phrase in phrases if (found := phrase.wider(step))]
        if len(wider) == len(phrases) and len({phrase.keys for phrase in wider}) == 1:
            phrases = wider
    return phrases


def _citation(phrases: Sequence[_Phrase], reader: WordReader) -> str:
    """The shortest form, with no capital that its place alone gave it."""
    inner, opening = [], []
    for text, words, first, last in phrases:
        written = span_of(words[first], words[last]).of(text)
        if any(word.role != "other" for word in words[:first]):
            inner.append(written)
        else:
            keeps = reader.language.capital_nouns
            opening.append(written if keeps else reader.language.casing.uncapitalized(written))
    is_name = bool(inner) and all(form[0].isupper() for form in inner)
    return min(inner if is_name else inner + opening, key=lambda f: (len(f), f[0].isupper(), f))
