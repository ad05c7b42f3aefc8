"""`enface.toml`: what it may say, and how it is read and written."""

import json
import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path, PureWindowsPath
from typing import Any, TypeVar

from enface.errors import EnfaceError
from enface.formats.table import FORMATS, format_named
from enface.languages.tags import normalize_tag
from enface.project.files import read_bytes
from enface.project.git import is_safe_ref
from enface.text.decoding import decode

FILE_NAME = "enface.toml"
MAX_ITEMS = 1_000  # in a list

_VERSION = 1
_MAX_BYTES = 1 << 20
_LONGEST_BLOCK = 120  # minutes
_KEYS = {
    "": (
        *("version", "source-language", "target-languages", "memories", "glossaries"),
        *("documents", "completion", "neural", "keylog", "checks"),
    ),
    "documents": ("source", "target", "source-ref", "source-in-comments", "format", "exclude"),
    "completion": ("eagerness", "language-model"),
    "neural": ("model",),
    "checks": ("off", "keep"),
    "keylog": ("enabled", "alternate-minutes"),
}
_LANGUAGE_LINE = re.compile(r"-languages?[ \t]*=[^#\r\n]*")
_DEEP_KEY = re.compile(
    r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){32}""", re.ASCII
)
_CURES = {
    "“”„‘’«»": 'Type straight quotes (") in place of the curly ones.',
    "\u00a0\u202f\u3000": "Type a plain space in place of the no-break or wide one.",
    "\\": "Write paths with / in place of \\.",
}
_KINDS = {str: "text in quotes", bool: "true or false", int: "a number", list: "a list in [ ]"}

_Value = TypeVar("_Value")


@dataclass(frozen=True)
class DocumentRule:
    """One `[[documents]]` table."""

    target: str
    source: str | None = None
    source_ref: str | None = None
    source_in_comments: bool = False
    format: str | None = None  # else it is known from the suffix and the content
    exclude: tuple[str, ...] = ()  # patterns of what `{path}` stands for


@dataclass(frozen=True)
class Config:
    source_language: str
    target_languages: tuple[str, ...]
    documents: tuple[DocumentRule, ...] = ()
    memories: tuple[str, ...] = ()
    glossaries: tuple[str, ...] = ()
    language_model: str | None = None  # from the project's root; may hold {lang}
    eagerness: float = 0.5
    neural_model: str = "auto"
    keylog_enabled: bool = False
    alternate_minutes: float = 0  # the length of a block; 0 for no alternating
    checks_off: tuple[str, ...] = ()  # codes, and names of rules
    kept: tuple[str, ...] = ()  # words and phrases that stay in the source language; `*` is a word


def load_config(path: Path) -> Config:
    data = read_bytes(path, _MAX_BYTES)
    # In a legacy code page, comments and names are in the project's languages or a Western one.
    lines = " ".join(_LANGUAGE_LINE.findall(data.decode("latin-1")))
    named = filter(None, map(normalize_tag, re.findall(r"""["']([\w-]+)""", lines)))
    return parse_config(decode(data, str(path), ("fr", "de", "es", *dict.fromkeys(named))), path)


