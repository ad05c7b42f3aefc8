"""The action that drafts the rest of the sentence."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future
from pathlib import Path

import regex

from enface.futures import after
from enface.languages.words import ALPHANUMERIC
from enface.review.feature import Feature, Host, Request
from enface.spans import Span
from enface.text.edits import Action, Edit
from enface.text.sentences import is_finished

_KIND = "refactor.rewrite.draft"
# Outside Insert mode, Neovim's cursor is on the last character typed and not after it.
_UNDER_CURSOR = regex.compile(rf"""(?m)(?:{ALPHANUMERIC}|[_ ,'’])(?="?\r?$)""")


class Drafting(Feature):
    def __init__(self, host: Host, draft: Callable[[Path, str, int], Future[str]]) -> None:
        super().__init__(host)
        self._draft = draft

    def actions(self, request: Request) -> Sequence[Action]:
        # Offered on request only: it applies everywhere, and would put a light bulb on every line.
        if not request.asked or not request.wants(_KIND):
            return ()
        focus, language = request.focus, self.project.target_language
        if not focus or is_finished(focus.following, language, focus.syntax):
            return ()
        last = _UNDER_CURSOR.match(request.text, request.selection.end)
        cursor = last.end() if last else request.selection.end

        def insertion(text: str) -> Sequence[Edit]:
            if not text:
                self.host.listener.message("info", "enface has nothing to add to this sentence.")
            return [Edit(Span(cursor, cursor), text)] if text else []

        def later() -> Future[Sequence[Edit]]:
            return after(self._draft(request.path, request.text, cursor), insertion)

        return [Action("Draft the rest of the sentence", kind=_KIND, later=later)]
