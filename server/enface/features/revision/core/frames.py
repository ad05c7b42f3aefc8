"""Markup whose parts stand in different blocks: containers, and the definitions of links."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from enface.formats.document import Block, Document

_SIGN = re.compile(
    r"(?P<ticks>`+).*?(?P=ticks)|<!--.*?-->|\{/\*.*?\*/\}|\\."
    r"|<(?P<shut>/)?(?P<tag>[A-Za-z][\w.:-]*+)(?![^\s/>])"
    r"""(?P<rest>(?:"[^"]*+"|'[^'\n]*+'|\{[^{}]*+\}|[^<>]){0,4000}+)>"""
    r"|\{\{[<%]\s*(?P<shut2>/)?\s*(?P<shortcode>[\w./-]+)(?P<rest2>.{0,2000}?)[>%]\}\}"
    r"|\{%-?\s*(?P<shut3>end)?(?P<template>\w+)"
    r"|^[ \t>]*(?P<colons>:::+)[ \t]*(?P<keyword>\S?)",
    re.DOTALL | re.MULTILINE,
)
_DEFINITION = re.compile(r"[ \t>]*\[([^\[\]^][^\[\]]*)\]:")
_INCLUSION = re.compile(r"\{\{(?:#|[<%] ?)\w+")
_LABEL = re.compile(r"\[([^\[\]]{1,300})\](?![(:\[])")


class Frame(NamedTuple):
    name: str  # as a message shows it
    opener: int  # blocks
    closer: int


class Frames(NamedTuple):
    whole: list[Frame]
    unclosed: Counter[str]  # with those that need no closer
    unopened: Counter[str]


def frames_in(document: Document) -> Frames:
    found, waiting = Frames([], Counter(), Counter()), defaultdict[str, list[int]](list)
    for index, block in enumerate(document.blocks):
        for name, opens in signs_in(block.raw) if block.kind not in ("code", "comment") else ():
            if opens:
                waiting[name].append(index)
            elif waiting[name]:
                found.whole.append(Frame(name, waiting[name].pop(), index))
            else:
                found.unopened[name] += 1
    found.unclosed.update(name for name, openers in waiting.items() for _ in openers)
    return found


def signs_in(text: str) -> Iterator[tuple[str, bool]]:
    """The name of each tag or container line, and whether it opens."""
    for sign in _SIGN.finditer(text):
        if sign["tag"] and not sign["rest"].endswith("/"):
            yield f"<{sign['tag']}>", not sign["shut"]
        elif sign["shortcode"] and not sign["rest2"].endswith("/"):
            yield f"{{{{< {sign['shortcode']} >}}}}", not sign["shut2"]
        elif sign["template"]:
            yield f"{{% {sign['template']} %}}", not sign["shut3"]
        elif sign["colons"]:
            yield ":::", bool(sign["keyword"].strip())


def foreign_inclusion(text: str, translation: str) -> str:
    """A directive in the text, such as `{{#include}}`, that the translation does without."""
    lacking = (name for name in _INCLUSION.findall(text) if name not in translation)
    return next((f"{name}}}}}" for name in lacking), "")


def label_defined(kind: str, text: str) -> str:
    """Of the link that such a block defines, if it does."""
    found = _DEFINITION.match(text) if kind == "markup" else None
    return _normal(found[1]) if found else ""


def labels_defined(document: Document) -> set[str]:
    return {label_defined(block.kind, block.raw) for block in document.blocks} - {""}


def labels_used(blocks: list[Block]) -> set[str]:
    return {_normal(label) for block in blocks for label in _LABEL.findall(block.text)}


def _normal(label: str) -> str:
    return " ".join(label.lower().split())