def parse_config(text: str, path: Path) -> Config:
    text = re.sub(r"\r\n?", "\n", text)
    try:
        if _DEEP_KEY.search(text):  # which costs the parser the square of its length
            raise RecursionError
        return _config(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise EnfaceError(f"{path} is not valid TOML: {error}{_cure(text, str(error))}") from None
    except RecursionError:
        raise EnfaceError(f"{path} is nested too deeply") from None
    except ValueError:
        raise EnfaceError(f"{path} holds a number that is far too long") from None
    except EnfaceError as error:
        raise EnfaceError(f"{path}: {error}") from None


def _cure(text: str, error: str) -> str:
    """For what word processors and Windows leave in a line."""
    place = re.search(r"at line (\d+)", error)
    line = text.split("\n")[int(place[1]) - 1] if place else ""
    return next((f". {cure}" for signs, cure in _CURES.items() if set(signs) & set(line)), "")


def render_config(config: Config) -> str:
    """The languages and the documents, as `enface init` writes them."""

    def line(key: str, value: object) -> str:
        return f"{key} = {json.dumps(value, ensure_ascii=False)}\n" if value else ""

    text = line("source-language", config.source_language)
    text += line("target-languages", config.target_languages)
    for rule in config.documents:
        text += "\n[[documents]]\n" + line("source", rule.source) + line("target", rule.target)
        text += line("source-ref", rule.source_ref)
        text += line("source-in-comments", rule.source_in_comments)
        text += line("format", rule.format) + line("exclude", rule.exclude)
    return text


def language_tag(spelling: str, given_as: str) -> str:
    tag = normalize_tag(spelling.strip())
    if tag is None:
        raise EnfaceError(f'{given_as}: "{spelling}" is not a language tag such as "fr" or "pt-BR"')
    return tag


class _Table:
    """A TOML table whose keys are known, and whose values are checked as they are taken."""

    def __init__(self, values: object, name: str, label: str = "") -> None:
        self._where = f" in {label}" if label else ""
        if not isinstance(values, dict):
            raise EnfaceError(f"`{name}` must be a table, written {label}")
        self._values: dict[str, Any] = values
        for key in values:
            if key not in _KEYS[name]:
                raise EnfaceError(f"unknown key `{key}`{self._where}. {_advice(key, _KEYS[name])}")

    def label(self, key: str) -> str:
        return f"`{key}`{self._where}"

    def optional(self, key: str, kind: type[_Value]) -> _Value | None:
        value = self._values.get(key)
        if value is not None and type(value) is not kind:
            raise EnfaceError(f"{self.label(key)} must be {_KINDS[kind]}, not {value!r}")
        if not str(value).strip() or "\0" in str(value):
            raise EnfaceError(f"{self.label(key)} is empty or holds a NUL")
        if isinstance(value, str):
            self._refuse_escapes(key, value)
        return value

    def _refuse_escapes(self, key: str, value: str) -> None:
        r"""TOML reads "tm\new.tmx" as two lines."""
        if re.search("[\b\t\n\f\r]", value):
            raise EnfaceError(
                f"{self.label(key)}: {value!r} holds a control character. "
                "Write paths with / in place of \\."
            )

    def required(self, key: str, example: str) -> str:
        value = self.optional(key, str)
        if value is None:
            raise EnfaceError(f'{self.label(key)} is missing. Add, say, {key} = "{example}"')
        return value

    def number(self, key: str, default: float, most: int) -> float:
        value = self._values.get(key, default)
        if type(value) not in (int, float) or not 0 <= value <= most:
            raise EnfaceError(f"{self.label(key)} must be a number from 0 to {most}, not {value!r}")
        return float(value)

    def texts(self, key: str) -> tuple[str, ...]:
        values = self.optional(key, list) or []
        if not all(isinstance(value, str) and value and "\0" not in value for value in values):
            raise EnfaceError(f"{self.label(key)} must be a list of texts in quotes")
        if len(values) > MAX_ITEMS:
            raise EnfaceError(f"{self.label(key)} lists more than {MAX_ITEMS:,} items")
        for value in values:
            self._refuse_escapes(key, value)
        return tuple(values)

    def table(self, key: str) -> "_Table":
        return _Table(self._values.get(key, {}), key, f"[{key}]")


def _advice(key: str, known: Sequence[str]) -> str:
    homes = [name for name, keys in _KEYS.items() if key in keys]
    if homes == [""]:
        return "Move it above the first table."
    if close := get_close_matches(key.lower(), known, n=1, cutoff=0.9 if homes else 0.6):
        return f"Did you mean `{close[0]}`?"
    if homes:
        return f"It belongs in the `{homes[0]}` table."
    return f"The keys are: {', '.join(known)}."


def _config(values: dict[str, Any]) -> Config:
    # First, because a newer file is bound to hold keys that are unknown here.
    if values.get("version", _VERSION) != _VERSION:
        raise EnfaceError(
            f"`version` is {values['version']!r}, and this enface reads version {_VERSION}. "
            "Upgrade enface, or correct the number."
        )
    top = _Table(values, "")
    top.optional("version", int)
    source = language_tag(top.required("source-language", "en"), "`source-language`")
    spellings = top.texts("target-languages")
    targets = tuple(dict.fromkeys(language_tag(tag, "`target-languages`") for tag in spellings))
    if not targets:
        raise EnfaceError('`target-languages` names none. Add, say, target-languages = ["fr"]')
    if source in targets:
        raise EnfaceError(f'"{source}" is both the source language and a target language')
    documents = values.get("documents", [])
    if not isinstance(documents, list):
        raise EnfaceError("`documents` must be written [[documents]], with double brackets")
    if len(documents) > MAX_ITEMS:
        raise EnfaceError(f"there are more than {MAX_ITEMS:,} [[documents]] tables")
    return Config(
        source_language=source,
        target_languages=targets,
        documents=tuple(
            _rule(_Table(table, "documents", f"[[documents]] number {number}"), len(targets))
            for number, table in enumerate(documents, 1)
        ),
        memories=top.texts("memories"),
        glossaries=top.texts("glossaries"),
        language_model=top.table("completion").optional("language-model", str),
        eagerness=top.table("completion").number("eagerness", Config.eagerness, 1),
        neural_model=top.table("neural").optional("model", str) or "auto",
        keylog_enabled=bool(top.table("keylog").optional("enabled", bool)),
        alternate_minutes=top.table("keylog").number("alternate-minutes", 0, _LONGEST_BLOCK),
        checks_off=top.table("checks").texts("off"),
        kept=top.table("checks").texts("keep"),
    )


def _rule(table: _Table, languages: int) -> DocumentRule:
    target = _pattern(table.required("target", "target/{path}"), table.label("target"))
    source = table.optional("source", str)
    source = source and _pattern(source, table.label("source"))
    ref = table.optional("source-ref", str)
    in_comments = bool(table.optional("source-in-comments", bool))
    if languages > 1 and "{lang}" not in target:
        raise EnfaceError(f"{table.label('target')} needs {{lang}}: there are several languages")
    if source and "{path}" in source and "{path}" not in target:
        raise EnfaceError(f"{table.label('target')} needs {{path}}, since `source` has it")
    if source and "{path}" in target and "{path}" not in source:
        raise EnfaceError(f"{table.label('source')} needs {{path}}, since `target` has it")
    if source == target and "{lang}" not in target and not ref and not in_comments:
        raise EnfaceError(f"{table.label('source')} is the same as `target`. Add `source-ref`.")
    if ref and not is_safe_ref(ref):
        raise EnfaceError(f'{table.label("source-ref")}: "{ref}" is not a branch, tag or commit')
    if ref and in_comments:
        raise EnfaceError(f"{table.label('source-ref')} cannot go with `source-in-comments`")
    if (format := table.optional("format", str)) and not format_named(format):
        names = ", ".join(row.name for row in FORMATS)
        raise EnfaceError(f'{table.label("format")}: enface knows no "{format}". It knows {names}.')
    return DocumentRule(target, source, ref, in_comments, format, table.texts("exclude"))


def _pattern(text: str, label: str) -> str:
    pattern = text.replace("\\", "/")
    rest = pattern.replace("{path}", "", 1).replace("{lang}", "")
    if PureWindowsPath(pattern).anchor:
        raise EnfaceError(f'{label}: "{text}" must be relative to the folder of {FILE_NAME}')
    if re.search(r"[{}*]", rest):
        raise EnfaceError(
            f'{label}: "{text}" may hold {{lang}} and one {{path}}, and no * or {{…}}'
        )
    if pattern.endswith("/"):
        raise EnfaceError(f'{label}: "{text}" names a folder. Did you mean "{pattern}{{path}}"?')
    return pattern
