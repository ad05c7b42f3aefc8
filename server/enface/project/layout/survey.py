"""Works out a whole project's configuration from its files, for `enface init`."""

import os
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path, PurePosixPath

from enface.errors import EnfaceError
from enface.formats.table import (
    UNREAD_PAGES,
    format_of,
    format_with_template,
    found_format,
    is_found_prose,
    unread_format,
)
from enface.languages.tags import closeness, known_tag, primary
from enface.project.config import Config, DocumentRule
from enface.project.files import walk
from enface.project.layout.forks import adding_upstream, fork_layout, new_fork_layout
from enface.project.layout.layouts import Layout, Recogniser, source_folder
from enface.project.layout.samples import folder_language, language_of, opening, spread
from enface.project.layout.siblings import sibling_layout
from enface.project.pairing import is_housekeeping

_MOST_FILES = 100_000
_MOST_DOCUMENTS_READ = 3_000
_BUILD_FOLDERS = frozenset({"_build", "_site", "build", "dist", "public", "vendor", "venv"})
_PAGES_GUESSED, _STRAY_SHARE = 100, 0.03
_FEWEST_UNREAD = 5
_MAJOR_SHARE = 0.9
_MINOR_SHARE = 0.2  # of the documents; a translated README does not make a site's layout


def survey(root: Path, source: str | None, targets: Sequence[str]) -> tuple[Config, list[str]]:
    """The configuration, and a sentence for each finding. Languages that are given prevail."""
    files = list(islice(walk(root, _BUILD_FOLDERS), _MOST_FILES))
    documents = [file for file in files if found_format(file)]
    prose = [file for file in documents if is_found_prose(file) and not is_housekeeping(file)]
    sample = spread(documents, _MOST_DOCUMENTS_READ)
    layouts = _recognised(root, sample, source)
    is_plain = layouts or any(map(format_with_template, files))
    notes = _unread(files, len(files if is_plain else documents))
    if len(layouts) <= _MINOR_SHARE * len(sample) and prose:
        elsewhere = sibling_layout(root, prose, source) or fork_layout(root, prose, source)
        layouts = [elsewhere] if elsewhere else layouts
    if not layouts:
        _refuse_orphans(root, prose, source, targets)
    layouts = _in_languages(layouts, targets)
    if not layouts:
        layouts = [_fresh_layout(root, files, prose, source)]
    sources = Counter(layout.source_language for layout in layouts if layout.source_language)
    source = source or next((tag for tag, _ in sources.most_common()), None)
    found = sorted({tag for layout in layouts if (tag := layout.target_language) and tag != source})
    languages = tuple(dict.fromkeys(_as_spelt(tag, found) for tag in targets)) or tuple(found)
    if source is None or not languages:
        options = ["--from LANG"] * (source is None) + ["--to LANG"] * (not languages)
        missing = "languages" if len(options) > 1 else "target language"
        raise EnfaceError(
            f"The files do not show the {missing if not languages else 'source language'}. "
            f"Run `enface init {' '.join(options)}`, with tags such as en or pt-BR."
        )
    if source in languages:
        raise EnfaceError(f"The source seems to be in {source} too. Name its language with --from.")
    usable = [layout for layout in layouts if len(languages) == 1 or "{lang}" in layout.rule.target]
    if not usable:
        raise EnfaceError(
            f"{layouts[0].rule.target} has room for one language, not {', '.join(languages)}. "
            "Name one with --to."
        )
    # Of two rules for the same files, only the first would ever apply.
    chosen: dict[str, Layout] = {}
    for layout in sorted(usable, key=lambda layout: layout.rule.source_in_comments):
        chosen.setdefault(layout.rule.target, layout)
    findings = [f"Found {layout.description}: {target}" for target, layout in chosen.items()]
    findings += [layout.advice for layout in chosen.values() if layout.advice]
    findings += notes
    return Config(source, languages, tuple(layout.rule for layout in chosen.values())), findings


def _recognised(root: Path, documents: Sequence[Path], source: str | None) -> list[Layout]:
    """A layout for each document that is a translation."""
    recogniser = Recogniser(root, source)
    found = filter(None, map(recogniser.layout_of, documents))
    layouts = [layout.seen_from(root) for layout in found if layout.base.is_relative_to(root)]
    return _with_catalogues_joined(_with_comments_settled(layouts))


def _with_comments_settled(layouts: list[Layout]) -> list[Layout]:
    """A language keeps its source in comments if most of its pages do."""
    votes = Counter((x.rule.target, x.target_language, x.rule.source_in_comments) for x in layouts)

    def prevails(layout: Layout) -> bool:
        key = (layout.rule.target, layout.target_language)
        return layout.rule.source_in_comments == (votes[*key, True] >= votes[*key, False])

    return list(filter(prevails, layouts))


