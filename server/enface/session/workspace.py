"""An editing session: the one object that the language server talks to."""

import time
from collections.abc import Iterable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial
from math import inf
from pathlib import Path
from typing import NamedTuple

import regex

from enface import __version__
from enface.errors import EnfaceError
from enface.formats.table import all_suffixes
from enface.futures import after, now
from enface.languages.words import ALPHANUMERIC, is_alphanumeric
from enface.priority import hold_background
from enface.project.config import FILE_NAME
from enface.project.files import fingerprint
from enface.project.project import Project
from enface.project.state import STATE_FOLDER
from enface.review.listener import Level, Listener
from enface.scheduler import Scheduler
from enface.session import requests
from enface.session.project_session import ProjectSession
from enface.session.translation import SourceView, Translation
from enface.spans import Span
from enface.text.edits import Action
from enface.text.limits import excess, refuse_oversized
from enface.text.notes import Note

_RECHECK_S = 1.0  # how often a document in use looks at its configuration and source on disk
_REQUEST_FOLLOWS_S, _ANSWER_LEAVES_S = 0.01, 0.002
_WORD_END = regex.compile(rf"(?r)(?:{ALPHANUMERIC}|_)*")
_LONGEST_WORD = 60
_MEASURED_EVERY = 500  # characters; counting the lines of a large document would slow each key


class Suggestion(NamedTuple):
    """`text` replaces the document from `start` to the cursor, which lie on one line."""

    start: int
    text: str
    detail: str = ""  # where it came from, for a menu


class Paired(NamedTuple):
    session: ProjectSession
    translation: Translation


@dataclass
class _Document:
    text: str
    paired: Paired | None = None
    configuration: object = None
    checked: float = 0
    problem: str | None = None
    unsaved: bool = False
    measured: int = 0  # its length when it was last held against the limits
    oversized: bool = False


