"""A project's fragments: what the hints, the actions and the command share. For any thread."""

import re
import threading
from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from cachetools import LRUCache, cached

from enface.align.focus import Link, Stretch
from enface.assets.kept import kept_in
from enface.assets.snapshot import Assets
from enface.errors import EnfaceError
from enface.features.fragments.choices import ChoiceFile
from enface.features.fragments.core.borrowing import Borrowings, Slips
from enface.features.fragments.core.gap import Gap
from enface.features.fragments.core.translator import Advice, NoTranslationError, Proposal
from enface.features.fragments.models import load_translator
from enface.features.fragments.places import Prose, Spot, part_of
from enface.languages.words import is_alphanumeric
from enface.project.project import Project
from enface.review.snapshot import Snapshot
from enface.spans import Span
from enface.text.edits import Edit, edited
from enface.text.inline import COMMON, Syntax
from enface.text.kept import Kept

if TYPE_CHECKING:
    from enface.learn.statistics import Statistics

_IN_BRACKETS = re.compile(r"[(（「][^(（「)）」]*$")
_MOST_UNFINISHED = 20
_CLEARLY_BETTER = 1.5  # times the score of what was chosen
_LONGEST_SENTENCE = 2000  # characters


class _Models:
    """With what has been worked out from them."""

    def __init__(self, project: Project, statistics: "Statistics") -> None:
        self.statistics = statistics
        self.translator = load_translator(
            statistics, project.source_language, project.target_language
        )
        self.translate = cached(LRUCache(256), lock=threading.Lock())(self.translator.translate)
        self.runs = lru_cache(maxsize=1 << 13)(self.translator.finder.runs)
        self.settled: dict[Path, set[str]] = {}  # each document's passages that have no run


# `check` reviews each document with inspectors of its own.
_shared: WeakKeyDictionary[Assets, _Models] = WeakKeyDictionary()