def _with_catalogues_joined(layouts: list[Layout]) -> list[Layout]:
    """Catalogues of one language, with none in their names, are one pattern."""
    single = [layout for layout in layouts if "{" not in layout.rule.target]
    tags = Counter(layout.target_language for layout in single if layout.target_language)
    if len(single) < 2 or not tags:
        return layouts
    names = [PurePosixPath(layout.rule.target) for layout in single]
    folder = PurePosixPath(*os.path.commonprefix([name.parent.parts for name in names]))
    within = [one for one in layouts if PurePosixPath(one.rule.target).is_relative_to(folder)]
    catalogues = [one for one in within if format_of(one.rule.target).pairing == "bilingual"]
    # A few headers are wrong, and a few files are named like a language, as `io.po` is.
    ((target, _),) = tags.most_common(1)
    agreeing = sum(primary(one.target_language or target) == primary(target) for one in single)
    if agreeing < _MAJOR_SHARE * len(catalogues):
        return layouts
    ((source, _),) = Counter(layout.source_language for layout in single).most_common(1)
    rule = DocumentRule(str(folder / f"{{path}}{names[0].suffix}"))
    joined = replace(single[0], rule=rule, source_language=source, target_language=target)
    taken = set(catalogues)
    return [joined if layout in taken else layout for layout in layouts]


def _unread(files: Sequence[Path], most_pages: int) -> list[str]:
    """Says what enface cannot read. With more such pages than `most_pages`, a guess is wrong."""
    pages, by_language = Counter[str](), Counter[str]()
    for file in files:
        if name := unread_format(file):
            pages[name] += name in UNREAD_PAGES
            tail = re.search(r"(?:^|[_.-])([a-z]{2}(?:[-_][A-Z]{2})?)$", file.stem)
            by_language[name] += bool(tail and known_tag(tail[1])) and name != "program code"
    for name, count in pages.most_common(1):
        if count > max(most_pages, _FEWEST_UNREAD):
            raise EnfaceError(
                f"Most of the text here is in {name} ({count:,} files), which enface cannot read. "
                "To use it on other files, write enface.toml by hand."
            )
    return [
        f"Left out {count:,} files in {name}, named after languages: enface cannot read them."
        for name, count in by_language.items()
        if count > _FEWEST_UNREAD
    ]


def _refuse_orphans(
    root: Path, prose: Sequence[Path], source: str | None, targets: Sequence[str]
) -> None:
    """Pages that are translations, of a source that is nowhere to be found."""
    guesses = [language_of([opening(file)]) for file in spread(prose, _PAGES_GUESSED)]
    votes = Counter(tag for tag in guesses if tag and tag != primary(source or "en"))
    for language, count in votes.most_common(1):
        is_wanted = language in map(primary, targets) if targets else source is None
        if is_wanted and count > _STRAY_SHARE * len(guesses):
            raise EnfaceError(
                f"There are pages in {language}, and their source was not found. "
                f"If this is a fork, run {adding_upstream(root)}, and then `enface init` again. "
                "Or clone the source beside this folder. If the pages are the source, run "
                f"`enface init --from {language} --to LANG`."
            )


def _in_languages(layouts: list[Layout], targets: Sequence[str]) -> list[Layout]:
    """Those that the wanted languages use; a new language does as the others do."""
    used = [
        layout
        for layout in layouts
        if any(closeness(layout.target_language or tag, tag) > 1 for tag in targets)
    ]
    open_to_any = [
        layout
        for layout in layouts
        if layout.rule.source
        or ("{lang}" in layout.rule.target and format_of(layout.rule.target).pairing == "bilingual")
    ]
    return used or open_to_any or layouts


def _as_spelt(tag: str, found: Sequence[str]) -> str:
    """`--to zh` means `zh-CN` where that is the only folder that it could mean."""
    close = [other for other in found if other.startswith(f"{tag}-")]
    return close[0] if len(close) == 1 and tag not in found else tag


def _fresh_layout(root: Path, files: list[Path], prose: list[Path], source: str | None) -> Layout:
    """Where the translations should go in a project that has none yet."""

    def layout(base: Path, rule: DocumentRule, language: str | None) -> Layout:
        description = "no translations yet; they will go in"
        return Layout(description, base, rule, source or language, None).seen_from(root)

    if (root / "source").is_dir():
        rule = DocumentRule("target/{path}", "source/{path}")
        return layout(root, rule, folder_language(root / "source"))
    for file in files:
        if file.stem == "docusaurus.config":
            target = "i18n/{lang}/docusaurus-plugin-content-docs/current/{path}"
            rule = DocumentRule(target, "docs/{path}")
            return layout(file.parent, rule, folder_language(file.parent / "docs"))
        if catalogue := format_with_template(file):
            return layout(file.parent, DocumentRule(f"{{lang}}{catalogue.suffixes[0]}"), "en")
    folders = dict.fromkeys(f for file in prose for f in file.parents if root in f.parents)
    for parent in dict.fromkeys(folder.parent for folder in folders if known_tag(folder.name)):
        if original := source_folder(parent, source or "en"):
            rule = DocumentRule("{lang}/{path}", f"{original.name}/{{path}}")
            return layout(parent, rule, known_tag(original.name))
        named = [f.name for f in folders if f.parent == parent and known_tag(f.name)]
        if len(named) > 1 and source is None:
            raise EnfaceError(
                f"{parent} has folders for {', '.join(named)}. Name the source with --from LANG."
            )
    if not prose:
        return layout(root, DocumentRule("target/{path}", "source/{path}"), None)
    suffix = Counter(file.suffix.lower() for file in prose).most_common(1)[0][0]
    rule = DocumentRule(f"{{path}}.{{lang}}{suffix}", f"{{path}}{suffix}")
    language = source or language_of(map(opening, spread(prose, 12)))
    return new_fork_layout(root, language) or layout(root, rule, language)
