"""An editing session: the one object that the language server talks to."""

import re
import time
from collections.abc import Iterable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, replace
from functools import partial
from math import inf
from pathlib import Path

from enface import __version__
from enface.align.focus import Focus, Verbatim
from enface.errors import EnfaceError
from enface.features.matches.concordance import Concordancing
from enface.features.matches.feature import MEMORY_KIND
from enface.futures import after, gathered, now, then
from enface.priority import hold_background
from enface.project.config import FILE_NAME
from enface.project.files import DOCUMENT_SUFFIXES, fingerprint
from enface.project.project import Project
from enface.project.state import STATE_FOLDER
from enface.review.feature import Place
from enface.session.events import Completion, Level, Listener, SourceView
from enface.session.project_session import ProjectSession
from enface.session.translation import Translation
from enface.spans import Span
from enface.text.edits import Action, Finding
from enface.text.limits import excess, refuse_oversized
from enface.text.notes import Note, Run

_RECHECK_S = 1.0  # how often a document in use looks at its configuration and source on disk
_REQUEST_FOLLOWS_S, _ANSWER_LEAVES_S = 0.01, 0.002
_WORD_END = re.compile(r"\w*\Z")
_LONGEST_WORD = 60
_MEASURED_EVERY = 500  # characters; counting the lines of a large document would slow each key


@dataclass
class _Document:
    text: str
    translation: Translation | None = None
    configuration: object = None
    checked: float = 0
    problem: str | None = None
    unsaved: bool = False
    measured: int = 0  # its length when it was last held against the limits
    oversized: bool = False


