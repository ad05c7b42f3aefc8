"""Fragments in the editor: their actions and their hover."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, InvalidStateError
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from enface.errors import EnfaceError
from enface.features.fragments.hints import CODE, FragmentHints
from enface.futures import Answer, after
from enface.review.feature import Feature, Host, Request
from enface.review.snapshot import Snapshot
from enface.scheduler import Rank
from enface.text.edits import Action, Edit, Finding, edited
from enface.text.notes import Note

if TYPE_CHECKING:
    from enface.assets.snapshot import Assets
    from enface.features.fragments.core.translator import Proposal
    from enface.features.fragments.places import Spot
    from enface.features.fragments.pointing import Pointer

    Found = Sequence[Proposal] | str  # or why there is no translation

KIND = "refactor.rewrite.translate"

_PATIENCE_S = 0.01  # so that the whole list takes no more than 20 ms
_MOST_AHEAD = 30
_SKIPPED = "Something else was asked for first."


class FragmentsFeature(Feature):
    inspector: FragmentHints

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.inspector = FragmentHints(host.project, host.complain)
        self._hinted: dict[Path, tuple[str, Sequence[Spot]]] = {}
        self._latest: Spot | None = None

    @cached_property
    def _pointer(self) -> "Pointer":
        from enface.features.fragments.pointing import Pointer

        return Pointer(self.inspector.fragments)

    def reviewing(self, snapshot: Snapshot) -> None:
        path, text, assets = snapshot.path, snapshot.text, snapshot.assets
        spots = self.inspector.fragments.hinted(snapshot)
        self._hinted[path] = text, spots

        def translate_ahead(waiting: list["Spot"]) -> None:
            """One in each job, so that nothing else waits for long. Writing goes on at the end."""
            if waiting and self.host.text_of(path) is text:
                self._translated(assets, waiting.pop())
                self.scheduler.background.post(partial(translate_ahead, waiting), Rank.SPARE)

        self.scheduler.background.post(partial(translate_ahead, spots[-_MOST_AHEAD:]), Rank.SPARE)

    def left(self, path: Path) -> None:
        if self._hinted.pop(path, None):
            self.inspector.fragments.forget(path)
        self.scheduler.requests.post(lambda: self._pointer.forget(path))

    def notes(self, request: Request) -> Answer[Sequence[Note]]:
        if isinstance(spot := self._pointed(request, insist=False), str):
            return ()

        def written(found: "Found") -> Sequence[Note]:
            from enface.features.fragments.notes import note

            return () if isinstance(found, str) else [note(fragment, found, self.host.lookup)]

        fragment = spot.gap.fragment
        return self.scheduler.requests.after(self._translating(request, spot), written)

    def actions(self, request: Request) -> Answer[Sequence[Action]]:
        if not request.wants(KIND):
            return ()
        insist = request.asked and list(request.kinds) == [KIND]
        deadline = time.monotonic() + _PATIENCE_S
        hints = self._hinted.get(request.path, ("", ()))[1]
        later = partial(self._everywhere, request)
        everywhere = [Action("Translate every fragment in the file", kind=KIND, later=later)]
        if isinstance(spot := self._pointed(request, insist), str):
            if insist:
                self._say(spot)
            return everywhere if request.asked and hints else ()

        def offers(found: "Found") -> Sequence[Action]:
            if found is _SKIPPED:
                pending = replace(self._pending(request, spot), preferred=True)
                return [pending, self._choosing(request, spot), *everywhere]
            if not isinstance(found, str):
                return [*(self._offer(request, spot, p, p is found[0]) for p in found), *everywhere]
            if insist:
                self._say(found)
            explaining = [self._pending(request, spot)] if request.asked and not insist else []
            return explaining + (everywhere if hints else [])

        if self.inspector.fragments.has_translated(request.assets, spot.gap):
            return offers(self._translated(request.assets, spot))
        translating = self._translating(request, spot, request.asked)
        return after(translating if insist else self._until(deadline, translating), offers)

    def _pointed(self, request: Request, insist: bool) -> "Spot | str":
        """Or why there is none."""
        try:
            return self._pointer.spot(request, insist)
        except EnfaceError as error:
            return str(error)

    def _translated(self, assets: "Assets", spot: "Spot") -> "Found":
        gap = spot.gap
        try:
            found = self.inspector.fragments.translate(assets, gap)
        except EnfaceError as error:
            return str(error)
        changing = [one for one in found if edited(gap.sentence, [one.edit]) != gap.sentence]
        if changing[:1] != found[:1]:
            return f"“{gap.fragment.strip()}” is the same in the target language."
        return changing

    def _translating(self, request: Request, spot: "Spot", asked: bool = True) -> "Future[Found]":
        """What is only wanted for a light bulb holds up no key, and may be skipped."""
        self._latest = spot

        def translate() -> "Found":
            is_wanted = asked or self._latest is spot
            return self._translated(request.assets, spot) if is_wanted else _SKIPPED

        return (self.scheduler.decoder if asked else self.scheduler.background).submit(translate)

    def _until(self, deadline: float, translating: "Future[Found]") -> "Future[Found]":
        answer: Future[Found] = Future()

        def settle(found: "Found") -> None:
            with suppress(InvalidStateError):
                answer.set_result(found)

        left = max(deadline - time.monotonic(), 0)
        self.scheduler.requests.post(partial(settle, _SKIPPED), Rank.URGENT, left, essential=True)
        after(translating, settle)
        return answer

    def _offer(self, request: Request, spot: "Spot", proposal: "Proposal", best: bool) -> Action:
        title = f"Translate as “{proposal.edit.text.strip()}”"
        effect = partial(self._taken, request, spot, proposal, best)
        return Action(title, [spot.raw_edit(proposal.edit)], KIND, best, effect=effect)

    def _pending(self, request: Request, spot: "Spot") -> Action:
        """For a translation that is not ready, or to say why there is none."""
        return self._later("Translate fragment", request, spot, lambda found: found[0])

    def _choosing(self, request: Request, spot: "Spot") -> Action:
        """Stands for alternatives that are not ready."""

        def choose(found: "Sequence[Proposal]") -> "Future[Proposal | None]":
            chosen: Future[Proposal | None] = Future()
            named = {one.edit.text.strip(): one for one in found}
            self.host.listener.ask(
                f"Translate “{spot.gap.fragment.strip()}” as",
                list(named),
                lambda answer: chosen.set_result(named.get(answer or "")),
            )
            return chosen

        return self._later("Choose a translation…", request, spot, choose)

    def _later(
        self,
        title: str,
        request: Request,
        spot: "Spot",
        choose: "Callable[[Sequence[Proposal]], Answer[Proposal | None]]",
    ) -> Action:
        proposals: list[Proposal] = []
        taken: list[Proposal] = []

        def chosen(found: "Found") -> "Answer[Proposal | None]":
            if isinstance(found, str):
                self._say(found)
                return None
            proposals[:] = found
            return choose(found)

        def edits(proposal: "Proposal | None") -> Sequence[Edit]:
            taken[:] = [proposal] if proposal else []
            return [spot.raw_edit(one.edit) for one in taken]

        def later() -> Future[Sequence[Edit]]:
            choice: Future[Proposal | None] = after(self._translating(request, spot), chosen)
            return after(choice, edits)

        def effect() -> None:
            for proposal in taken:
                self._taken(request, spot, proposal, proposal is proposals[0])

        return Action(title, kind=KIND, later=later, effect=effect)

    def _taken(self, request: Request, spot: "Spot", proposal: "Proposal", best: bool) -> None:
        fragments = self.inspector.fragments
        if not spot.gap.right.strip():
            fragments.unfinished.append((request.path, spot.gap, proposal.edit))
        if not best:
            fragments.choices.add(proposal.choice)

    def _everywhere(self, request: Request) -> Future[Sequence[Edit]]:
        path, listener = request.path, self.host.listener

        def translate(findings: Sequence[Finding]) -> Sequence[Edit]:
            shown = {finding.span for finding in findings if finding.code == CODE}
            text, hinted = self._hinted.get(path, ("", ()))
            spots = [s for s in hinted if s.span in shown and not s.applied]
            edits: list[Edit] = []
            for done, spot in enumerate(spots):
                if not self.host.text_of(path) == text == request.text:
                    return ()  # the front end tells the user that the text has changed
                if len(spots) > _MOST_AHEAD:
                    listener.progress(KIND, "Translating fragments", done / len(spots))
                if not isinstance(found := self._translated(request.assets, spot), str):
                    edit = spot.raw_edit(found[0].edit)
                    if not edits or edits[-1].span.end <= edit.span.start:
                        edits.append(edit)
            if not spots:
                self._say("There is no fragment in this file.")
            elif missed := len(spots) - len(edits):
                self._say(f"enface has no translation for {missed} of the {len(spots)} fragments.")
            return edits

        edits = self.scheduler.background.after(self.host.review_now(path), translate)
        edits.add_done_callback(lambda _: listener.finished(KIND))
        return edits

    def _say(self, message: str) -> None:
        self.host.listener.message("info", message)
