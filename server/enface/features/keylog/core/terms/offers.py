"""Which replacements the translator keeps making."""

from collections.abc import Iterable, Iterator

from enface.features.keylog.core.terms import Choice, Offer
from enface.features.keylog.core.terms.entries import entry_for
from enface.features.keylog.core.terms.words import WordReader
from enface.learn.statistics import Statistics

_LEAST_SENTENCES = 3

_Key = tuple[str, ...]


def offers_from(
    choices: Iterable[tuple[str, Choice]],
    readers: tuple[WordReader, WordReader],
    statistics: Statistics,
) -> Iterator[Offer]:
    """The choices come with their documents, the oldest first. A sentence counts by its last."""
    made: dict[tuple[_Key, _Key], dict[str, tuple[str, Choice]]] = {}
    for document, choice in choices:
        old, new = map(readers[1].key, (choice.old, choice.new))
        made.get((new, old), {}).pop(choice.source, None)
        made.setdefault((old, new), {})[choice.source] = document, choice
    for (old, new), sentences in made.items():
        if len(sentences) < _LEAST_SENTENCES + len(made.get((new, old), ())):
            continue
        documents, own = zip(*sentences.values(), strict=True)
        if entry := entry_for(own, readers, statistics):
            replaced = min((choice.old for choice in own), key=lambda o: (len(o), o[0].isupper()))
            yield Offer(*entry, replaced, len(own), sorted(set(documents)))
