"""The table of the formats that can be translated. Only this package knows one from another."""

from collections.abc import Callable
from pathlib import PurePath

from enface.formats.format import Brackets, Format, ProseFormat, UnitFormat
from enface.formats.markdown import MARKDOWN, MDX
from enface.formats.plain import TEXT as TEXT
from enface.formats.po_units import PO

# Of rows with one suffix, the first that recognises a file takes it.
FORMATS: list[Format] = [MARKDOWN, MDX, TEXT, PO]

# A translation that keeps its source in comments, and the inside of one. A section of a list is
# indented there, which MDX does not take for code.
WITH_COMMENTS, IN_COMMENTS = MARKDOWN, MDX

# Formats that are read as plain text for want of a reader. To write into one would break it.
_UNREAD = {
    "JSON": ".json .jsonc .json5 .arb .ipynb .xcstrings",
    "YAML": ".yaml .yml",
    "TOML": ".toml",
    "XML": ".xml .resx .resw .svg .dita .ditamap .dbk .plist .stringsdict .tmx .ttml",
    "XLIFF": ".xlf .xliff",
    "HTML": ".html .htm .xhtml .vue",
    "reStructuredText": ".rst .rest",
    "AsciiDoc": ".adoc .asciidoc .asc",
    "LaTeX": ".tex .ltx",
    "Texinfo": ".texi .texinfo",
    "Typst": ".typ",
    "Org": ".org",
    "RTF": ".rtf",
    "subtitles": ".srt .vtt .ass .ssa .sbv",
    "Fluent": ".ftl",
    "keys and values": ".properties .strings .ini",
    "CSV": ".csv .tsv",
    "program code": ".js .mjs .jsx .ts .tsx .py .php",
}
UNREAD_PAGES = {"reStructuredText", "AsciiDoc", "LaTeX", "Texinfo", "Typst", "Org", "subtitles"}


def unread_format(name: PurePath) -> str | None:
    """The name of the file's format, if enface knows of it and cannot read it."""
    found = (
        format for format, suffixes in _UNREAD.items() if name.suffix.lower() in suffixes.split()
    )
    return None if known_format(name) else next(found, None)


def format_named(name: str) -> Format | None:
    return next((row for row in FORMATS if row.name == name), None)


def known_format(name: PurePath | str, opening: Callable[[], str] = str) -> Format | None:
    """By the suffix, and only if that does not settle it, by the start of the file."""
    suffix = PurePath(name).suffix.lower()
    rows = (row for row in FORMATS if suffix in row.suffixes)
    return next((row for row in rows if not row.recognises or row.recognises(opening())), None)


def format_of(name: PurePath | str, opening: Callable[[], str] = str) -> Format:
    """A file of no known format is plain text."""
    return known_format(name, opening) or TEXT


def prose_format_of(name: PurePath | str) -> ProseFormat:
    found = format_of(name)
    return found if isinstance(found, ProseFormat) else TEXT


def found_format(name: PurePath) -> Format | None:
    """Of a file that is taken for a document although no rule names its suffix."""
    return next((row for row in reversed(FORMATS) if name.suffix.lower() in row.found), None)


def is_found_prose(name: PurePath) -> bool:
    return isinstance(found_format(name), ProseFormat)


def format_with_template(name: PurePath) -> UnitFormat | None:
    """The format of which this file is a template."""
    rows = (row for row in FORMATS if isinstance(row, UnitFormat))
    return next((r for r in rows if r.template and r.template.suffix == name.suffix.lower()), None)


def all_suffixes() -> list[str]:
    return list(dict.fromkeys(suffix for row in FORMATS for suffix in row.suffixes))


def all_comments() -> list[Brackets]:
    rows = (row for row in FORMATS if isinstance(row, ProseFormat))
    return list(dict.fromkeys(brackets for row in rows for brackets in row.comments))
