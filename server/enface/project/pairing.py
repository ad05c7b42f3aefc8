"""Which files are targets, and where the source of each one is."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import lru_cache
from pathlib import Path, PurePosixPath

from enface.formats.format import Format
from enface.formats.table import (
    IN_COMMENTS,
    WITH_COMMENTS,
    format_named,
    found_format,
    known_format,
    prose_format_of,
)
from enface.languages.tags import known_tag, normalize_tag, primary
from enface.project.config import FILE_NAME, Config, DocumentRule
from enface.project.files import absolute, opening_of, relative_name, respelt, walk
from enface.project.state import STATE_FOLDER

_HOUSEKEEPING = re.compile(
    r"(?:(?:UN)?LICEN[CS]E|COPYING|COPYRIGHT|NOTICE|PATENTS|AUTHORS|CONTRIBUT(?:ORS|ING)|MAINTAINERS"
    r"|TRANSLATORS|CHANGE(?:S|LOG)|CODE_OF_CONDUCT|CODEOWNERS|SECURITY|TODO)(?:[-_.].*)?"
    r"|(?:robots|humans|llms|CMakeLists|requirements[\w-]*)\.txt"
)
_ANY_LANGUAGE = r"([a-z]{2,3}(?:[-_@][a-z0-9]{2,8}){0,2})"


class Pattern:
    """A path with `{path}` and `{lang}` in it, for one language."""

    def __init__(self, root: Path, pattern: str, language: str) -> None:
        self._root, self._pattern, self._language = root, pattern, language
        parts = PurePosixPath(pattern).parts or (".",)
        fixed = next((i for i, part in enumerate(parts) if "{" in part), len(parts) - 1)
        self._base = absolute(root.joinpath(*parts[:fixed]))
        self._parts = parts[fixed:]
        self._regex = _compile("/".join(self._parts), _spelling(language))

    def match(self, file: Path) -> str | None:
        """What `{path}` stands for in the name of this file, which need not exist."""
        found = self._match_under(absolute(file), self._base)
        if found is None:  # an editor and a shell may reach one folder by different links
            found = self._match_under(
                absolute(file).parent.resolve() / file.name, self._base.resolve()
            )
        return found

    def is_of_any_language(self, file: Path) -> bool:
        """Whether the file would match for a language that need not be one of the project's."""
        pattern = "/".join(self._parts)
        if "{lang}" not in pattern or not file.is_relative_to(self._base):
            return False
        match = _compile(pattern, _ANY_LANGUAGE).fullmatch(file.relative_to(self._base).as_posix())
        languages = set(match.groups()) - set(match.groupdict().values()) if match else ()
        return any(map(could_be_language, languages))

    def fill(self, path: str) -> Path:
        name = self._pattern.replace("{lang}", self._language).replace("{path}", path)
        return absolute(self._root / name)

    def files(self, format: str | None = None) -> Iterator[Path]:
        """The documents on disk that match; under a bare `{path}`, no images or code."""
        if "{path}" not in self._pattern:
            file = respelt(self.fill(""))
            yield from [file] if file.is_file() else []
            return
        top = self._base
        for part in self._parts:
            if "{path}" in part:
                break
            top = respelt(top / part.replace("{lang}", self._language))
        any_suffix, named = self._pattern.endswith("{path}"), format_named(format or "")
        for file in walk(top):
            fits = file.suffix.lower() in named.suffixes if named else found_format(file)
            if (fits or not any_suffix) and self._match_under(file, self._base) is not None:
                yield file

    def _match_under(self, file: Path, base: Path) -> str | None:
        if not file.is_relative_to(base):
            return None
        match = self._regex.fullmatch(file.relative_to(base).as_posix())
        return match and match.groupdict().get("path", "")


pattern_of = lru_cache(maxsize=256)(Pattern)  # the same few are asked for with each page


def could_be_language(name: str) -> bool:
    """Also by an old code or one of three letters, such as `iw` and `glg`."""
    tag = normalize_tag(name)
    return bool(
        tag and (known_tag(tag) or known_tag(primary(tag)) not in (None, tag.split("-")[0]))
    )


