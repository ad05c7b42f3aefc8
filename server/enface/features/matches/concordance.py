"""The concordance in the editor: a page of the units that hold a phrase."""

from collections.abc import Sequence
from concurrent.futures import Future
from functools import partial

from enface.assets.snapshot import Assets
from enface.features.matches.feature import MEMORY_KIND
from enface.project import state
from enface.review.feature import Feature, Request
from enface.text.edits import Action
from enface.text.inline import COMMON, Syntax
from enface.text.markup import as_markdown
from enface.text.notes import Note, Run

_MOST_HITS = 50
_LONGEST_PHRASE = 80


class Concordance(Feature):
    def actions(self, request: Request) -> Sequence[Action]:
        phrase = " ".join(request.selection.of(request.text)[: 4 * _LONGEST_PHRASE].split())
        if not request.asked or not 0 < len(phrase) <= _LONGEST_PHRASE:
            return ()
        title = f"Search the memory for “{phrase}”"
        syntax = request.focus.syntax if request.focus else COMMON
        search = partial(self.search, phrase, request.assets, syntax)
        return [Action(title, kind=MEMORY_KIND, effect=search)]

    def search(self, phrase: str, assets: Assets, syntax: Syntax = COMMON) -> Future[None]:
        def show(page: str) -> None:
            if page:
                content = page.encode(errors="replace")
                copy = state.keep_copy(self.project.state, "concordance.md", content)
                self.host.listener.show(copy)
            else:
                self.host.listener.message("info", f"The memory has no “{phrase}”.")

        page = self.scheduler.requests.submit(partial(self._page, phrase, assets, syntax))
        return self.scheduler.writer.after(page, show)

    def _page(self, phrase: str, assets: Assets, syntax: Syntax) -> str:
        from enface.features.matches.notes import concordance_note

        hits = self.host.lookup.concordance(phrase, "both", _MOST_HITS, assets.statistics, syntax)
        if not hits:
            return ""
        count = f"the first {len(hits)}" if len(hits) == _MOST_HITS else len(hits)
        heading = [Run(phrase, "strong"), Run(f" in the memory: {count} unit{'s' * (count != 1)}")]
        notes: list[Note] = [[heading]]
        with self.project.open_store(read_only=True) as store:
            notes += [concordance_note(hit, store.origins(hit.unit.id)) for hit in hits]
        return as_markdown(notes) + "\n"