class Workspace:
    """Every method is for the answering thread, and none waits for background work."""

    def __init__(self, roots: Sequence[Path], listener: Listener) -> None:
        self._roots, self._listener = roots, listener
        self._documents: dict[Path, _Document] = {}
        self._assistants: dict[Project, ProjectSession] = {}
        self._departed: list[Path] = []
        self._told: set[str] = set()
        self._problems: list[str] = []

    def start(self) -> None:
        """With several target languages, each waits until one of its documents is opened."""
        for root in self._roots:
            try:
                if len(projects := Project.all_in(root)) == 1:
                    self._assistant(projects[0])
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
        while self._assistants:
            self._assistants.popitem()[1].close()

    def open(self, path: Path, text: str) -> None:
        self.close_document(path)
        self._documents[path] = _Document(text)
        self._check(path, thoroughly=True)

    def change(self, path: Path, text: str) -> None:
        hold_background(_REQUEST_FOLLOWS_S)
        if document := self._documents.get(path):
            document.text, document.unsaved = text, True
            if document.oversized or abs(len(text) - document.measured) > _MEASURED_EVERY:
                document.measured = len(text)
                if document.oversized != bool(excess(text)):
                    self._check(path, thoroughly=True)
            if document.translation:
                document.translation.assistant.reviewer.watch(path, text)
            else:
                self._source_changed(path)

    def save(self, path: Path) -> None:
        if document := self._documents.get(path):
            document.unsaved = False
        if document and (translation := document.translation):
            translation.leave(document.text)
            translation.assistant.saved(path)
            translation.assistant.in_use()
        else:
            self.files_changed([path])

    def close_document(self, path: Path) -> None:
        if document := self._documents.pop(path, None):
            if document.translation:
                document.translation.assistant.reviewer.forget(path)
                self._retire_departed()
            elif document.unsaved:
                self._source_changed(path)

    def files_changed(self, paths: Iterable[Path]) -> None:
        changed = [path for path in paths if STATE_FOLDER not in path.parts]
        if any(self._may_matter(path) for path in changed):
            for path in self._documents:
                self._check(path, thoroughly=True)
        for project, assistant in self._assistants.items():
            if any(map(self._may_matter, changed)):
                assistant.reviewer.again()
            if any(project.learns_from(path) for path in changed):
                assistant.upkeep.request()

    def translation(self, path: Path) -> Translation | None:
        if not (document := self._documents.get(path)):
            return None
        if time.monotonic() - document.checked > _RECHECK_S:
            self._check(path)
        if document.translation:
            document.translation.assistant.in_use()
        return document.translation

    def suggest(self, path: Path, cursor: int, invoked: bool = False) -> Future[Completion | None]:
        hold_background()
        match self._locate(path, cursor):
            case translation, text, Focus() as focus:
                upcoming = translation.upcoming(text, focus)
                ghost = translation.assistant.suggest(path, focus, invoked, upcoming)
            case _, text, Verbatim() as copied:
                ghost = now(copied.text)
            case _:
                text, ghost = "", now("")
        ghost.add_done_callback(lambda _: hold_background(_ANSWER_LEAVES_S))
        return then(ghost, lambda ghost: _completion(text, cursor, ghost) if ghost else None)

    def alternatives(self, path: Path, cursor: int) -> Future[list[Completion]]:
        match self._locate(path, cursor):
            case translation, text, Focus() as focus:
                offers = translation.assistant.alternatives(path, focus)
                return then(offers, lambda all_: [_completion(text, cursor, *one) for one in all_])
            case _, text, Verbatim() as copied if copied.text:
                return now([_completion(text, cursor, copied.text, "as in the source")])
        return now([])

    def notes(self, path: Path, cursor: int) -> Future[list[Note]]:
        """The hover: the source sentence, then what each feature has to say."""
        if not (place := self._place(path, Span(cursor, cursor))):
            return now([])
        parts = [feature.notes(place) for feature in place.translation.assistant.features]
        view = place.translation.view(place.text, cursor)
        if view and view.sentence.strip():
            source: Note = [[Run(view.sentence, "verbatim" if view.verbatim else "plain")]]
            parts.insert(0, now([source]))
        return gathered(parts)

    def actions(
        self, path: Path, selection: Span, asked: bool, kinds: Sequence[str], at_finding: bool
    ) -> Future[list[tuple[Action, Finding | None]]]:
        """Each with the finding that it mends. `at_finding`: the editor shows one there."""
        if not (place := self._place(path, selection)):
            return now([])
        assistant = place.translation.assistant

        def listed(findings: Sequence[Finding]) -> Future[list[tuple[Action, Finding | None]]]:
            here = replace(place, findings=_at(findings, selection), asked=asked, kinds=kinds)
            fixes = [(fix, finding) for finding in here.findings for fix in finding.fixes]
            offers = gathered([feature.actions(here) for feature in assistant.features])
            return then(
                offers,
                lambda others: [
                    offer
                    for offer in (*fixes, *((action, None) for action in _in_order(others)))
                    if here.wants(offer[0].kind)
                ],
            )

        findings = assistant.reviewer.latest(path, place.text)
        if findings is None and (at_finding or "quickfix" in kinds):
            return after(assistant.reviewer.hurry(path), listed)
        return listed(findings or ())

    def take(self, path: Path, action: Action) -> None:
        """The translator has chosen the action, and its edits have been made."""
        if action.effect and (translation := self.translation(path)):
            reviewer = translation.assistant.reviewer
            reviewer.post(partial(action.effect, self._documents[path].text))
            reviewer.post(reviewer.again)

    def search(self, path: Path | None, phrase: str) -> Future[None]:
        """Shows the concordance of the document's project, or of the only one."""
        translation = self.translation(path) if path else None
        assistants = [translation.assistant] if translation else list(self._assistants.values())
        if len(assistants) != 1:
            raise EnfaceError(
                "Search from a translation, so that enface knows which memory to use."
            )
        return assistants[0].feature(Concordancing).search(" ".join(phrase.split()))

    def source_at(self, path: Path, cursor: int) -> SourceView | None:
        translation = self.translation(path)
        return translation.view(self._documents[path].text, cursor) if translation else None

    def status(self) -> dict[str, object]:
        assistants = self._assistants.values()
        for assistant in assistants:
            assistant.notice_commands()
        problems = [document.problem for document in self._documents.values() if document.problem]
        return {
            "ready": all(assistant.ready for assistant in assistants),
            "version": __version__,
            "projects": [assistant.status() for assistant in assistants],
            "problems": list(dict.fromkeys(problems + self._problems)),
        }

    def _locate(
        self, path: Path, cursor: int
    ) -> tuple[Translation, str, Focus | Verbatim | None] | None:
        if not (translation := self.translation(path)):
            return None
        text = self._documents[path].text
        return translation, text, translation.locate(text, cursor)

    def _place(self, path: Path, selection: Span) -> Place | None:
        if not (located := self._locate(path, selection.end)):
            return None
        translation, text, found = located
        findings = translation.assistant.reviewer.latest(path, text) or ()
        focus = found if isinstance(found, Focus) else None
        return Place(translation, text, selection, focus, _at(findings, selection))

    def _unsaved(self, path: Path) -> str | None:
        document = self._documents.get(path)
        return document.text if document and document.unsaved and not document.oversized else None

    def _source_changed(self, source: Path) -> None:
        for path, document in self._documents.items():
            if document.translation and document.translation.is_made_from(source):
                document.checked = -inf
                document.translation.assistant.reviewer.watch(path, document.text)

    def _check(self, path: Path, thoroughly: bool = False) -> None:
        """Finds the document's project and source, or finds them again if they have changed."""
        document = self._documents[path]
        document.checked = time.monotonic()
        configuration = fingerprint(folder / FILE_NAME for folder in (*path.parents, *self._roots))
        try:
            if thoroughly or configuration != document.configuration:
                document.configuration, document.problem = configuration, None
                self._pair(path, document)
            if translation := document.translation:
                translation.assistant.notice_commands()
                translation.read_source(again=thoroughly)
                document.problem = None
        except EnfaceError as error:
            document.problem = str(error)
            self._tell("error", document.problem)

    def _pair(self, path: Path, document: _Document) -> None:
        known, document.translation = document.translation, None
        document.oversized = bool(excess(document.text))
        try:
            if project := Project.for_document(path, self._roots):
                refuse_oversized(document.text, str(path))
                assistant = self._assistant(project)
                if known and known.assistant is assistant:
                    document.translation = known
                else:
                    document.translation = Translation(path, assistant)
                    assistant.neural.document_opened()
                    assistant.reviewer.watch(path, document.text)
        finally:
            if known and known is not document.translation:
                known.assistant.reviewer.forget(path)

    def _assistant(self, project: Project) -> ProjectSession:
        if project not in self._assistants:
            for other in list(self._assistants):
                if project.supersedes(other):
                    self._assistants.pop(other).close()
                    self._problems.clear()
                    for document in self._documents.values():
                        document.checked = -inf  # none may use the assistant that was closed
            if project.assumption:
                self._tell("info", project.assumption)
            self._assistants[project] = ProjectSession(
                project, self._listener, self._complain, self._unsaved
            )
        return self._assistants[project]

    def _retire_departed(self) -> None:
        in_use = [one.translation.assistant for one in self._documents.values() if one.translation]
        for project, assistant in list(self._assistants.items()):
            has_left = _overlaps(project, self._departed) and not _overlaps(project, self._roots)
            if has_left and assistant not in in_use:
                self._assistants.pop(project).close()

    def _may_matter(self, path: Path) -> bool:
        """Whether the file could be the configuration or the source of an open document."""
        document = self._documents.get(path)
        is_source = path.suffix.lower() in DOCUMENT_SUFFIXES and not (
            document and document.translation
        )
        return is_source or path.name == FILE_NAME

    def _complain(self, problem: str) -> None:
        """For background threads."""
        if problem not in self._problems:
            self._problems.append(problem)
        self._tell("warning", problem)

    def _tell(self, level: Level, text: str) -> None:
        if text not in self._told:
            self._told.add(text)
            self._listener.message(level, text)


def _overlaps(project: Project, folders: Iterable[Path]) -> bool:
    return any(project.root.is_relative_to(f) or f.is_relative_to(project.root) for f in folders)


def _in_order(actions: Sequence[Action]) -> list[Action]:
    """What changes the text comes before the upkeep of the memory."""
    return sorted(actions, key=lambda action: action.kind == MEMORY_KIND)


def _at(findings: Sequence[Finding], selection: Span) -> list[Finding]:
    return [f for f in findings if f.span.start <= selection.end and selection.start <= f.span.end]


def _completion(text: str, cursor: int, ghost: str, detail: str = "") -> Completion:
    """Editors match a completion against the word being typed, so it includes that word."""
    match = _WORD_END.search(text, max(cursor - _LONGEST_WORD, 0), cursor)
    start = match.start() if match and ghost[0].isalnum() else cursor
    return Completion(start, text[start:cursor] + ghost, detail)
