"""The paper's baselines and configurations (van Gompel and van den Bosch 2014), for comparison."""

import re
from collections.abc import Mapping
from functools import lru_cache
from math import log
from typing import NamedTuple

from enface.errors import EnfaceError
from enface.evaluate.fragments.examples import Thresholds, best_width, strong_renderings
from enface.features.fragments.core.experts import Expert, Width, context_ids, contexts_of
from enface.features.fragments.core.gap import Gap, GapInContext
from enface.learn.bitext import Keys, Rendering
from enface.learn.statistics import Statistics

CONFIGURATIONS = ("mlf", "lm", "l1r0", "l1r1", "l2r1", "l2r2", "l3r3", "auto", "l1r1+lm", "auto+lm")
_NAME = re.compile(r"mlf|lm|(?:auto|l(\d)r(\d))(\+lm)?")
_MOST_EXAMPLES = 20_000  # for one expert
_MOST_TO_CHOOSE_WIDTH = 1000


class Configuration(NamedTuple):
    """Without an expert it is a baseline, and without a width the expert chooses its own."""

    expert: bool
    width: Width | None
    language_model: bool

    @classmethod
    def named(cls, name: str) -> "Configuration":
        if not (match := _NAME.fullmatch(name.lower())):
            raise EnfaceError(
                f"{name} is no configuration. They are default, mlf, lm, auto, and the widths "
                "l0r0 to l9r9; auto and the widths may end in +lm."
            )
        width = Width(int(match[1]), int(match[2])) if match[1] else None
        return cls(match[0] not in ("mlf", "lm"), width, match[0].endswith("lm"))


class Weights(NamedTuple):
    """The paper's λ3 and λ4."""

    translation: float = 1.0
    language_model: float = 1.0


class PaperSystem:
    """An entry of the mapping table, or an expert, is made when its fragment is first asked for."""

    def __init__(self, statistics: Statistics, thresholds: Thresholds, weights: Weights) -> None:
        self._statistics, self._bitext = statistics, statistics.bitext
        self._thresholds, self._weights = thresholds, weights
        self._sample = lru_cache(maxsize=32)(self._bitext.sample)
        self._expert = lru_cache(maxsize=64)(self._train)
        self._width = lru_cache(maxsize=1 << 12)(self._choose_width)

    def translate(self, gap: Gap, configuration: Configuration) -> str | None:
        setting = GapInContext(gap, self._statistics)
        if not (shares := self._shares(setting, configuration)):
            return None
        scores = {keys: self._weights.translation * log(p) for keys, p in shares.items()}
        if configuration.language_model and (model := self._statistics.ngrams):
            # The paper divides both scores by their best, which changes no order.
            for keys in scores:
                sentence = setting.before + keys + setting.after
                scores[keys] += self._weights.language_model * model.log_probability(sentence)
        return setting.written(max(scores, key=scores.__getitem__))

    def _shares(self, setting: GapInContext, configuration: Configuration) -> Mapping[Keys, float]:
        words = setting.words
        if not configuration.expert:
            sample = self._sample(words, _MOST_EXAMPLES)
            return {one.keys: len(one.places) / sample.size for one in sample.renderings}
        renderings = self._examples(words)
        if len(renderings) < 2:  # the mapping table
            return {one.keys: 1.0 for one in renderings}
        width = configuration.width or self._width(words)
        context = context_ids(self._bitext, setting.before, setting.after, width)
        votes = self._expert(words, width).votes(context).tolist()
        return {one.keys: vote for one, vote in zip(renderings, votes, strict=True) if vote}

    def _examples(self, words: Keys) -> list[Rendering]:
        sample = self._sample(words, _MOST_EXAMPLES)
        return strong_renderings(self._bitext, sample, self._thresholds)

    def _train(self, words: Keys, width: Width) -> Expert:
        return Expert(*contexts_of(self._bitext, self._examples(words), width))

    def _choose_width(self, words: Keys) -> Width:
        renderings = self._examples(words)
        step = -(-sum(len(one.places) for one in renderings) // _MOST_TO_CHOOSE_WIDTH)
        return best_width(self._bitext, [r._replace(places=r.places[::step]) for r in renderings])
