"""The action that drafts the rest of the sentence."""

import re
from collections.abc import Sequence
from concurrent.futures import Future

from enface.align.focus import Focus
from enface.futures import now, then
from enface.review.feature import Feature, Place
from enface.spans import Span
from enface.text.edits import Action, Edit
from enface.text.sentences import is_finished

_KIND = "refactor.rewrite.draft"
# Outside Insert mode, Neovim's cursor is on the last character typed and not after it.
_UNDER_CURSOR = re.compile(r"""[\w ,'’](?="?\r?$)""", re.MULTILINE)


class Drafting(Feature):
    def actions(self, place: Place) -> Future[Sequence[Action]]:
        # Offered on request only: it applies everywhere, and would put a light bulb on every line.
        if not place.asked or not place.wants(_KIND):
            return now(())
        if not place.focus or is_finished(place.focus.following, self.project.target_language):
            return now(())
        last = _UNDER_CURSOR.match(place.text, place.selection.end)
        cursor = last.end() if last else place.selection.end

        def insertion(text: str) -> Sequence[Edit]:
            if not text:
                self.assistant.listener.message(
                    "info", "enface has nothing to add to this sentence."
                )
            return [Edit(Span(cursor, cursor), text)] if text else []

        def later() -> Future[Sequence[Edit]]:
            focus = place.translation.locate(place.text, cursor)
            if not isinstance(focus, Focus):
                return now(insertion(""))
            return then(self.assistant.draft(place.translation.path, focus), insertion)

        action = Action("Draft the rest of the sentence", kind=_KIND, later=later)
        return now([action])
