"""Keeps the store in step with the `memories` files and the translated documents."""

import hashlib
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from enface.align.focus import Translations, no_translations
from enface.align.relatedness import are_translations
from enface.assets.snapshot import Assets
from enface.errors import EnfaceError
from enface.features.revision.staleness import examine, outdated_in, records_state
from enface.formats.memory_file import MemoryFile, is_memory_file
from enface.memory.store import Origin, Store
from enface.progress import Report
from enface.project.files import read_text, relative_name
from enface.project.listed_files import listed_files
from enface.project.project import Project, Source
from enface.review.snapshot import Snapshot
from enface.text.limits import MAX_SEGMENT_LENGTH
from enface.text.pairs import Pair

if TYPE_CHECKING:
    from enface.features.revision.core.outdated import Outdated

# Raise it when files are cut into pairs differently, so that every project reads its own again.
_READING = 2


def harvest(
    project: Project,
    translations: Translations,
    report: Report,
    documents: bool = True,
    notice: Callable[[str], None] = lambda _message: None,
) -> list[str]:
    """Returns a message for each problem. A file that has one keeps the units that it had.

    `notice` is told of each document that is read and is no translation of its source.
    """
    memories, problems = listed_files(project, "memories", project.config.memories, is_memory_file)
    files = {Origin("memory", relative_name(path, project.root)): path for path in memories}
    targets = project.targets() if documents else []
    files |= {Origin("document", relative_name(p, project.root)): p for p in targets}
    with project.open_store() as store:
        digests = {o: d for o, d in store.digests().items() if documents or o.kind == "memory"}
        for done, (origin, path) in enumerate(files.items()):
            step = "Reading documents" if origin.kind == "document" else f"Reading {origin.name}"

            def progress(fraction: float, step: str = step, done: int = done) -> None:
                report(step, (done + fraction) / len(files))

            progress(0.0)
            try:
                if origin.kind == "memory":
                    _read_memory(project, store, origin, path, digests.get(origin), progress)
                elif stranger := _read_document(
                    project, store, origin, path, digests.get(origin), translations
                ):
                    notice(stranger)
            except (EnfaceError, OSError) as error:
                problems.append(str(error))
        # Last, so that the units of a renamed file keep their ids.
        for origin in digests.keys() - files.keys():
            # An assumed layout covers one kind of document; another may share its store.
            if project.assumption is None or not (project.root / origin.name).exists():
                store.drop(origin)
    return list(dict.fromkeys(problems))


def harvest_memories(project: Project, report: Report) -> list[str]:
    return harvest(project, no_translations, report, documents=False)


def read_changes(project: Project, report: Report) -> list[str]:
    """For a command: takes in the `memories` files and documents. Returns what went wrong."""
    with project.open_store(read_only=True) as store:
        if not (project.config.memories or store.digests() or project.targets()):
            return []
    assets = cache(lambda: Assets.load(project))  # only if a document has changed
    try:
        return harvest(project, lambda stem: assets().translations(stem), report)
    except EnfaceError as error:  # a read-only project still has its memory
        return [f"The project's files were not read again. {error}"]


def _read_memory(
    project: Project,
    store: Store,
    origin: Origin,
    path: Path,
    last_digest: str | None,
    progress: Callable[[float], None],
) -> None:
    try:
        with path.open("rb") as file:
            digest = _digest(hashlib.file_digest(file, "sha256").hexdigest())
    except OSError as error:
        raise EnfaceError(f"{path} cannot be read: {error.strerror}") from None
    if digest != last_digest:
        memory = MemoryFile(path, project.source_language, project.target_language)
        store.replace(origin, memory.pairs(progress), digest)


def _read_document(
    project: Project,
    store: Store,
    origin: Origin,
    path: Path,
    last_digest: str | None,
    translations: Translations,
) -> str | None:
    languages = project.source_language, project.target_language
    text = read_text(path, languages)
    source = project.source_of(path)
    if (digest := _document_digest(project, path, text, source)) != last_digest:
        locator = project.locator(path, source, translations)
        pairs = locator.pairs(text) if locator else []
        examination = examine(project, path, text, source, translations) if pairs else None
        write = _writing(origin, pairs, outdated_in(examination), digest)
        if read_text(path, languages) != text:
            return None  # it was saved meanwhile, and the server may have stored that already
        write(store)
        is_unused = source and not pairs and project.format_of(path).pairing == "aligned"
        if is_unused and source and locator and not are_translations(locator.links(text)):
            name = relative_name(source.path, project.root)
            return f"{origin.name} is not a translation of {name}, so nothing was learnt from it."
    return None


def writing_of(snapshot: Snapshot, outdated: "Outdated") -> Callable[[Store], None]:
    """What puts a saved document into the store, once that is free."""
    pairs = snapshot.locator.pairs(snapshot.text) if snapshot.locator else []
    digest = _document_digest(snapshot.project, snapshot.path, snapshot.text, snapshot.source)
    return _writing(Origin("document", snapshot.name), pairs, outdated, digest)


def _writing(
    origin: Origin, pairs: Iterable[Pair], outdated: "Outdated", digest: str
) -> Callable[[Store], None]:
    sound = [pair for pair in outdated.sound(pairs) if max(map(len, pair)) <= MAX_SEGMENT_LENGTH]

    def write(store: Store) -> None:
        # A stale translation is still right for its old source.
        former = dict.fromkeys(outdated.old_pairs.values())
        known = [old for old in former if old.target in (u.target for u in store.exact(old.source))]
        store.replace(origin, [*sound, *known], digest)

    return write


def _document_digest(project: Project, path: Path, text: str, source: Source | None) -> str:
    # Without a source file, the rule decides whether the text is read as comments or not at all.
    original = source.text if source else str(project.is_free_writing(path))
    return _digest(text, original, records_state(project, path))


def _digest(*texts: str) -> str:
    return hashlib.sha256("\0".join([str(_READING), *texts]).encode()).hexdigest()
