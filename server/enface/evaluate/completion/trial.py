"""Types some pairs with the help of models that were trained on others."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from enface.align.focus import Focus
from enface.assets.models.loading import Models, load_ranker
from enface.evaluate.completion.typist import Effort, keystrokes
from enface.languages.localisation import Localiser
from enface.learn.recent import Recent
from enface.memory.retrieval import Retriever
from enface.predict.completer import Completer
from enface.spans import Span
from enface.text.inline import Syntax
from enface.text.pairs import Pair


@dataclass(frozen=True)
class Trial:
    """The models were built from `memory`, with each pair's index as its id."""

    memory: Sequence[Pair]
    models: Models
    localiser: Localiser

    @cached_property
    def _by_source(self) -> dict[str, int]:
        return {pair.source: index for index, pair in enumerate(self.memory)}

    def retriever(self) -> Retriever:
        """A new one, which has seen nothing typed yet."""

        def fetch(source: str, _syntax: Syntax, ids: Sequence[int]) -> list[Pair]:
            exact = [self._by_source[source]] if source in self._by_source else []
            return [self.memory[index] for index in (*exact, *ids)]

        return Retriever(Recent(self.models.statistics), self.models.index, fetch)

    def completer(self) -> Completer:
        retriever = self.retriever()
        return Completer(load_ranker(), self.localiser, retriever.recent, retriever)

    def type_with_default(self, job: Iterable[Pair]) -> Effort:
        completer = self.completer()
        return type_pairs(job, completer.suggest, completer.learn)


def type_pairs(
    job: Iterable[Pair],
    suggest: Callable[[Focus], str],
    learn: Callable[[Pair], None] | None = None,
    effort: Effort | None = None,
) -> Effort:
    effort = effort or Effort()
    for pair in job:

        def ghost(typed: str, pair: Pair = pair) -> str:
            return suggest(Focus(Span(0, len(pair.source)), pair.source, typed, syntax=pair.syntax))

        for stroke in keystrokes(pair.target, ghost):
            effort.add(stroke)
        if learn:
            learn(pair)
    return effort
