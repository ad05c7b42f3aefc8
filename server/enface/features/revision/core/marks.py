"""The notes that a draft leaves in a translation. Each says all that is needed to deal with it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from enface.features.revision.core.pieces import Version, digest, lines_of, squeezed
from enface.formats.format import Brackets, ProseFormat
from enface.formats.table import all_comments

CHANGED, ADDED, REMOVED, UNSURE = "source-changed", "source-added", "source-removed", "unsure"

_LABELS = {"old": "old source", "new": "new source", "translation": "old translation"}
_HEAD = re.compile(rf"\W{{1,8}}enface: ({CHANGED}|{ADDED}|{REMOVED}|{UNSURE}) \(([0-9a-f]{{4}})\)")
_FIELD = re.compile(rf"\s*({'|'.join(_LABELS.values())}): ?(.*)|\s*\| ?(.*)")


def brackets_for(format: ProseFormat, source: str) -> Brackets:
    return format.comment_for(source) if format.comment_for else format.comments[0]


class Mark(NamedTuple):
    code: str
    old: str
    new: str
    translation: str

    @property
    def name(self) -> str:
        return digest(*map(squeezed, self))

    def written(self, brackets: Brackets, newline: str) -> str:
        lines = [f"{brackets.opener}enface: {self.code} ({self.name[:4]})"]
        for field, label in _LABELS.items():
            if value := getattr(self, field):
                for unsafe, safe in brackets.escapes:
                    value = value.replace(unsafe, safe)
                first, *rest = lines_of(value)
                lines += [f"  {label}: {first}", *(f"  | {line}".rstrip() for line in rest)]
        return newline.join([*lines, brackets.closer])


class Placed(NamedTuple):
    block: int
    mark: Mark
    intact: bool  # nobody has written in it, so no word is lost with it


def is_mark(text: str) -> bool:
    return _HEAD.match(text) is not None and _brackets_of(text) is not None


def _brackets_of(mark: str) -> Brackets | None:
    return next((b for b in all_comments() if mark.startswith(f"{b.opener}enface: ")), None)


def marks_in(version: Version) -> Iterator[Placed]:
    for index, block in enumerate(version.blocks):
        if (head := _HEAD.match(block.raw)) and (brackets := _brackets_of(block.raw)):
            body = block.raw[head.end() :].rstrip().removesuffix(brackets.closer)
            values = dict.fromkeys(["", *_LABELS.values()], "")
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
            mark = Mark(head[1], *fields)
            yield Placed(index, mark, not stray and mark.name[:4] == head[2])


def place_for_mark(version: Version, offset: int) -> int:
    """The block before which a mark may stand: outside front matter, tables, lists and quotes."""
    index = max(version.index_at(offset), 0)
    while index > version.front_matter and not _opens_construct(version, index):
        index -= 1
    return max(index, version.front_matter)


def _opens_construct(version: Version, index: int) -> bool:
    block, before = version.blocks[index], version.blocks[index - 1]
    if version.is_tight(index) or block.raw[:1] in " \t":
        return False
    return block.kind != "item" or (before.kind != "item" and before.raw[:1] not in " \t")
