"""Reads the placeholders of printf, Python, Qt, shell, brace and ICU format strings."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count

import regex

from enface.features.checks.core.calls import CALL, call_key
from enface.features.checks.core.pieces import Piece
from enface.spans import Span


@dataclass(frozen=True, eq=False)
class Placeholder(Piece):
    syntax: str
    argument: str  # its name, or its number even where that is not written
    kind: str  # what the argument must be, where the syntax says so
    numbered: bool = True  # else its argument follows from its place


_SIZE = r"(?:\d{1,4}|(?P<star>\*(?:\d{1,2}\$)?))?"
_PRINTF_START = r"%(?:%|(?:(?P<number>\d{1,2})\$|\((?P<name>[^()]{1,60})\))?"
_PRINTF_TYPE = r"(?P<length>hh?|ll?|[zjtL])?(?P<type>[{}]|<PRI\w{{1,12}}>))"
# Where nothing says that a text is a format, "50% off" and "100%ig" are none.
_PRINTF = {
    True: regex.compile(
        rf"{_PRINTF_START}[-+#0 ']{{0,5}}{_SIZE}(?:\.{_SIZE})?"
        + _PRINTF_TYPE.format("sdiuxXofFeEgGaAcpnrSjq@")
    ),
    False: regex.compile(
        rf"(?<!(?<![%$.\d])\d+){_PRINTF_START}(?![\dA-F]{{2}}[%A-F]|\d[A-F])[-+#0]?{_SIZE}"
        rf"(?:\.{_SIZE})?" + _PRINTF_TYPE.format("sdiuxfr@") + r"(?!(?<!\)\w)\p{Ll}{3})"
    ),
}
_SAME_TYPE = str.maketrans("ixXoFeEgGaAr", "duuufffffffs")
_QT = {
    True: regex.compile(r"%L?(?P<name>[1-9]\d?|n)"),
    False: regex.compile(r"(?<![\d%])%L?(?P<name>[1-9])(?![\d$.]\w|\d|[sdiuxfA-F]|l[dul])"),
}
_SHELL = {
    True: regex.compile(r"\$(?:(?P<name>[A-Za-z_]\w*)|\{(?P<name>[A-Za-z_]\w*)\})", regex.ASCII),
    False: regex.compile(r"(?<![\w$])\$(?P<name>[A-Z][A-Z0-9_]{2,60}|[a-z]+_[a-z_]+)\b"),
}
_BRACE = regex.compile(
    r"\{\{(?P<template>[^{}]{1,900})\}\}"
    r"|(?<!\\)[$%#]?\{\s?(?P<name>(?:\w[\w.\[\]-]{0,60})?)\s?"
    r"(?:(?:![rsa])?(?::(?:[^\s{}]|\{\w*\}){0,20})?\}"
    r"|,\s*(?P<kind>\w+)\s*(?:,(?P<style>(?:[^{}]|(?P<nest>\{(?:[^{}]|(?&nest))*+\}))*+))?\})"
)
_BRANCH = regex.compile(r"(?P<selector>[^\s{}]+)\s*(?P<nest>\{(?:[^{}]|(?&nest))*+\})")
_CHOICES = ("plural", "select", "selectordinal")
_ICU_KINDS = (*_CHOICES, "number", "date", "time", "choice", "spellout", "ordinal", "duration")
_PLURAL_SELECTOR = regex.compile(r"zero|one|two|few|many|other|=\d+")
_LONGEST_NESTED = 5000  # characters

_PRINTF_FLAGS = ("c", "objc", "python", "php", "perl", "javascript", "java-printf", "lua", "ruby")
_FLAGS = {
    **dict.fromkeys((*_PRINTF_FLAGS, "awk", "tcl", "elisp", "go", "gcc-internal", "d"), "printf"),
    **dict.fromkeys(("qt", "qt-plural", "kde", "kde-kuit", "ycp", "smalltalk"), "qt"),
    **dict.fromkeys(("python-brace", "perl-brace", "java", "csharp", "rust", "c++"), "brace"),
    "icu-message": "brace",
    "sh": "shell",
}
_STRAY_SIGNS = {
    **dict.fromkeys(
        ("c-format", "objc-format", "python-format", "php-format", "javascript-format"),
        regex.compile(rf"{_PRINTF[True].pattern}|(?P<stray>%)"),
    ),
    "python-brace-format": regex.compile(
        r"\{\{|\{[^\s{}:]*+(?::(?:[^{}]|\{\w*\})*+)?\}|(?P<stray>\{)"
    ),
}


def placeholders(text: str, flags: frozenset[str] = frozenset()) -> list[Placeholder]:
    """In the syntaxes that a message's flags name; with no such flag, in any that they allow."""
    if "%" not in text and "{" not in text and "$" not in text:
        return []
    named = {syntax for name, syntax in _FLAGS.items() if f"{name}-format" in flags}
    denied = {syntax for name, syntax in _FLAGS.items() if f"no-{name}-format" in flags}
    syntaxes = named or _READERS.keys() - denied
    found = [one for syntax in syntaxes for one in _READERS[syntax](text, bool(named))]
    return sorted(found, key=lambda placeholder: placeholder.span)


