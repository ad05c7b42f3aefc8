"""Hovers, actions and the source view. They run on the requests worker, and only read."""

from collections.abc import Sequence
from concurrent.futures import Future
from functools import partial

from enface.align.focus import Focus
from enface.assets.snapshot import Assets
from enface.features.matches.feature import MEMORY_KIND
from enface.futures import Answer, after, gathered, now
from enface.review.feature import Request
from enface.scheduler import Rank
from enface.session.project_session import ProjectSession
from enface.session.translation import SourceView, Translation
from enface.spans import Span
from enface.text.edits import Action, Finding
from enface.text.notes import Note, Run

Offer = tuple[Action, Finding | None]  # with the finding that it mends


def source_view(
    session: ProjectSession, translation: Translation, cursor: int
) -> Future[SourceView | None]:
    text = translation.text

    def find() -> Answer[SourceView | None]:
        view = translation.view(text, cursor)
        copying = session.copying(view.path) if view else None
        return after(copying, lambda _: view) if copying else view  # the editor may open the copy

    return session.scheduler.requests.submit(find, Rank.URGENT)


def notes(session: ProjectSession, translation: Translation, cursor: int) -> Future[list[Note]]:
    """The hover: the source sentence, then what each feature has to say."""
    text = translation.text

    def source() -> Sequence[Note]:
        view = translation.view(text, cursor)
        if not view or not view.sentence.strip():
            return ()
        return [[[Run(view.sentence, "verbatim" if view.verbatim else "plain")]]]

    def gather(assets: Assets) -> Future[list[Note]]:
        focus = _focus(translation, text, cursor)
        request = Request(translation.path, text, _current(assets), Span(cursor, cursor), focus)
        return gathered([source, *(partial(one.notes, request) for one in session.features)])

    return session.scheduler.requests.after(session.assets(), gather)


def actions(
    session: ProjectSession,
    translation: Translation,
    selection: Span,
    asked: bool,
    kinds: Sequence[str],
    at_finding: bool,
) -> Future[list[Offer]]:
    """`at_finding`: the editor shows one there."""
    path, text = translation.path, translation.text

    def gather(findings: Sequence[Finding], assets: Assets) -> Future[list[Offer]]:
        start, end = selection
        here = [one for one in findings if one.span.start <= end and start <= one.span.end]
        others = [one for one in findings if one.span.start > end or start > one.span.end]
        focus = _focus(translation, text, end)
        request = Request(
            path, text, _current(assets), selection, focus, here, others, asked, kinds
        )

        def listed(others: list[Action]) -> list[Offer]:
            # What changes the text comes before the upkeep of the memory.
            others.sort(key=lambda action: action.kind == MEMORY_KIND)
            offers: list[Offer] = [(fix, finding) for finding in here for fix in finding.fixes]
            offers += [(action, None) for action in others]
            return [offer for offer in offers if request.wants(offer[0].kind)]

        return after(gathered(partial(one.actions, request) for one in session.features), listed)

    latest = session.reviewer.latest(path, text)
    needed = latest is None and (at_finding or "quickfix" in kinds)
    reviewed = session.review_now(path) if needed else now(latest or ())
    worker = session.scheduler.requests
    return after(reviewed, lambda found: worker.after(session.assets(), partial(gather, found)))


def _focus(translation: Translation, text: str, cursor: int) -> Focus | None:
    found = translation.locate(text, cursor)
    return found if isinstance(found, Focus) else None


def _current(assets: Assets) -> Assets:
    """A glossary may have been saved since the last review."""
    return assets.refreshed(assets.neural)
