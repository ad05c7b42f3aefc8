"""Fragments in the editor: their actions and their hover."""

import threading
from collections.abc import Sequence
from concurrent.futures import Future, InvalidStateError, ThreadPoolExecutor
from contextlib import suppress
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from enface.errors import EnfaceError
from enface.project.features import Feature, Place
from enface.project.fragment_hints import CODE
from enface.project.futures import after, now, then
from enface.project.matching import Matching
from enface.project.sheet import Sheet, SupersededError
from enface.text.edits import Action, Edit, Finding
from enface.text.notes import Note

if TYPE_CHECKING:
    from enface.fragments.translator import Proposal
    from enface.learn.neural.runtime import Translator
    from enface.project.assistant import Assistant
    from enface.project.fragment_desk import Desk
    from enface.project.fragment_places import Spot
    from enface.project.fragment_pointing import Pointer

KIND = "refactor.rewrite.translate"
_PATIENCE_S = 0.012  # so that the whole list takes no more than 20 ms
_MOST_AHEAD = 30
_LOADING = "enface is still loading its models. Try again in a moment."

_Result = TypeVar("_Result")


class Fragments(Feature):
    def __init__(self, assistant: "Assistant") -> None:
        super().__init__(assistant)
        # Apart, so that neither a list nor a request waits behind the neural model's other work.
        self._finding = ThreadPoolExecutor(1, "fragment-finding")
        self._asked = ThreadPoolExecutor(1, "fragment-asked")
        self._ahead = ThreadPoolExecutor(1, "fragment-ahead")
        self._hinted: dict[Path, tuple[str, Sequence[Spot]]] = {}

    @cached_property
    def _desk(self) -> "Desk":
        from enface.project.fragment_desk import desk_of

        desk = desk_of(self.project)
        desk.neural, desk.complain = self._neural, self.assistant.complain
        return desk

    @cached_property
    def _pointer(self) -> "Pointer":
        from enface.project.fragment_pointing import Pointer

        return Pointer(self._desk)

    def _neural(self) -> "Translator | None":
        if self.assistant.neural.state == "ready":
            with suppress(TimeoutError):  # the session is closing
                return self.assistant.with_pacer(lambda pacer: pacer.translator).result(2)
        return None

    def reviewing(self, sheet: Sheet) -> None:
        spots = self._desk.hinted(sheet)
        self._hinted[sheet.path] = sheet.text, spots

        def translate_ahead() -> None:
            with suppress(SupersededError):
                for spot in spots[-_MOST_AHEAD:][::-1]:  # writing goes on at the end
                    sheet.give_way()
                    self._translated(spot)

        self._ahead.submit(translate_ahead)

    def left(self, path: Path) -> None:
        self._hinted.pop(path, None)
        self._finding.submit(lambda: self._pointer.forget(path))

    def close(self) -> None:
        for pool in (self._finding, self._asked, self._ahead):
            pool.shutdown(wait=False, cancel_futures=True)

    def notes(self, place: Place) -> Future[Sequence[Note]]:
        def written(spot: "Spot", found: "Sequence[Proposal] | str") -> Future[Sequence[Note]]:
            from enface.project.fragment_notes import note

            if isinstance(found, str):
                return now(())
            matching = self.assistant.feature(Matching)
            return matching.in_background(lambda: [note(spot.gap.fragment, found, matching.lookup)])

        def about(spot: "Spot | str") -> Future[Sequence[Note]]:
            if isinstance(spot, str):
                return now(())
            return after(self._asked.submit(self._translated, spot), partial(written, spot))

        return after(self._finding.submit(self._pointed, place, False), about)

    def actions(self, place: Place) -> Future[Sequence[Action]]:
        if not place.wants(KIND):
            return now(())
        insist = place.asked and list(place.kinds) == [KIND]
        found = self._finding.submit(self._pointed, place, insist)
        return after(found, partial(self._listed, place, insist))

    def _pointed(self, place: Place, insist: bool) -> "Spot | str":
        """Or why there is none."""
        if not (knowledge := self.assistant.knowledge):
            return _LOADING
        try:
            return self._pointer.spot(knowledge, place, insist)
        except EnfaceError as error:
            return str(error)

    def _translated(self, spot: "Spot") -> "Sequence[Proposal] | str":
        """Or why it has no translation."""
        assert self.assistant.knowledge
        try:
            return self._desk.translate(self.assistant.knowledge, spot.gap)
        except EnfaceError as error:
            return str(error)

    def _listed(self, place: Place, insist: bool, spot: "Spot | str") -> Future[Sequence[Action]]:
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
        translating = self._asked.submit(self._translated, spot)

        def offers(found: "Sequence[Proposal] | str | None") -> Sequence[Action]:
            if isinstance(found, str) and insist:
                self._say(found)
                return everywhere if hints else ()
            if found is None or isinstance(found, str):
                pending = self._pending(place, spot, translating, preferred=found is None)
                return [pending, *everywhere] if found is None or hints else [pending]
            return [*(self._offer(place, spot, p, p is found[0]) for p in found), *everywhere]

        return then(translating if insist else _within(_PATIENCE_S, translating), offers)

    def _offer(self, place: Place, spot: "Spot", proposal: "Proposal", best: bool) -> Action:
        def effect(_text: str) -> None:
            self._note_if_unfinished(place, spot, proposal)
            if not best:
                self._desk.choices.add(proposal.choice)

        title = f"Translate as “{proposal.edit.text.strip()}”"
        return Action(title, [spot.raw_edit(proposal.edit)], KIND, best, effect=effect)

    def _pending(
        self,
        place: Place,
        spot: "Spot",
        translating: "Future[Sequence[Proposal] | str]",
        preferred: bool,
    ) -> Action:
        """For a translation that is not ready, or to say why there is none."""

        def edits(found: "Sequence[Proposal] | str") -> Sequence[Edit]:
            if isinstance(found, str):
                self._say(found)
                return []
            self._note_if_unfinished(place, spot, found[0])
            return [spot.raw_edit(found[0].edit)]

        return Action("Translate fragment", (), KIND, preferred, partial(then, translating, edits))

    def _note_if_unfinished(self, place: Place, spot: "Spot", proposal: "Proposal") -> None:
        if not spot.gap.right.strip():
            self._desk.unfinished.append((place.translation.path, spot.gap, proposal.edit))

    def _everywhere(self, place: Place) -> Future[Sequence[Edit]]:
        path = place.translation.path

        def translate(findings: Sequence[Finding]) -> Sequence[Edit]:
            shown = {finding.span for finding in findings if finding.code == CODE}
            text, hinted = self._hinted.get(path, ("", ()))
            spots = [s for s in hinted if text == place.text and s.span in shown and not s.applied]
            edits: list[Edit] = []
            for spot in spots:
                if not isinstance(found := self._translated(spot), str):
                    edit = spot.raw_edit(found[0].edit)
                    if not edits or edits[-1].span.end <= edit.span.start:
                        edits.append(edit)
            if not spots:
                self._say("There is no fragment in this file.")
            elif missed := len(spots) - len(edits):
                self._say(f"enface has no translation for {missed} of the {len(spots)} fragments.")
            return edits

        return after(self.assistant.reviewer.hurry(path), partial(self._asked.submit, translate))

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