class Fragments:
    def __init__(self, project: Project, complain: Callable[[str], None]) -> None:
        self.project, self.choices, self._complain = project, ChoiceFile(project), complain
        # Translations made at the end of a sentence that was still being written.
        self.unfinished: deque[tuple[Path, Gap, Edit]] = deque(maxlen=_MOST_UNFINISHED)
        self._models: _Models | None = None
        self._loading = threading.Lock()
        self._prose: dict[Path, Prose] = {}  # for reviews alone
        self._borrowings: dict[Path, Borrowings] = {}
        self._hinted: WeakKeyDictionary[Snapshot, list[Spot]] = WeakKeyDictionary()

    def _loaded(self, assets: Assets) -> _Models:
        with self._loading:
            if self._models is None or self._models.statistics is not assets.statistics:
                self._models = _shared.get(assets) or _Models(self.project, assets.statistics)
                _shared[assets] = self._models
            return self._models

    def translate(self, assets: Assets, gap: Gap) -> list[Proposal]:
        """Raises `NoTranslationError` rather than give none."""
        return self._loaded(assets).translate(gap, self._advice(assets))

    def has_translated(self, assets: Assets, gap: Gap) -> bool:
        """Whether `translate` would answer at once."""
        translate = self._loaded(assets).translate
        return translate.cache_key(gap, self._advice(assets)) in (translate.cache or ())

    def _advice(self, assets: Assets) -> Advice:
        try:
            choices = self.choices.read()
        except EnfaceError as error:
            self._complain(str(error))
            choices = ()
        return Advice(assets.glossary, choices, assets.neural)

    def runs(
        self,
        assets: Assets,
        sentence: str,
        source: str = "",
        asked: bool = False,
        syntax: Syntax = COMMON,
    ) -> Sequence[Span]:
        if len(sentence) > _LONGEST_SENTENCE:
            return ()
        return self._loaded(assets).runs(sentence, source, asked, syntax)

    def knows(self, assets: Assets, word: str) -> bool:
        """In either language."""
        known = self._loaded(assets).translator.candidates
        return bool(known.source.frequency(word) or known.target.frequency(word))

    def looks_foreign(self, assets: Assets, text: str) -> bool:
        """Whether a selection is worth a light bulb."""
        covered = sum(run.end - run.start for run in self.runs(assets, text, asked=True))
        return covered > len(text) / 2

    def hinted(self, snapshot: Snapshot) -> list[Spot]:
        """The fragments of a document, and the translations that are worth another look."""
        if snapshot not in self._hinted:
            self._hinted[snapshot] = self._found(snapshot)
        return self._hinted[snapshot]

    def _found(self, snapshot: Snapshot) -> list[Spot]:
        assets, sources = snapshot.assets, _Sources(snapshot)
        prose = self._prose.get(snapshot.path) or Prose(
            snapshot.format, self.project.target_language
        )
        self._prose[snapshot.path] = prose
        # A translator keeps more of the source's words than a writer borrows.
        slips = Slips(self.project.languages, assets.statistics) if snapshot.locator else None
        found, again, texts = [], list[Spot](), []
        # Only a passage that has changed, or that had a run, is read again.
        settled = self._loaded(assets).settled
        before, plain = settled.setdefault(snapshot.path, set()), set()
        openings = [gap.left for path, gap, _ in self.unfinished.copy() if path == snapshot.path]
        is_catalogue = snapshot.format.pairing != "aligned" and snapshot.locator
        # A catalogue's links are kept up to date from edit to edit.
        messages = (link.target for link in snapshot.links) if is_catalogue else None
        for passage in messages or prose.passages(snapshot.text):
            snapshot.check_cancelled()
            texts.append(text := passage.text)
            if any(opening in text for opening in openings):
                for part in prose.sentences(text):
                    again += self.reconsidered(assets, snapshot.path, part_of(passage, part))
            is_plain = text in before or (slips and not slips.may_be_in(text))
            parts, syntax = () if is_plain else prose.sentences(text), passage.syntax
            if not (mixed := [p for p in parts if self.runs(assets, p.of(text), syntax=syntax)]):
                plain.add(text)
                before.add(text)
            for sentence in (part_of(passage, part) for part in mixed):
                if (source := sources.of(sentence)) is not None:
                    runs = self.runs(assets, sentence.text, source, syntax=sentence.syntax)
                    found += [Spot.at(sentence, run, source) for run in runs]
        settled[snapshot.path] = plain
        if found:
            known = self._loaded(assets).translator.candidates
            self._borrowings[snapshot.path] = Borrowings(
                "\n".join(texts), known.statistics.words, known.source, known.target
            )
        kept, found = kept_in(assets, snapshot.path), self.unborrowed(assets, snapshot.path, found)
        if slips:
            likely = slips.among({spot.gap.fragment for spot in found})
            found = [spot for spot in found if spot.gap.fragment in likely and not _is_cited(spot)]
        return [spot for spot in found if not _is_kept(spot, kept)] + again

    def unborrowed(self, assets: Assets, path: Path, spots: Iterable[Spot]) -> list[Spot]:
        """Without what the glossary, or the document at its last review, keeps on purpose."""
        glossary, borrowings = assets.glossary, self._borrowings.get(path)

        def is_kept(fragment: str) -> bool:
            if terms := glossary.lookup(fragment):
                return any(glossary.in_target(term, fragment) for term in terms)
            return borrowings is not None and borrowings.cover(fragment)

        return [spot for spot in spots if not is_kept(spot.gap.fragment)]

    def forget(self, path: Path) -> None:
        self._borrowings.pop(path, None)
        self._prose.pop(path, None)
        if models := self._models:
            models.settled.pop(path, None)

    def reconsidered(self, assets: Assets, path: Path, sentence: Stretch) -> Iterator[Spot]:
        """A translation in this sentence, if the words that came after it call for another."""
        for where, gap, applied in reversed(self.unfinished.copy()):
            written = edited(gap.sentence, [applied]).rstrip()
            following = sentence.text[len(written) :]
            if where != path or not sentence.text.startswith(written):
                continue
            if not any(map(str.isalpha, following)) or is_alphanumeric(written[-1] + following[0]):
                continue
            gap = gap._replace(right=gap.right.rstrip() + following)
            try:
                proposals = self.translate(assets, gap)
            except NoTranslationError:
                continue
            same = [p.score for p in proposals if edited(gap.sentence, [p.edit]) == sentence.text]
            if proposals[0].score > _CLEARLY_BETTER * max(same, default=0):
                yield Spot(sentence, gap, applied)
            return


def _is_cited(spot: Spot) -> bool:
    """A translator gives the source's wording in brackets or in quotation marks."""
    return bool(_IN_BRACKETS.search(spot.gap.left)) or spot.gap.right.lstrip("?!.").startswith(
        tuple("“”»」（")
    )


def _is_kept(spot: Spot, kept: Kept) -> bool:
    unlisted = spot.within.of(kept.without_listed(spot.sentence.text))
    return not any(map(str.isalpha, unlisted)) or kept.is_habit(spot.gap.fragment)


class _Sources:
    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot

    @cached_property
    def _links(self) -> list[Link]:
        return sorted(self._snapshot.links, key=lambda link: link.target.span)

    def of(self, sentence: Stretch) -> str | None:
        """Empty where there is none; None where the sentence is still the source itself."""
        start = sentence.span.start
        at = bisect_right(self._links, start, key=lambda link: link.target.span.start)
        if not at or start >= (link := self._links[at - 1]).target.span.end:
            return ""
        return None if link.state == "copied" else link.source.text
