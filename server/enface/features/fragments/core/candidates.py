"""Everything that the memory offers for a fragment, fitted to its sentence."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from enface.features.fragments.core.composition import Composer, Composition
from enface.features.fragments.core.evidence import Candidate, FragmentEvidence
from enface.features.fragments.core.gap import GapInContext
from enface.features.fragments.core.language import Usage
from enface.features.fragments.core.pieces import Pieces, is_whole, marks_of
from enface.languages.language import Language
from enface.learn.bitext import Keys
from enface.learn.statistics import Statistics

_MOST_COMPOSED = 30
_MOST_PHRASES = 14
_ATTESTED_SHARE = 1e-3  # of its rarest word's occurrences; less may be typing errors


class Candidates:
    def __init__(self, statistics: Statistics, source: Language, target: Language) -> None:
        self.statistics = statistics
        self.source, self.target = (
            Usage(source, statistics.source),
            Usage(target, statistics.target),
        )
        pieces = Pieces(statistics, self.source, self.target)
        self._composer = Composer(statistics, pieces, self.target)
        self.evidence = FragmentEvidence(statistics, pieces, self.source, self.target)

    def of(
        self,
        setting: GapInContext,
        terms: Mapping[range, Sequence[Keys]],
        extra: Iterable[Keys] = (),
    ) -> list[Candidate]:
        """The words at each range in `terms` get one of its translations, where possible."""
        composed = self._composer.compose(setting, terms, _MOST_COMPOSED)
        found: dict[Keys, Composition | None] = {one.keys: one for one in composed}
        for keys in extra:
            found.setdefault(keys, None)
        if entry := self.evidence.entry(setting.words):
            marks = marks_of(setting.words)
            for rendering in entry.sample.renderings[:_MOST_PHRASES]:
                if is_whole(rendering.keys, marks):
                    found.setdefault(rendering.keys, None)
        return list(self.fitted(setting, found.items()))

    def fitted(
        self, setting: GapInContext, found: Iterable[tuple[Keys, Composition | None]]
    ) -> Iterator[Candidate]:
        """Of several that come out alike, the first."""
        edges, seen = self.target.language.edges, set()
        for keys, composition in found:
            for fit in edges.fits(setting.word_before, keys, setting.word_after, self._attested):
                if (outcome := (fit.keys, fit.takes_before, fit.takes_after)) not in seen:
                    seen.add(outcome)
                    yield Candidate(keys, fit, composition)

    def _attested(self, keys: Keys) -> bool:
        rarest = min(map(self.statistics.target.count, keys))
        return self.statistics.bitext.target.count(keys) >= max(2, _ATTESTED_SHARE * rarest)
