"""The concordance in the editor: a page of the units that hold a phrase."""

from collections.abc import Sequence
from concurrent.futures import Future

from enface.features.matches.feature import MEMORY_KIND, Matching
from enface.futures import now
from enface.project import state
from enface.review.feature import Feature, Place
from enface.text.edits import Action
from enface.text.markup import as_markdown
from enface.text.notes import Note, Run

_MOST_HITS = 50
_LONGEST_PHRASE = 80


class Concordancing(Feature):
    def actions(self, place: Place) -> Future[Sequence[Action]]:
        phrase = " ".join(place.selection.of(place.text)[: 4 * _LONGEST_PHRASE].split())
        if not place.asked or not 0 < len(phrase) <= _LONGEST_PHRASE:
            return now(())
        title = f"Search the memory for “{phrase}”"
        return now([Action(title, kind=MEMORY_KIND, effect=lambda _: self.search(phrase).result())])

    def search(self, phrase: str) -> Future[None]:
        matching = self.assistant.feature(Matching)

        def show() -> None:
            from enface.features.matches.notes import concordance_note

            assets = self.assistant.assets
            statistics = assets.statistics if assets else None
            hits = matching.lookup.concordance(phrase, "both", _MOST_HITS, statistics)
            if not hits:
                self.assistant.listener.message("info", f"The memory has no “{phrase}”.")
                return
            count = f"the first {len(hits)}" if len(hits) == _MOST_HITS else len(hits)
            heading = [
                Run(phrase, "strong"),
                Run(f" in the memory: {count} unit{'s' * (count != 1)}"),
            ]
            notes: list[Note] = [[heading]]
            with self.project.open_store(read_only=True) as store:
                notes += [concordance_note(hit, store.origins(hit.unit.id)) for hit in hits]
            page = (as_markdown(notes) + "\n").encode(errors="replace")
            self.assistant.listener.show(
                state.keep_copy(self.project.state, "concordance.md", page)
            )

        return matching.in_background(show)
