"""The notes that a draft leaves in a translation. Each says all that is needed to deal with it."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from enface.features.revision.core.pieces import Version, digest, lines_of, squeezed
from enface.formats.document import Block
from enface.formats.format import Brackets, ProseFormat
from enface.formats.table import all_comments
from enface.text.differences import redline

CHANGED, ADDED, REMOVED, UNSURE = "source-changed", "source-added", "source-removed", "unsure"

_LABELS = {"old": "old source", "new": "new source", "translation": "old translation"}
_WORDS = "change"  # the label of a line that follows from the others
_ITEM = re.compile(r"(?:[-*+]|\d[.)]) (?! )")
_FORMS = {"struck": "[-{}-]", "strong": "{{+{}+}}"}
_CONTEXT = 24  # characters on each side of a change
_LONGEST_DIFF = 1200
_HEAD = re.compile(rf"\W{{1,8}}enface: ({CHANGED}|{ADDED}|{REMOVED}|{UNSURE}) \(([0-9a-f]{{4}})\)")
_FIELD = re.compile(rf"\s*({'|'.join([*_LABELS.values(), _WORDS])}): ?(.*)|\s*\| ?(.*)")


def brackets_for(format: ProseFormat, source: str) -> Brackets:
    return format.comment_for(source) if format.comment_for else format.comments[0]


def changed_words(old: str, new: str) -> str:
    """With so little around them that they come first on a line. Empty if only spaces differ."""
    runs = redline(squeezed(old), squeezed(new))
    groups = [
        (style, "".join(r.text for r in own)) for style, own in groupby(runs, lambda r: r.style)
    ]
    shown = (
        _FORMS[style].format(text)
        if style in _FORMS
        else _shortened(text, n == 0, n == len(groups) - 1)
        for n, (style, text) in enumerate(groups)
    )
    is_changed = any(run.style in _FORMS for run in runs)
    return "".join(shown)[:_LONGEST_DIFF].strip() if is_changed else ""


def _shortened(text: str, is_first: bool, is_last: bool) -> str:
    head = "" if is_first else text[: _CONTEXT * (1 + is_last)].rpartition(" ")[0] + " "
    tail = "" if is_last else " " + text[-_CONTEXT:].partition(" ")[2]
    return f"{head}…{tail}" if len(text) > _CONTEXT * (1 if is_first else 2) + 8 else text


class Mark(NamedTuple):
    code: str
    old: str
    new: str
    translation: str

    @property
    def name(self) -> str:
        return digest(*map(squeezed, self))

    @property
    def words(self) -> str:
        return changed_words(self.old, self.new) if self.old and self.new else ""

    def written(self, brackets: Brackets, newline: str, margin: str = "") -> str:
        lines = [f"{brackets.opener}enface: {self.code} ({self.name[:4]})"]
        for field, label in {"words": _WORDS, **_LABELS}.items():
            if value := getattr(self, field):
                for unsafe, safe in brackets.escapes:
                    value = value.replace(unsafe, safe)
                first, *rest = lines_of(value)
                lines += [f"  {label}: {first}", *(f"  | {line}".rstrip() for line in rest)]
        return newline.join(margin + line for line in [*lines, brackets.closer])


class Placed(NamedTuple):
    block: int
    mark: Mark
    intact: bool  # nobody has written in it, so no word is lost with it


def is_mark(text: str) -> bool:
    return _HEAD.match(text) is not None and _brackets_of(text) is not None


def _brackets_of(mark: str) -> Brackets | None:
    return next(
        (b for b in all_comments() if mark.lstrip(" ").startswith(f"{b.opener}enface: ")), None
    )


def marks_in(version: Version) -> Iterator[Placed]:
    for index, block in enumerate(version.blocks):
        if (head := _HEAD.match(block.raw)) and (brackets := _brackets_of(block.raw)):
            body = block.raw[head.end() :].rstrip().removesuffix(brackets.closer)
            values = dict.fromkeys(["", _WORDS, *_LABELS.values()], "")
            label = ""
            for line in filter(str.strip, lines_of(body)):
                found = _FIELD.fullmatch(line)
                if found and found[1]:
                    label = found[1]
                    values[label] += found[2]
                else:
                    values[label] += "\n" + (found[3] if found else line)
            stray, *fields = values.values()
            for unsafe, safe in brackets.escapes:
                fields = [value.replace(safe, unsafe) for value in fields]
            words, mark = fields[0], Mark(head[1], *fields[1:])
            intact = not stray and mark.name[:4] == head[2] and words in ("", mark.words)
            yield Placed(index, mark, intact)


def place_for_mark(version: Version, index: int) -> tuple[int, str]:
    """The block before which a mark for this one may stand, and the mark's indentation.

    In a list it ends the item before, since a comment between two items would end the list.
    """
    start = construct_start(version, index)
    items = [n for n in range(start, index + 1) if _is_outer_item(version.blocks[n])]
    for before, own in reversed(list(pairwise(items))):
        if marker := _ITEM.match(version.blocks[before].raw):
            return own, " " * marker.end()
    return start, ""


def _is_outer_item(block: Block) -> bool:
    return block.kind == "item" and block.raw[0] not in " \t>"


def construct_start(version: Version, index: int) -> int:
    """The first block of its table, list or quotation, after any front matter."""
    while index > version.front_matter and not _opens_construct(version, index):
        index -= 1
    return max(index, version.front_matter)


def _opens_construct(version: Version, index: int) -> bool:
    block, before = version.blocks[index], version.blocks[index - 1]
    if version.is_tight(index) or block.raw[:1] in " \t":
        return False
    return block.kind != "item" or (before.kind != "item" and before.raw[:1] not in " \t")
