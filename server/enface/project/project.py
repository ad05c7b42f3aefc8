"""A project in one of its target languages."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

from enface.align.focus import Locator, Translations
from enface.align.locators import locator_for
from enface.errors import EnfaceError
from enface.formats.format import (
    Format,
)
from enface.formats.memory_file import is_memory_file
from enface.languages.tags import closeness
from enface.memory.store import Store
from enface.project import git, state
from enface.project.config import FILE_NAME, Config, language_tag, load_config
from enface.project.files import absolute, read_text, relative_name
from enface.project.git_files import ref_files, top_of
from enface.project.guard import refuse_private
from enface.project.pairing import Pairing, pairing_of, targets, unbegun_targets
from enface.text.decoding import decode

_STORE_FILE = "memory.sqlite3"


class Source(NamedTuple):
    path: Path
    text: str
    ref: str | None = None  # at which git holds it; `path` need not exist then


@dataclass(frozen=True)
class Project:
    """A value: two are equal while their configuration is, and one can go to another process."""

    root: Path
    config: Config
    target_language: str
    assumption: str | None = None  # what was assumed, where there is no enface.toml

    @classmethod
    def find(cls, start: Path, language: str | None = None) -> Self:
        """The project that a command run in `start` is about."""
        projects = cls.all_in(start)
        if not projects:
            raise EnfaceError(
                f"There is no {FILE_NAME} in {absolute(start)} or above it. "
                "Run `enface init` in the project's folder."
            )
        choices = ", ".join(project.target_language for project in projects)
        if language is not None:
            tag = language_tag(language, "--to")
            scores = [closeness(project.target_language, tag) for project in projects]
            projects = [p for p, s in zip(projects, scores, strict=True) if s == max(*scores, 2)]
            if not projects:
                raise EnfaceError(f"--to {language}: the project's target languages are {choices}")
        if len(projects) > 1:
            raise EnfaceError(f"The project has several languages ({choices}). Pick one with --to.")
        return projects[0]

    @classmethod
    def all_in(cls, root: Path) -> list[Self]:
        """One for each target language of the enface.toml at or above `root`."""
        for folder in _configured_folders(root):
            config = load_config(folder / FILE_NAME)
            return [cls(folder, config, language) for language in config.target_languages]
        return []

    @classmethod
    def for_document(cls, path: Path, roots: Sequence[Path]) -> Self | None:
        """The project in which this file is a target. Creates nothing on disk."""
        path = absolute(path)
        above = list(_configured_folders(path.parent))
        beside = [folder for root in roots for folder in _configured_folders(root)]
        failure = None
        for folder in dict.fromkeys(above + beside):
            try:
                config = load_config(folder / FILE_NAME)
            except EnfaceError as error:
                if folder in above:
                    raise
                failure = error  # another folder's mistake matters only if nothing else fits
                continue
            if pairing := pairing_of(folder, config, path):
                return cls(folder, config, pairing.language)
        if above:
            return None
        from enface.project.layout.layouts import assume_layout

        if layout := assume_layout(path, [absolute(root) for root in roots]):
            language = layout.config.target_languages[0]
            return cls(layout.root, layout.config, language, layout.assumption)
        if failure:
            raise failure
        return None

    @property
    def source_language(self) -> str:
        return self.config.source_language

    @property
    def languages(self) -> tuple[str, str]:
        return self.source_language, self.target_language

    @property
    def suffixes(self) -> list[str]:
        """Those that its patterns spell out."""
        patterns = (p for rule in self.config.documents for p in (rule.target, rule.source) if p)
        return [found[0].lower() for p in patterns if (found := re.search(r"\.\w+$", p))]

    @property
    def state(self) -> Path:
        return self.root / state.STATE_FOLDER

    def ensure_state(self) -> Path:
        state.ensure_state(self.state)
        return self.state

    def open_store(self, read_only: bool = False, patient: bool = True) -> Store:
        path = self.state / _STORE_FILE
        state.refuse_links(self.state, path)
        if not read_only:
            self.ensure_state()
        return Store.open(path, self.source_language, self.target_language, read_only, patient)

    def models_folder(self) -> Path:
        folder = self.state / "models" / f"{self.source_language}_{self.target_language}"
        state.refuse_links(self.state, folder)
        return folder

    def learnt_files(self) -> list[Path]:
        """What changes on disk when a command imports or trains."""
        return [self.state / _STORE_FILE, self.state / f"{_STORE_FILE}-wal", self.models_folder()]

    def learns_from(self, path: Path) -> bool:
        """Whether a change to this file may change what the memory should hold."""
        if self.config.memories and is_memory_file(path):
            return True
        return pairing_of(self.root, self.config, absolute(path)) is not None

    def supersedes(self, other: "Project") -> bool:
        """Whether this is the other project with a newer configuration."""
        same = self.root == other.root and self.target_language == other.target_language
        return same and self.assumption is None and self != other

    def targets(self) -> list[Path]:
        """The documents on disk that are translations into this language."""
        return targets(self.root, self.config, self.target_language)

    def source_of(self, target: Path) -> Source | None:
        """None where the document holds its own source, or has none."""
        pairing = self._pairing(target)
        if pairing.source is None or pairing.format_of(target).pairing == "bilingual":
            return None
        path, ref, languages = pairing.source, pairing.rule.source_ref, [self.source_language]
        name = relative_name(path, self.root)
        if ref:
            text = decode(git.read_at_ref(path, ref), f"{path} at {ref}", languages)
            return Source(path, text, ref)
        whose = f"The source of {relative_name(target, self.root)}"
        if pairing_of(self.root, self.config, path):
            raise EnfaceError(f"{whose} would be {name}, but that matches a `target` pattern too")
        if not path.exists():
            raise EnfaceError(f"{whose} is missing: there is no {path}")
        refuse_private(self.root, path)
        return Source(path, read_text(path, languages))

    def source_files(self, target: Path) -> list[Path]:
        """What changes on disk when the source does."""
        pairing = self._pairing(target)
        if pairing.source and (ref := pairing.rule.source_ref):
            return ref_files(top, ref) if (top := top_of(pairing.source)) else []
        return [pairing.source] if pairing.source else []

    def copy_path(self, source: Source) -> Path:
        """Where the state folder holds a source at a git ref, for an editor to show."""
        return state.copy_path(self.state, self._copy_name(source))

    def keep_copy(self, source: Source) -> None:
        with suppress(EnfaceError):  # it is only there to be shown
            content = source.text.encode(errors="replace")
            state.keep_copy(self.state, self._copy_name(source), content)

    def _copy_name(self, source: Source) -> str:
        folder = "".join(c if c.isalnum() or c in "-_" else "_" for c in source.ref or "")
        return f"sources/{folder}/{relative_name(source.path, self.root)}"

    def format_of(self, target: Path) -> Format:
        return self._pairing(target).format_of(target)

    def is_free_writing(self, target: Path) -> bool:
        pairing = self._pairing(target)
        has_source = pairing.source or pairing.rule.source_in_comments
        return not has_source and pairing.format_of(target).pairing != "bilingual"

    def locator(
        self, target: Path, source: Source | None, translations: Translations
    ) -> Locator | None:
        """None for free writing."""
        if source is None and self.is_free_writing(target):
            return None
        text = source.text if source else None
        return locator_for(self.format_of(target), text, self.languages, translations)

    def _pairing(self, target: Path) -> Pairing:
        pairing = pairing_of(self.root, self.config, absolute(target))
        if pairing is None:
            raise EnfaceError(f"{target} matches no `target` pattern of the project {self.root}")
        return pairing


def targets_by_project(
    projects: Sequence[Project], paths: Sequence[Path], unbegun: bool = False
) -> list[tuple[Project, list[Path]]]:
    """The translations that a command's arguments name, as files or folders; all for none.

    With `unbegun`, also those that do not exist yet.
    """
    chosen, unmet = [], dict.fromkeys(map(absolute, paths), True)
    for project in projects:
        found = project.targets()
        if unbegun:
            found = sorted(
                found + unbegun_targets(project.root, project.config, project.target_language)
            )
        if paths:
            found = [
                target for target in found if not unmet.keys().isdisjoint((target, *target.parents))
            ]
            unmet.update(
                {p: False for target in found for p in (target, *target.parents) if p in unmet}
            )
        if found or not paths:
            chosen.append((project, found))
    for path in paths:
        if unmet[absolute(path)]:
            cause = "is no translation of this project" if path.exists() else "does not exist"
            raise EnfaceError(f"{path} {cause}")
    return chosen


def _configured_folders(start: Path) -> Iterator[Path]:
    start = absolute(start)
    return (folder for folder in (start, *start.parents) if (folder / FILE_NAME).is_file())
