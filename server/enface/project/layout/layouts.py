"""The layouts that can be recognised from one translated file and the folders around it."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from enface.formats.format import UnitFormat
from enface.formats.table import found_format
from enface.languages.guess import guess_language
from enface.languages.tags import UNDETERMINED, closeness, known_tag, normalize_tag, primary
from enface.project.config import FILE_NAME, Config, DocumentRule
from enface.project.files import entries, respelt
from enface.project.layout.samples import folder_language, opening
from enface.project.pairing import could_be_language
from enface.project.state import STATE_FOLDER

_USUAL_SOURCE = "en"
_TRANSLATION_FOLDERS = frozenset({"i18n", "l10n", "lang", "locale", "locales", "translations"})
_DOCUSAURUS_SOURCES = {
    "docusaurus-plugin-content-docs/current": "docs",
    "docusaurus-plugin-content-blog": "blog",
    "docusaurus-plugin-content-pages": "src/pages",
}


@dataclass(frozen=True)
class Layout:
    description: str
    base: Path  # the folder that the rule's patterns start from
    rule: DocumentRule
    source_language: str | None  # None where the files do not show it
    target_language: str | None
    advice: str = ""

    def seen_from(self, root: Path) -> "Layout":
        """The same, with patterns that start from a folder above."""
        prefix = "".join(f"{part}/" for part in self.base.relative_to(root).parts)
        source = self.rule.source and prefix + self.rule.source
        rule = replace(self.rule, source=source, target=prefix + self.rule.target)
        return replace(self, base=root, rule=rule)


class Assumed(NamedTuple):
    root: Path
    config: Config
    assumption: str


def assume_layout(file: Path, roots: Sequence[Path]) -> Assumed | None:
    """A configuration under which this file is a target, if its layout is a plain one."""
    if STATE_FOLDER in file.parts:
        return None
    around = [root for root in roots if file.is_relative_to(root)]
    root = max(around, key=lambda folder: len(folder.parts), default=None)
    layout = Recogniser(root).layout_of(file)
    if layout is None:
        return None
    if root and layout.base.is_relative_to(root):
        layout = layout.seen_from(root)
    source = layout.source_language or _USUAL_SOURCE
    target = layout.target_language if layout.target_language != source else None
    files = layout.rule.target.replace("{lang}", target or "")
    if layout.rule.source:
        what = f"{files} translates {layout.rule.source}"
    else:
        what = f"{files} holds its own source"
    sentence = (
        f"enface assumes that {what}, from {source} into {target or 'an unknown language'}. "
        f"There is no {FILE_NAME}; run `enface init` to settle this."
    )
    return Assumed(layout.base, Config(source, (target or UNDETERMINED,), (layout.rule,)), sentence)


class Recogniser:
    """Looks only at names and at the openings of a few files, so it is quick in any tree."""

    def __init__(self, root: Path | None, source_language: str | None = None) -> None:
        self._root = root
        self._given = source_language
        self._source = source_language or _USUAL_SOURCE
        self._guesses: dict[tuple[Path, str | None], str | None] = {}

    def layout_of(self, file: Path) -> Layout | None:
        if (format := found_format(file)) and format.pairing == "bilingual":
            return self._catalogue(file, format)
        if format is None:
            return None
        recognisers: Iterable[Callable[[Path], Layout | None]] = (
            self._docusaurus,
            self._language_suffix,
            self._language_folders,
            self._source_and_target,
            self._language_subfolder,
        )
        layout = next(filter(None, (recognise(file) for recognise in recognisers)), None)
        return self._comments(file, layout) or layout

    def _target_tag(self, name: str, file: Path | None = None) -> str | None:
        """Many codes of three letters are words too, so they need a `file` to bear them out."""
        tag = known_tag(name)
        if not tag and file and could_be_language(name):
            is_source = guess_language(opening(file)) == primary(self._source)
            tag = None if is_source else normalize_tag(name)
        return tag if tag and closeness(tag, self._source) < 2 else None

    def _catalogue(self, file: Path, format: UnitFormat) -> Layout:
        text = opening(file)
        header, suffix = format.header(text), file.suffix.lower()
        units = [unit for entry in islice(format.entries(text, 0), 200) for unit in entry.units]
        source = (
            self._given
            or normalize_tag(header.source_language)
            or guess_language("\n".join(unit.source.text for unit in units if unit.source))
            or _USUAL_SOURCE
        )
        declared = normalize_tag(header.language)

        def tag_of(name: str) -> str | None:
            tag = declared if normalize_tag(name) == declared else known_tag(name)
            # ui/id.po with a French header is French.
            return tag if tag and (not declared or closeness(tag, declared)) else None

        def layout(base: Path, pattern: str, language: str | None) -> Layout:
            return Layout(
                f"{format.name.upper()} catalogues", base, DocumentRule(pattern), source, language
            )

        for start in [0, *(match.end() for match in re.finditer("[._-]", file.stem))]:
            if tag := tag_of(file.stem[start:]):
                return layout(file.parent, f"{file.stem[:start]}{{lang}}{suffix}", tag)
        for folder in file.parents:
            holds_catalogues = (
                folder == file.parent
                or file.relative_to(folder).parts[0] == "LC_MESSAGES"
                or folder.parent.name in {*_TRANSLATION_FOLDERS, "po"}
            )
            if holds_catalogues and folder != self._root and (tag := tag_of(folder.name)):
                return layout(folder.parent, f"{{lang}}/{{path}}{suffix}", tag)
        translated = "\n".join(unit.value.text for unit in units)
        return layout(file.parent, file.name, declared or guess_language(translated))

    def _docusaurus(self, file: Path) -> Layout | None:
        for folder in file.parents:
            if folder.parent.name == "i18n" and (tag := self._target_tag(folder.name)):
                inside = file.relative_to(folder).as_posix()
                for plugin, source in _DOCUSAURUS_SOURCES.items():
                    if inside.startswith(f"{plugin}/"):
                        site = folder.parent.parent
                        rule = DocumentRule(
                            f"i18n/{{lang}}/{plugin}/{{path}}", f"{source}/{{path}}"
                        )
                        language = self._language_in(site / source)
                        return Layout("a Docusaurus site", site, rule, language, tag)
        return None

    def _language_suffix(self, file: Path) -> Layout | None:
        # README_fr.md is a translation; user-id.md is not.
        match = re.fullmatch(r"(.+)(\.)([^.]+)", file.stem) or re.fullmatch(
            r"([A-Z]+)([-_])(.+)", file.stem
        )
        if match is None or not (tag := self._target_tag(match[3], file)):
            return None
        name, separator, suffix = match[1], match[2], file.suffix.lower()
        for marker in (f"{separator}{self._source}", ""):
            original = respelt(file.with_name(f"{name}{marker}{suffix}"))
            if original.is_file():
                target = f"{{path}}{separator}{{lang}}{suffix}"
                rule = DocumentRule(target, f"{{path}}{marker}{suffix}")
                language = self._source if marker else self._given
                language = language or guess_language(opening(original))
                base = self._root or file.parent
                return Layout("the language in each file's name", base, rule, language, tag)
        return None

    def _language_folders(self, file: Path) -> Layout | None:
        for folder in file.parents:
            if (tag := self._target_tag(folder.name, file)) and (
                original := source_folder(folder.parent, self._source, besides=folder)
            ):
                rule = DocumentRule("{lang}/{path}", f"{original.name}/{{path}}")
                language = self._given or known_tag(original.name)
                return Layout("a folder for each language", folder.parent, rule, language, tag)
        return None

    def _source_and_target(self, file: Path) -> Layout | None:
        for folder in file.parents:
            if folder.name == "target" and (folder.parent / "source").is_dir():
                source = self._language_in(folder.parent / "source")
                target = self._language_of_folder(folder, source or _USUAL_SOURCE)
                rule = DocumentRule("target/{path}", "source/{path}")
                return Layout("source and target folders", folder.parent, rule, source, target)
        return None

    def _language_subfolder(self, file: Path) -> Layout | None:
        """`docs/fr/page.md` or `docs/translations/fr/page.md` for `docs/page.md`."""
        for folder in file.parents:
            among_others = folder.parent.name in _TRANSLATION_FOLDERS
            tag = self._target_tag(folder.name, file if among_others else None)
            if tag is None or folder == self._root:
                continue
            base = folder.parent
            for top in (base, base.parent) if base.name in _TRANSLATION_FOLDERS else (base,):
                original = top / file.relative_to(folder)
                if not original.is_file():
                    continue
                # Any folder may hold an index.md, and `it` or `hr` need not be a language.
                text, original_text = opening(file), opening(original)
                language = self._given or guess_language(original_text)
                if text == original_text or not language or guess_language(text) != language:
                    prefix = "" if top == base else f"{base.name}/"
                    rule = DocumentRule(f"{prefix}{{lang}}/{{path}}", "{path}")
                    return Layout("a subfolder for each translation", top, rule, language, tag)
        return None

    def _comments(self, file: Path, beside: Layout | None) -> Layout | None:
        from enface.align.comments import has_source_comments

        text = opening(file)
        if "<!--" not in text or not has_source_comments(text):
            return None
        comment = re.compile(r"<!--(.*?)(?:-->|\Z)", re.DOTALL)
        source = self._given or guess_language("\n".join(comment.findall(text)))
        if beside:
            base, pattern, target = beside.base, beside.rule.target, beside.target_language
        else:
            base = self._root or file.parent
            *folders, _ = file.relative_to(base).parts
            pattern = "/".join([*folders[:1], f"{{path}}{file.suffix.lower()}"])
            target = guess_language(comment.sub(" ", text))
            if target == (source or _USUAL_SOURCE):
                target = None
            target = next(filter(None, map(self._target_tag, folders)), target)
        rule = DocumentRule(pattern, source_in_comments=True)
        return Layout("the source in comments", base, rule, source, target)

    def _language_in(self, source: Path) -> str | None:
        return self._given or self._language_of_folder(source, None)

    def _language_of_folder(self, folder: Path, other_than: str | None) -> str | None:
        if (folder, other_than) not in self._guesses:
            self._guesses[folder, other_than] = folder_language(folder, other_than)
        return self._guesses[folder, other_than]


def source_folder(parent: Path, language: str, besides: Path | None = None) -> Path | None:
    """The folder in `parent` that is named after this language, as `en` or `en-us`."""
    scores = {
        Path(entry.path): closeness(tag, language)
        for entry in entries(parent)
        if (tag := normalize_tag(entry.name)) and closeness(tag, language) > 1
    }
    folders = [
        path for path in scores if path != besides and known_tag(path.name) and path.is_dir()
    ]
    return max(folders, key=scores.__getitem__, default=None)
