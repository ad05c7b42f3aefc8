"""Matches in the editor: on hover, as actions, and what the translator makes of them."""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from rapidfuzz.fuzz import ratio

from enface.align.focus import Focus
from enface.features.matches.sentence_edits import present_translation, replacement
from enface.futures import after, now, then
from enface.review.feature import Feature, Place
from enface.review.neighbours import Placed, source_segments
from enface.review.snapshot import Snapshot
from enface.session.memory_writer import Keeping
from enface.spans import Pair
from enface.text.decoding import memory_text
from enface.text.edits import Action
from enface.text.notes import Note

if TYPE_CHECKING:
    from enface.assets.memory.lookup import Lookup
    from enface.features.matches.proposals import Proposal, Proposals, Proposer
    from enface.session.project_session import ProjectSession

MEMORY_KIND = "refactor.memory"
_APPLY_KIND = "refactor.rewrite.match"
_REUSED = 70  # per cent; a translation this like a match was made from it
_MOST_PENDING = 50
_QUICKLY_REVIEWED = 100_000  # characters

_Result = TypeVar("_Result")


class Matching(Feature):
    def __init__(self, assistant: "ProjectSession") -> None:
        super().__init__(assistant)
        self._thread = ThreadPoolExecutor(1, "lookup")
        self._lookup: Lookup | None = None
        self._opening = threading.Lock()
        self._segments: dict[Path, dict[str, list[Placed]]] = {}
        self._shown: dict[str, Sequence[Proposal]] = {}  # for sentences not yet translated

    @property
    def lookup(self) -> "Lookup":
        """The session's one. Not for the answering thread."""
        from enface.assets.memory.lookup import Lookup

        with self._opening:
            self._lookup = self._lookup or Lookup(self.project, may_build=False)
            return self._lookup

    def in_background(self, work: Callable[[], _Result]) -> Future[_Result]:
        return self._thread.submit(work)

    def reviewing(self, snapshot: Snapshot) -> None:
        if not self._segments:
            self.in_background(lambda: (self._proposer, self.lookup.prepare()))
        by_text: dict[str, list[Placed]] = {}
        for segment in source_segments(snapshot):
            by_text.setdefault(segment.text, []).append(segment)
        self._segments[snapshot.path] = by_text

    def left(self, path: Path) -> None:
        self._segments.pop(path, None)

    def notes(self, place: Place) -> Future[Sequence[Note]]:
        if not (focus := place.focus):
            return now(())

        def written(proposals: "Proposals") -> Sequence[Note]:
            from enface.features.matches.notes import notes

            return list(notes(focus.source, proposals))

        return then(self._proposals(place, focus), written)

    def actions(self, place: Place) -> Future[Sequence[Action]]:
        focus = place.focus
        wanted = place.wants(_APPLY_KIND) or (place.asked and place.wants(MEMORY_KIND))
        # A light bulb is worth showing only where the sentence has no translation yet.
        if not focus or not wanted or (not place.asked and present_translation(focus)):
            return now(())
        return then(self._proposals(place, focus), lambda p: list(self._actions(place, focus, p)))

    def written(self, pair: Pair) -> None:
        def judge() -> None:
            for match in self._shown.pop(pair.source, ()):
                taken = ratio(match.repair.text, pair.target) >= _REUSED
                self._observe(pair.source, match, taken)
                if taken:
                    break  # the ones below it were not needed, which is not their fault

        if pair.source in self._shown:
            self.in_background(judge)

    def close(self) -> None:
        def release() -> None:
            if "_proposer" in vars(self):
                self._proposer.close()
            if self._lookup:
                self._lookup.close()

        with suppress(RuntimeError):  # the interpreter is exiting, which releases everything
            self.in_background(release)
        self._thread.shutdown(wait=False)

    @cached_property
    def _proposer(self) -> "Proposer":
        from enface.features.matches.proposals import Proposer

        return Proposer(self.project, self.lookup)

    def _proposals(self, place: Place, focus: Focus) -> "Future[Proposals]":
        path = place.translation.path

        def propose() -> "Proposals":
            assets = self.assistant.assets
            statistics = assets.statistics if assets else None
            found = self._proposer.propose(focus.source, self._neighbours(path, focus), statistics)
            if place.asked and not present_translation(focus):
                self._shown[focus.source] = found.matches
                if len(self._shown) > _MOST_PENDING:
                    del self._shown[next(iter(self._shown))]
            return found

        # Only the mark of a context match needs a review, and that is not worth a long wait.
        if path in self._segments or len(place.text) > _QUICKLY_REVIEWED:
            return self.in_background(propose)
        return after(self.assistant.reviewer.hurry(path), lambda _: self.in_background(propose))

    def _neighbours(self, path: Path, focus: Focus) -> tuple[str, str] | None:
        same = self._segments.get(path, {}).get(memory_text(focus.source), [])
        here = focus.source_span.start
        nearest = min(same, key=lambda one: abs(one.link.source.span.start - here), default=None)
        return nearest.neighbours if nearest else None

    def _actions(self, place: Place, focus: Focus, proposals: "Proposals") -> Iterator[Action]:
        from enface.features.matches.notes import label, shortened

        present = memory_text(present_translation(focus))
        offers = [
            (
                f"Apply the {'repaired ' * bool(match.repair.changes)}{label(match)}",
                match.repair.text,
                match,
            )
            for match in proposals.matches
        ]
        fused = (
            [("Apply the fused parts", fusion.text, None)] if (fusion := proposals.fusion) else []
        )
        # Editors list quick fixes first, and the first row should not be the one that dismisses.
        mends = not place.kinds and any(one.code == "untranslated" for one in place.findings)
        kind = "quickfix" if mends else _APPLY_KIND
        for title, text, taken in (*fused, *offers):
            edit = replacement(place.text, place.selection.end, focus, text)
            if edit and text != present:
                effect = partial(self._taken, focus.source, taken) if taken else None
                yield Action(f"{title}: {shortened(text)}", [edit], kind, effect=effect)
                kind = _APPLY_KIND
        for match in proposals.matches if place.asked else ():
            pair = Pair(match.unit.source, match.unit.target)
            if match.score == 1 and present and present != pair.target:
                title = (
                    f"Correct the memory: replace “{shortened(pair.target)}” by this translation"
                )
                yield Action(title, kind=MEMORY_KIND, effect=partial(self._withdraw, pair, present))
            title = f"Delete from the memory: {shortened(pair.target)}"
            yield Action(title, kind=MEMORY_KIND, effect=partial(self._withdraw, pair, None))

    def _withdraw(self, pair: Pair, correction: str | None, _text: str) -> None:
        self.assistant.feature(Keeping).withdraw(pair, correction)

    def _taken(self, sentence: str, match: "Proposal", _text: str) -> None:
        def judge() -> None:
            shown = [one.unit for one in self._shown.get(sentence, ())]
            passed = shown.index(match.unit) if match.unit in shown else 0
            for better in self._shown.pop(sentence, ())[:passed]:
                self._observe(sentence, better, taken=False)
            self._observe(sentence, match, taken=True)

        self.in_background(judge)

    def _observe(self, sentence: str, match: "Proposal", taken: bool) -> None:
        feedback = self._proposer.feedback
        if changed := feedback.observe(sentence, match.unit.source, match.score, taken):
            self.assistant.feature(Keeping).write(lambda store: store.prefer(changed))
