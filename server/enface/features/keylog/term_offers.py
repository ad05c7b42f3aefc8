"""`new-term`: a replacement that the translator keeps making, offered as a glossary entry."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from enface.assets.glossaries import add_term, glossary_files
from enface.errors import EnfaceError
from enface.features.keylog.core.terms import Offer
from enface.features.keylog.terms_file import log_terms_path, read_log_terms
from enface.memory.glossary import Glossary, Term
from enface.project.files import fingerprint
from enface.project.project import Project
from enface.review.dismissals import Dismissals, dismissal_of
from enface.review.inspector import Inspector
from enface.review.snapshot import Snapshot
from enface.text.edits import Action, Finding


class TermOffers(Inspector):
    """An offer stands once in each document where it was earned, at its term's last use."""

    def __init__(self, project: Project) -> None:
        super().__init__(project)
        self._on_disk: object = None
        self._offers: list[Offer] = []

    def inputs(self, target: Path) -> list[Path]:
        if not self.project.config.keylog_enabled:
            return []
        return [log_terms_path(self.project), *glossary_files(self.project)]

    def findings(self, snapshot: Snapshot) -> Iterator[Finding]:
        if not self.project.config.keylog_enabled:
            return
        if (now := fingerprint([log_terms_path(self.project)])) != self._on_disk:
            self._on_disk, self._offers = now, list(read_log_terms(self.project).offers)
        for offer in self._offers:
            # With any translation: the `term` check speaks where the glossary disagrees.
            if snapshot.name in offer.documents and not snapshot.assets.glossary.lookup(
                offer.source
            ):
                finding = self._finding(offer, snapshot)
                if finding and not self._is_dismissed(offer, finding):
                    yield finding

    def _finding(self, offer: Offer, snapshot: Snapshot) -> Finding | None:
        project, term = self.project, Term(offer.source, offer.target, "")
        alone = Glossary([term], project.source_language, project.target_language)
        for link in reversed(snapshot.links):
            snapshot.check_cancelled()
            sightings = alone.in_source(link.source.text)
            if sightings and (span := alone.in_target(term, link.target.text)):
                entry = f"“{offer.source}” → “{offer.target}”"
                add = partial(add_term, project, offer.source, offer.target)
                return Finding(
                    "new-term",
                    "information",
                    link.target.place(span),
                    f"You replaced “{offer.old}” in {offer.sentences} sentences. "
                    f"Add {entry} to the glossary?",
                    link.source.place(sightings[0].span),
                    [Action(f"Add {entry} to the glossary", effect=add)],
                    subject=f"{offer.source} | {offer.target}".lower(),
                )
        return None

    def _is_dismissed(self, offer: Offer, finding: Finding) -> bool:
        """To say no in one document is enough."""
        for document in offer.documents:
            dismissals = Dismissals(self.project, self.project.root / document)
            for file in dismissals.files():
                with suppress(EnfaceError):  # the review of that document reports it
                    if dismissals.read(file) == dismissal_of(finding):
                        return True
        return False