def _placeholder(
    match: regex.Match[str], syntax: str, argument: str, kind: str = "", numbered: bool = True
) -> Placeholder:
    keys = [(syntax, argument, kind)]
    return Placeholder(match[0], Span(*match.span()), keys, syntax, argument, kind, numbered)


def _printf(text: str, declared: bool) -> Iterator[Placeholder]:
    places = map(str, count(1))
    for match in _PRINTF[declared].finditer(text):
        if not match["type"]:
            continue
        for star in match.captures("star"):
            yield _placeholder(match, "printf", star[1:-1] or next(places), "*", star != "*")
        kind = (match["length"] or "") + match["type"]
        argument = match["name"] or match["number"]
        kind = kind if "<" in kind else kind.translate(_SAME_TYPE)
        yield _placeholder(match, "printf", argument or next(places), kind, bool(argument))


def _qt(text: str, declared: bool) -> Iterator[Placeholder]:
    return (_placeholder(match, "qt", match["name"]) for match in _QT[declared].finditer(text))


def _shell(text: str, declared: bool) -> Iterator[Placeholder]:
    return (_placeholder(m, "shell", m["name"]) for m in _SHELL[declared].finditer(text))


def _braces(text: str, declared: bool, start: int = 0, end: int = -1) -> Iterator[Placeholder]:
    places = map(str, count())
    for match in _BRACE.finditer(text, start, len(text) if end < 0 else end):
        if match["template"]:
            if not declared:  # else two braces stand for one
                call = " ".join(call_key(match[0])) if CALL.fullmatch(match[0]) else ""
                name = call or "".join(match["template"].split())
                yield _placeholder(match, "template", name, "call" * bool(call))
        elif not (kind := match["kind"]):
            name = match["name"]
            yield _placeholder(match, "brace", name or next(places), numbered=bool(name))
        elif kind in _ICU_KINDS:
            yield _placeholder(match, "brace", match["name"], _choice(kind, match["style"]))
            if kind in _CHOICES and match["style"] and len(match[0]) < _LONGEST_NESTED:
                for branch in _BRANCH.finditer(text, *match.span("style")):
                    yield from _braces(text, False, branch.start("nest") + 1, branch.end() - 1)


def _choice(kind: str, style: str | None) -> str:
    """A choice needs an `other` branch, and the names of its branches are not translated."""
    if kind not in _CHOICES:
        return kind
    selectors = [branch["selector"] for branch in _BRANCH.finditer(style or "")]
    if "other" not in selectors:
        return ""
    if kind == "select":
        return " ".join([kind, *sorted(selectors)])
    return kind * all(map(_PLURAL_SELECTOR.fullmatch, selectors))


def branches(choice: Placeholder) -> dict[str, str]:
    """The text of each, by its selector."""
    found = _BRANCH.finditer(choice.text.split(",", 2)[-1][:-1])
    return {branch["selector"]: branch["nest"][1:-1] for branch in found}


def stray_sign(text: str, flags: frozenset[str]) -> Span | None:
    """A sign that begins no placeholder, in a text that a program will read as a format."""
    for flag, sign in _STRAY_SIGNS.items():
        if flag in flags and (found := next((m for m in sign.finditer(text) if m["stray"]), None)):
            return Span(*found.span())
    return None


_READERS: dict[str, Callable[[str, bool], Iterator[Placeholder]]] = {
    "printf": _printf,
    "qt": _qt,
    "shell": _shell,
    "brace": _braces,
}