def is_housekeeping(file: Path) -> bool:
    """Whether it is one of a repository's own files, which nobody is expected to translate."""
    return _HOUSEKEEPING.fullmatch(file.name) is not None


def _spelling(language: str) -> str:
    """`pt-BR` is also spelt `pt_BR` or `pt-br`."""
    spelling = "[-_@]".join(language.split("-"))
    return spelling.replace("Latn", "Lati?n").replace("Cyrl", "Cyr(?:l|illic)")


def _compile(pattern: str, spelling: str) -> re.Pattern[str]:
    """The language and the suffix match in any letter case."""
    holes = {"{path}": "(?P<path>.+)", "{lang}": f"(?i:{spelling})"}
    suffix = re.search(r"(?:\.\w+)?$", pattern)
    assert suffix is not None
    pieces = re.split(r"(\{path\}|\{lang\})", pattern[: suffix.start()])
    body = "".join(holes.get(piece) or re.escape(piece) for piece in pieces)
    return re.compile(f"{body}(?i:{re.escape(suffix[0])})")


@dataclass(frozen=True)
class Pairing:
    """How one target gets its source."""

    language: str
    rule: DocumentRule
    source: Path | None  # None where the rule names no source file

    def format_of(self, target: Path) -> Format:
        """A catalogue goes by its own name, and a document by its source's."""
        if named := format_named(self.rule.format or ""):
            return named
        own = known_format(target, lambda: opening_of(target))
        if own and own.pairing == "bilingual":
            return own
        if self.rule.source_in_comments:
            return own if own is IN_COMMENTS else WITH_COMMENTS
        source = self.source or target
        theirs = known_format(source, lambda: opening_of(source))
        return (
            theirs if theirs and theirs.pairing != "bilingual" else own or prose_format_of(source)
        )


def pairing_of(root: Path, config: Config, file: Path) -> Pairing | None:
    """By the first rule that has this file as a target. Nothing is cached: files come and go."""
    if file.name == FILE_NAME or {STATE_FOLDER, ".git"} & set(file.parts[len(root.parts) :]):
        return None
    for rule in config.documents:
        for language in config.target_languages:
            path = pattern_of(root, rule.target, language).match(file)
            if path is None or _is_excluded(rule, path, root, file):
                continue
            pattern = rule.source or (rule.target if rule.source_ref else None)
            if pattern is None or rule.source_in_comments:
                return Pairing(language, rule, None)
            source = pattern_of(root, pattern, config.source_language).fill(path)
            return Pairing(language, rule, source if rule.source_ref else respelt(source))
    return None


def targets(root: Path, config: Config, language: str) -> list[Path]:
    """Every document on disk that is a target in this language."""
    found = set()
    for rule in config.documents:
        pattern = Pattern(root, rule.target, language)
        for file in pattern.files(rule.format):
            if not rule.exclude or not _is_excluded(rule, pattern.match(file) or "", root, file):
                found.add(file)
    return sorted(found)


def _is_excluded(rule: DocumentRule, path: str, root: Path, file: Path) -> bool:
    """By what `{path}` stands for, or by the name from the project's folder."""
    names = (path, path + file.suffix, relative_name(file, root)) if rule.exclude else ()
    for pattern in (entry.replace("\\", "/").strip("/").lower() for entry in rule.exclude):
        anywhere = "/" not in pattern or pattern.startswith("**/")
        whole = f"{'*' * anywhere}/{pattern.removeprefix('**/')}/*"
        if any(fnmatchcase(f"/{name.lower()}/", whole) for name in names):
            return True
    return False


def unbegun_targets(root: Path, config: Config, language: str) -> list[Path]:
    """The targets that sources on disk still lack."""
    found = set()
    for rule in config.documents:
        if rule.source and not rule.source_ref and not rule.source_in_comments:
            sources = Pattern(root, rule.source, config.source_language)
            pattern = Pattern(root, rule.target, language)
            for source in sources.files(rule.format):
                if is_housekeeping(source) or pattern.is_of_any_language(source):
                    continue
                target = respelt(pattern.fill(sources.match(source) or ""))
                pairing = None if target.exists() else pairing_of(root, config, target)
                if pairing and pairing.source == source and not pairing_of(root, config, source):
                    found.add(target)
    return sorted(found)
