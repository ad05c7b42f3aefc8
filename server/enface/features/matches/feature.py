"""Matches in the editor: on hover, as actions, and what the translator makes of them."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from cachetools import FIFOCache
from rapidfuzz.fuzz import ratio

from enface.align.focus import Focus
from enface.features.matches.sentence_edits import present_translation, replacement
from enface.futures import Answer, after, now
from enface.review.feature import Feature, Host, Request
from enface.review.neighbours import Placed, source_segments
from enface.review.snapshot import Snapshot
from enface.text.decoding import memory_text
from enface.text.edits import Action
from enface.text.inline import Syntax
from enface.text.notes import Note
from enface.text.pairs import Pair

if TYPE_CHECKING:
    from enface.features.matches.proposals import MatchProposer, Proposals, RepairedMatch

MEMORY_KIND = "refactor.memory"
_APPLY_KIND = "refactor.rewrite.match"
_REUSED = 70  # per cent; a translation this like a match was made from it
_MOST_PENDING = 50
_QUICKLY_REVIEWED = 100_000  # characters


class MatchesFeature(Feature):
    """The requests worker alone looks things up."""

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._segments: dict[Path, dict[str, list[Placed]]] = {}
        # For sentences that are not yet translated.
        self._shown: FIFOCache[str, Sequence[RepairedMatch]] = FIFOCache(_MOST_PENDING)

    def reviewing(self, snapshot: Snapshot) -> None:
        if not self._segments:
            self.scheduler.requests.post(lambda: (self._proposer, self.host.lookup.prepare()))
        by_text: dict[str, list[Placed]] = {}
        for segment in source_segments(snapshot):
            by_text.setdefault(segment.text, []).append(segment)
        self._segments[snapshot.path] = by_text

    def left(self, path: Path) -> None:
        self._segments.pop(path, None)

    def notes(self, request: Request) -> Answer[Sequence[Note]]:
        if not (focus := request.focus):
            return ()

        def written(proposals: "Proposals") -> Sequence[Note]:
            from enface.features.matches.notes import notes

            return list(notes(focus.source, proposals, focus.syntax))

        return after(self._proposals(request, focus), written)

    def actions(self, request: Request) -> Answer[Sequence[Action]]:
        focus = request.focus
        wanted = request.wants(_APPLY_KIND) or (request.asked and request.wants(MEMORY_KIND))
        # A light bulb is worth showing only where the sentence has no translation yet.
        if not focus or not wanted or (not request.asked and present_translation(focus)):
            return ()
        proposals = self._proposals(request, focus)
        return after(proposals, lambda found: list(self._actions(request, focus, found)))

    def written(self, pair: Pair) -> None:
        def judge() -> None:
            for match in self._shown.pop(pair.source, ()):
                taken = ratio(match.repair.text, pair.target) >= _REUSED
                self._observe(pair.source, pair.syntax, match, taken)
                if taken:
                    break  # the ones below it were not needed, which is not their fault

        if pair.source in self._shown:
            self.scheduler.requests.post(judge)

    def close(self) -> None:
        if "_proposer" in vars(self):
            self._proposer.close()

    @cached_property
    def _proposer(self) -> "MatchProposer":
        from enface.features.matches.proposals import MatchProposer

        return MatchProposer(self.project, self.host.lookup)

    def _proposals(self, request: Request, focus: Focus) -> "Future[Proposals]":
        path = request.path

        def propose(_findings: object = None) -> "Proposals":
            around = self._neighbours(path, focus)
            found = self._proposer.propose(focus.source, around, request.assets, focus.syntax)
            if request.asked and not present_translation(focus):
                self._shown[focus.source] = found.matches
            return found

        # Only the mark of a context match needs a review, and that is not worth a long wait.
        if path in self._segments or len(request.text) > _QUICKLY_REVIEWED:
            return now(propose())
        return self.scheduler.requests.after(self.host.review_now(path), propose)

    def _neighbours(self, path: Path, focus: Focus) -> tuple[str, str] | None:
        same = self._segments.get(path, {}).get(memory_text(focus.source), [])
        here = focus.source_span.start
        nearest = min(same, key=lambda one: abs(one.link.source.span.start - here), default=None)
        return nearest.neighbours if nearest else None

    def _actions(self, request: Request, focus: Focus, proposals: "Proposals") -> Iterator[Action]:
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
        mends = not request.kinds and any(one.code == "untranslated" for one in request.findings)
        kind = "quickfix" if mends else _APPLY_KIND
        for title, text, taken in (*fused, *offers):
            edit = replacement(request.text, request.selection.end, focus, text)
            if edit and text != present:
                effect = partial(self._taken, focus.source, focus.syntax, taken) if taken else None
                yield Action(f"{title}: {shortened(text)}", [edit], kind, effect=effect)
                kind = _APPLY_KIND
        for match in proposals.matches if request.asked else ():
            pair = match.unit.pair
            if match.score == 1 and present and present != pair.target:
                title = (
                    f"Correct the memory: replace “{shortened(pair.target)}” by this translation"
                )
                yield Action(
                    title, kind=MEMORY_KIND, effect=partial(self.host.withdraw, pair, present)
                )
            title = f"Delete from the memory: {shortened(pair.target)}"
            yield Action(title, kind=MEMORY_KIND, effect=partial(self.host.withdraw, pair, None))

    def _taken(self, sentence: str, syntax: Syntax, match: "RepairedMatch") -> None:
        def judge() -> None:
            shown = [one.unit for one in self._shown.get(sentence, ())]
            passed = shown.index(match.unit) if match.unit in shown else 0
            for better in self._shown.pop(sentence, ())[:passed]:
                self._observe(sentence, syntax, better, taken=False)
            self._observe(sentence, syntax, match, taken=True)

        self.scheduler.requests.post(judge)

    def _observe(self, sentence: str, syntax: Syntax, match: "RepairedMatch", taken: bool) -> None:
        feedback = self._proposer.feedback
        unit, score = match.unit, match.score
        if changed := feedback.observe(sentence, unit.source, score, taken, (syntax, unit.syntax)):
            self.host.change_memory(lambda store: store.prefer(changed))