class Workspace:
    """Every method is for the answering thread. Only `drain` waits for other work."""

    def __init__(self, roots: Sequence[Path], listener: Listener) -> None:
        self._roots, self._listener = roots, listener
        self._documents: dict[Path, _Document] = {}
        self._sessions: dict[Project, ProjectSession] = {}
        self._stopped: list[Scheduler] = []
        self._departed: list[Path] = []
        self._told: set[str] = set()
        self._problems: list[str] = []

    def start(self) -> None:
        """With several target languages, each waits until one of its documents is opened."""
        for root in self._roots:
            try:
                if len(projects := Project.all_in(root)) == 1:
                    self._session(projects[0])
            except EnfaceError as error:
                self._tell("error", str(error))

    def change_roots(self, added: Sequence[Path], removed: Sequence[Path]) -> None:
        """A project whose folder has left the workspace stays while it has an open document."""
        self._roots = [*(root for root in self._roots if root not in removed), *added]
        self._departed += removed
        for path in self._documents:
            self._check(path, thoroughly=True)
        self._retire_departed()
        self.start()

    def close(self) -> None:
        for project in list(self._sessions):
            self._retire(project)

    def drain(self, seconds: float | None = None) -> None:
        """After `close`: waits until all is written, or for so long for each project."""
        for scheduler in self._stopped:
            scheduler.drain(seconds)

    def open(self, path: Path, text: str) -> None:
        self.close_document(path)
        self._documents[path] = _Document(text)
        self._check(path, thoroughly=True)

    def change(self, path: Path, text: str, cursor: int | None = None) -> None:
        """`cursor` is the end of the edit, if there was just one."""
        hold_background(_REQUEST_FOLLOWS_S)
        if document := self._documents.get(path):
            document.text, document.unsaved = text, True
            if document.oversized or abs(len(text) - document.measured) > _MEASURED_EVERY:
                document.measured = len(text)
                if document.oversized != bool(excess(text)):
                    self._check(path, thoroughly=True)
            if paired := self.paired(path):
                paired.session.change(paired.translation, text, cursor)
            else:
                self._source_changed(path)

    def save(self, path: Path) -> None:
        if document := self._documents.get(path):
            document.unsaved = False
        if paired := self.paired(path):
            paired.session.save(paired.translation)
        else:
            self.files_changed([path])

    def close_document(self, path: Path) -> None:
        if document := self._documents.pop(path, None):
            if document.paired:
                document.paired.session.forget(path)
                self._retire_departed()
            elif document.unsaved:
                self._source_changed(path)

    def files_changed(self, paths: Iterable[Path]) -> None:
        changed = [path for path in paths if STATE_FOLDER not in path.parts]
        if matters := any(map(self._may_matter, changed)):
            for path in self._documents:
                self._check(path, thoroughly=True)
        for project, session in self._sessions.items():
            if matters:
                session.reviewer.again()
            if any(project.learns_from(path) for path in changed):
                session.upkeep.request()

    def paired(self, path: Path) -> Paired | None:
        """None unless the document is open, and a translation."""
        if not (document := self._documents.get(path)):
            return None
        if time.monotonic() - document.checked > _RECHECK_S:
            self._check(path)
        if document.paired:
            document.paired.session.upkeep.last_activity = time.monotonic()
        return document.paired

    def suggest(self, path: Path, cursor: int, invoked: bool = False) -> Future[Suggestion | None]:
        if not (paired := self.paired(path)):
            return now(None)
        hold_background()
        text = paired.translation.text
        ghost = paired.session.completion.suggest(paired.translation, cursor, invoked)
        ghost.add_done_callback(lambda _: hold_background(_ANSWER_LEAVES_S))
        return after(ghost, lambda ghost: _suggestion(text, cursor, ghost) if ghost else None)

    def alternatives(self, path: Path, cursor: int) -> Future[list[Suggestion]]:
        if not (paired := self.paired(path)):
            return now([])
        text = paired.translation.text
        offers = paired.session.completion.alternatives(paired.translation, cursor)
        return after(offers, lambda all_: [_suggestion(text, cursor, *one) for one in all_])

    def notes(self, path: Path, cursor: int) -> Future[list[Note]]:
        paired = self.paired(path)
        return requests.notes(*paired, cursor) if paired else now([])

    def actions(
        self, path: Path, selection: Span, asked: bool, kinds: Sequence[str], at_finding: bool
    ) -> Future[list[requests.Offer]]:
        paired = self.paired(path)
        return requests.actions(*paired, selection, asked, kinds, at_finding) if paired else now([])

    def source_at(self, path: Path, cursor: int) -> Future[SourceView | None]:
        paired = self.paired(path)
        return requests.source_view(*paired, cursor) if paired else now(None)

    def take(self, path: Path, action: Action) -> None:
        """The translator has chosen the action, and its edits have been made."""
        if action.effect and (paired := self.paired(path)):
            writer = paired.session.scheduler.writer
            writer.post(action.effect, essential=True)
            writer.post(paired.session.reviewer.again)

    def search(self, path: Path | None, phrase: str) -> Future[None]:
        """Shows the concordance of the document's project, or of the only one."""
        paired = self.paired(path) if path else None
        sessions = [paired.session] if paired else list(self._sessions.values())
        if len(sessions) != 1:
            raise EnfaceError(
                "Search from a translation, so that enface knows which memory to use."
            )
        search = partial(sessions[0].concordance.search, " ".join(phrase.split()))
        return after(sessions[0].assets(), search)

    def status(self) -> dict[str, object]:
        sessions = self._sessions.values()
        for session in sessions:
            session.notice_commands()
        problems = [document.problem for document in self._documents.values()]
        problems += [one.problem for session in sessions for one in session.translations.values()]
        return {
            "ready": all(session.ready for session in sessions),
            "version": __version__,
            "suffixes": self._suffixes(),
            "projects": [session.status() for session in sessions],
            "problems": list(dict.fromkeys(filter(None, (*problems, *self._problems)))),
        }

    def _suffixes(self) -> list[str]:
        """Of the files that the editor should send."""
        own = (suffix for project in self._sessions for suffix in project.suffixes)
        return list(dict.fromkeys((*all_suffixes(), *own)))

    def _unsaved(self, path: Path) -> str | None:
        document = self._documents.get(path)
        return document.text if document and document.unsaved and not document.oversized else None

    def _source_changed(self, source: Path) -> None:
        for session in self._sessions.values():
            for translation in session.translations.values():
                if translation.is_made_from(source):
                    translation.doubt_source()
                    session.reviewer.watch(translation.path, translation.text)

    def _check(self, path: Path, thoroughly: bool = False) -> None:
        """Finds the document's project and source, or finds them again if they have changed."""
        document = self._documents[path]
        document.checked = time.monotonic()
        configuration = fingerprint(folder / FILE_NAME for folder in (*path.parents, *self._roots))
        if thoroughly or configuration != document.configuration:
            document.configuration, document.problem = configuration, None
            try:
                self._pair(path, document)
            except EnfaceError as error:
                document.problem = str(error)
                self._tell("error", document.problem)
        if document.paired:
            session, translation = document.paired
            session.notice_commands()
            translation.doubt_source(changed=thoroughly)
            if thoroughly:
                session.scheduler.requests.post(translation.prepare)

    def _pair(self, path: Path, document: _Document) -> None:
        known, document.paired = document.paired, None
        document.oversized = bool(excess(document.text))
        try:
            if project := Project.for_document(path, self._roots):
                refuse_oversized(document.text, str(path))
                session = self._session(project)
                if known and known.session is session:
                    document.paired = known
                else:
                    refuse = partial(self._tell, "error")
                    document.paired = Paired(session, session.open(path, document.text, refuse))
        finally:
            if known and known is not document.paired:
                known.session.forget(path)

    def _session(self, project: Project) -> ProjectSession:
        if project not in self._sessions:
            for other in list(self._sessions):
                if project.supersedes(other):
                    self._retire(other)
                    self._problems.clear()
                    for document in self._documents.values():
                        document.checked = -inf  # none may use the session that was closed
            if project.assumption:
                self._tell("info", project.assumption)
            self._sessions[project] = ProjectSession(
                project, self._listener, self._complain, self._unsaved
            )
        return self._sessions[project]

    def _retire(self, project: Project) -> None:
        session = self._sessions.pop(project)
        session.close()
        self._stopped.append(session.scheduler)

    def _retire_departed(self) -> None:
        for project, session in list(self._sessions.items()):
            has_left = _overlaps(project, self._departed) and not _overlaps(project, self._roots)
            if has_left and not session.translations:
                self._retire(project)

    def _may_matter(self, path: Path) -> bool:
        """Whether the file could be the configuration or the source of an open document."""
        document = self._documents.get(path)
        is_source = path.suffix.lower() in self._suffixes() and not (document and document.paired)
        return is_source or path.name == FILE_NAME

    def _complain(self, problem: str) -> None:
        """For the workers."""
        if problem not in self._problems:
            self._problems.append(problem)
        self._tell("warning", problem)

    def _tell(self, level: Level, text: str) -> None:
        if text not in self._told:
            self._told.add(text)
            self._listener.message(level, text)


def _overlaps(project: Project, folders: Iterable[Path]) -> bool:
    return any(project.root.is_relative_to(f) or f.is_relative_to(project.root) for f in folders)


def _suggestion(text: str, cursor: int, ghost: str, detail: str = "") -> Suggestion:
    """Editors match a completion against the word being typed, so it includes that word."""
    match = _WORD_END.match(text, max(cursor - _LONGEST_WORD, 0), cursor)
    start = match.start() if match and is_alphanumeric(ghost[0]) else cursor
    return Suggestion(start, text[start:cursor] + ghost, detail)
