"""Fragments in the editor: their actions and their hover."""

import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, InvalidStateError, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from enface.errors import EnfaceError
from enface.features.fragments.hints import CODE
from enface.features.matches.feature import Matching
from enface.futures import after, now, then
from enface.review.feature import Feature, Place
from enface.review.snapshot import ReviewCancelledError, Snapshot
from enface.text.edits import Action, Edit, Finding, edited
from enface.text.notes import Note

if TYPE_CHECKING:
    from enface.features.fragments.core.translator import Proposal
    from enface.features.fragments.finding import Desk
    from enface.features.fragments.places import Spot
    from enface.features.fragments.pointing import Pointer
    from enface.neural.runtime import Translator
    from enface.session.project_session import ProjectSession

    Found = Sequence[Proposal] | str  # or why there is no translation

KIND = "refactor.rewrite.translate"
_PATIENCE_S = 0.01  # from the request, so that the whole list takes no more than 20 ms
_LOOKUP_S = 0.003  # for a translation that was made ahead
_MOST_AHEAD = 30
_LOADING = "enface is still loading its models. Try again in a moment."
_SKIPPED = "Something else was asked for first."

_Result = TypeVar("_Result")


class Fragments(Feature):
    def __init__(self, assistant: "ProjectSession") -> None:
        super().__init__(assistant)
        # Apart, so that neither a list nor a request waits behind the work on a whole file.
        self._finding = ThreadPoolExecutor(1, "fragment-finding")
        self._asked = ThreadPoolExecutor(1, "fragment-asked")
        self._ahead = ThreadPoolExecutor(1, "fragment-ahead")
        self._hinted: dict[Path, tuple[str, Sequence[Spot]]] = {}
        self._latest: Spot | None = None

    @cached_property
    def _desk(self) -> "Desk":
        from enface.features.fragments.finding import desk_of

        desk = desk_of(self.project)
        desk.neural, desk.complain = self._neural, self.assistant.complain
        return desk

    @cached_property
    def _pointer(self) -> "Pointer":
        from enface.features.fragments.pointing import Pointer

        return Pointer(self._desk)

    def _neural(self) -> "Translator | None":
        if self.assistant.neural.state == "ready":
            with suppress(TimeoutError):  # the session is closing
                return self.assistant.with_pacer(lambda pacer: pacer.translator).result(2)
        return None

    def reviewing(self, snapshot: Snapshot) -> None:
        spots = self._desk.hinted(snapshot)
        self._hinted[snapshot.path] = snapshot.text, spots

        def translate_ahead() -> None:
            with suppress(ReviewCancelledError):
                for spot in spots[-_MOST_AHEAD:][::-1]:  # writing goes on at the end
                    snapshot.check_cancelled()
                    self._translated(spot)

        self._ahead.submit(translate_ahead)

    def left(self, path: Path) -> None:
        self._hinted.pop(path, None)
        self._finding.submit(lambda: self._pointer.forget(path))

    def close(self) -> None:
        for pool in (self._finding, self._asked, self._ahead):
            pool.shutdown(wait=False, cancel_futures=True)

    def notes(self, place: Place) -> Future[Sequence[Note]]:
        def written(spot: "Spot", found: "Found") -> Future[Sequence[Note]]:
            from enface.features.fragments.notes import note

            if isinstance(found, str):
                return now(())
            matching = self.assistant.feature(Matching)
            return matching.in_background(lambda: [note(spot.gap.fragment, found, matching.lookup)])

        def about(spot: "Spot | str") -> Future[Sequence[Note]]:
            if isinstance(spot, str):
                return now(())
            return after(self._translating(spot), partial(written, spot))

        return after(self._finding.submit(self._pointed, place, False), about)

    def actions(self, place: Place) -> Future[Sequence[Action]]:
        if not place.wants(KIND):
            return now(())
        insist = place.asked and list(place.kinds) == [KIND]
        deadline = time.monotonic() + _PATIENCE_S
        found = self._finding.submit(self._pointed, place, insist)
        return after(found, partial(self._listed, place, insist, deadline))

    def _pointed(self, place: Place, insist: bool) -> "Spot | str":
        """Or why there is none."""
        if not (assets := self.assistant.assets):
            return _LOADING
        try:
            return self._pointer.spot(assets, place, insist)
        except EnfaceError as error:
            return str(error)

    def _translated(self, spot: "Spot") -> "Found":
        assert self.assistant.assets
        gap = spot.gap
        try:
            found = self._desk.translate(self.assistant.assets, gap)
        except EnfaceError as error:
            return str(error)
        changing = [one for one in found if edited(gap.sentence, [one.edit]) != gap.sentence]
        if changing[:1] != found[:1]:
            return f"“{gap.fragment.strip()}” is the same in the target language."
        return changing

    def _translating(self, spot: "Spot", asked: bool = True) -> "Future[Found]":
        """What is only wanted for a light bulb is skipped once anything else is asked for."""
        self._latest = spot

        def translate() -> "Found":
            return self._translated(spot) if asked or self._latest is spot else _SKIPPED

        return self._asked.submit(translate)

    def _listed(
        self, place: Place, insist: bool, deadline: float, spot: "Spot | str"
    ) -> Future[Sequence[Action]]:
        hints = self._hinted.get(place.translation.path, ("", ()))[1]
        everywhere = [
            Action(
                "Translate every fragment in the file",
                kind=KIND,
                later=partial(self._everywhere, place),
            )
        ]
        if isinstance(spot, str):
            if insist:
                self._say(spot)
            return now(everywhere if place.asked and hints else ())

        def offers(found: "Found | None") -> Sequence[Action]:
            if found is None or found is _SKIPPED:
                return [self._pending(place, spot, True), self._choosing(place, spot), *everywhere]
            if not isinstance(found, str):
                return [*(self._offer(place, spot, p, p is found[0]) for p in found), *everywhere]
            if insist:
                self._say(found)
            explaining = [self._pending(place, spot, False)] if place.asked and not insist else []
            return explaining + (everywhere if hints else [])

        translating = self._translating(spot, place.asked)
        if insist:
            return then(translating, offers)
        return then(_within(max(deadline - time.monotonic(), _LOOKUP_S), translating), offers)

    def _offer(self, place: Place, spot: "Spot", proposal: "Proposal", best: bool) -> Action:
        def effect(_text: str) -> None:
            self._taken(place, spot, proposal, best)

        title = f"Translate as “{proposal.edit.text.strip()}”"
        return Action(title, [spot.raw_edit(proposal.edit)], KIND, best, effect=effect)

    def _pending(self, place: Place, spot: "Spot", preferred: bool) -> Action:
        """For a translation that is not ready, or to say why there is none."""
        action = self._later("Translate fragment", place, spot, lambda found: now(found[0]))
        return replace(action, preferred=preferred)

    def _choosing(self, place: Place, spot: "Spot") -> Action:
        """Stands for alternatives that are not ready."""

        def choose(found: "Sequence[Proposal]") -> "Future[Proposal | None]":
            chosen: Future[Proposal | None] = Future()
            named = {one.edit.text.strip(): one for one in found}
            self.assistant.listener.ask(
                f"Translate “{spot.gap.fragment.strip()}” as",
                list(named),
                lambda answer: chosen.set_result(named.get(answer or "")),
            )
            return chosen

        return self._later("Choose a translation…", place, spot, choose)

    def _later(
        self,
        title: str,
        place: Place,
        spot: "Spot",
        choose: "Callable[[Sequence[Proposal]], Future[Proposal | None]]",
    ) -> Action:
        taken: list[tuple[Proposal, bool]] = []

        def edits(found: "Found") -> Future[Sequence[Edit]]:
            if isinstance(found, str):
                self._say(found)
                return now(())

            def edit(chosen: "Proposal | None") -> Sequence[Edit]:
                taken[:] = [(chosen, chosen is found[0])] if chosen else []
                return [spot.raw_edit(one.edit) for one, _ in taken]

            return then(choose(found), edit)

        def effect(_text: str) -> None:
            for proposal, best in taken:
                self._taken(place, spot, proposal, best)

        return Action(
            title, kind=KIND, later=lambda: after(self._translating(spot), edits), effect=effect
        )

    def _taken(self, place: Place, spot: "Spot", proposal: "Proposal", best: bool) -> None:
        if not spot.gap.right.strip():
            self._desk.unfinished.append((place.translation.path, spot.gap, proposal.edit))
        if not best:
            self._desk.choices.add(proposal.choice)

    def _everywhere(self, place: Place) -> Future[Sequence[Edit]]:
        path, listener = place.translation.path, self.assistant.listener

        def translate(findings: Sequence[Finding]) -> Sequence[Edit]:
            shown = {finding.span for finding in findings if finding.code == CODE}
            text, hinted = self._hinted.get(path, ("", ()))
            spots = [s for s in hinted if text == place.text and s.span in shown and not s.applied]
            edits: list[Edit] = []
            for done, spot in enumerate(spots):
                if self._hinted.get(path, ("",))[0] != text:
                    return ()  # the front end tells the user that the text has changed
                if len(spots) > _MOST_AHEAD:
                    listener.progress(KIND, "Translating fragments", done / len(spots))
                if not isinstance(found := self._translated(spot), str):
                    edit = spot.raw_edit(found[0].edit)
                    if not edits or edits[-1].span.end <= edit.span.start:
                        edits.append(edit)
            if not spots:
                self._say("There is no fragment in this file.")
            elif missed := len(spots) - len(edits):
                self._say(f"enface has no translation for {missed} of the {len(spots)} fragments.")
            return edits

        reviewed = self.assistant.reviewer.hurry(path)
        edits = after(reviewed, lambda findings: self._ahead.submit(translate, findings))
        edits.add_done_callback(lambda _: listener.finished(KIND))
        return edits

    def _say(self, message: str) -> None:
        self.assistant.listener.message("info", message)


def _within(seconds: float, future: Future[_Result]) -> Future[_Result | None]:
    """Its result, or None if that takes longer."""
    answer: Future[_Result | None] = Future()

    def settle(result: _Result | None) -> None:
        timer.cancel()
        with suppress(InvalidStateError):
            answer.set_result(result)

    timer = threading.Timer(seconds, settle, [None])
    timer.start()
    then(future, settle)
    return answer
