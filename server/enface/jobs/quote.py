"""What the rest of a job will cost, and where to begin it."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from enface.assets.glossaries import glossary_files
from enface.assets.memory.lookup import Lookup
from enface.features.matches.core.leverage import BANDS, band_of, count_words, key_sentences
from enface.features.matches.proposals import in_context
from enface.jobs.check_cache import Cache, Keys
from enface.jobs.tallies import Owed
from enface.progress import Report
from enface.project.project import Project

_MOST_KEYS = 10
_EXACT_MATCHES = 12


class Band(NamedTuple):
    name: str
    segments: int
    words: int


class First(NamedTuple):
    owed: Owed
    helped: int


class Quote(NamedTuple):
    bands: list[Band]
    first: list[First]


def quote(project: Project, owed: Sequence[Owed], report: Report) -> Quote:
    """From the memory as it is. The last quote is kept for as long as it holds."""
    cache, key = Cache(project, "quote"), Keys(project, ()).of_quote(owed, glossary_files(project))
    if kept := _from_json(cache.get("", key), owed):
        return kept
    with Lookup(project) as lookup:
        lookup.prepare(report, both_sides=False)
        bands, best = _bands(project, lookup, owed, report)
    report("Comparing the sentences", 0.9)
    keys = key_sentences([one.text for one in owed], best, project.source_language, _MOST_KEYS)
    places = {one.text: n for n, one in reversed(list(enumerate(owed)))}
    first = [(places[one.text], one.helped) for one in keys]
    cache.put("", key, [bands, first])
    cache.save()
    return Quote(bands, [First(owed[place], helped) for place, helped in first])


def _from_json(kept: object, owed: Sequence[Owed]) -> Quote | None:
    try:
        match kept:
            case [list(bands), list(first)]:
                return Quote(
                    [Band(str(name), int(count), int(words)) for name, count, words in bands],
                    [First(owed[place], int(helped)) for place, helped in first],
                )
    except (ValueError, TypeError, IndexError, OverflowError):
        pass  # it is only a cache
    return None


def _bands(
    project: Project, lookup: Lookup, owed: Sequence[Owed], report: Report
) -> tuple[list[Band], dict[str, float]]:
    segments: Counter[str] = Counter()
    words: Counter[str] = Counter()
    best: dict[str, float] = {}
    with project.open_store(read_only=True) as store:
        for done, (text, neighbours, _, _) in enumerate(owed):
            report("Looking for matches", 0.9 * done / len(owed))
            if not (repeated := text in best):
                best[text] = next((match.score for match in lookup.matches(text, 1)), 0.0)
            same = store.exact(text)[:_EXACT_MATCHES] if best[text] == 1 else []
            band = band_of(
                best[text], any(in_context(store, u, neighbours) for u in same), repeated
            )
            segments[band] += 1
            words[band] += count_words(text)
    return [Band(name, segments[name], words[name]) for name in BANDS], best
