"""The notes that a draft leaves in a translation. Each says all that is needed to deal with it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from enface.features.revision.core.pieces import Version, digest, lines_of, squeezed
from enface.formats.document import Reader
from enface.formats.markdown import read_mdx
from enface.formats.plain import read_plain

CHANGED, ADDED, REMOVED, UNSURE = "source-changed", "source-added", "source-removed", "unsure"

_LABELS = {"old": "old source", "new": "new source", "translation": "old translation"}
_HEAD = re.compile(
    rf"(?:<!-- |\{{/\* |\[)enface: ({CHANGED}|{ADDED}|{REMOVED}|{UNSURE}) \(([0-9a-f]{{4}})\)"
)
_FIELD = re.compile(rf"\s*({'|'.join(_LABELS.values())}): ?(.*)|\s*\| ?(.*)")


class Brackets(NamedTuple):
    """How a format writes a comment."""

    opener: str
    closer: str
    escapes: tuple[tuple[str, str], ...] = ()


HTML = Brackets("<!-- ", "-->", (("-->", "--&gt;"), ("--!>", "--!&gt;"), ("<!--", "&lt;!--")))
MDX = Brackets("{/* ", "*/}", (("*/", "*&#47;"),))
PLAIN = Brackets("[", "]")
_MDX_ANCHOR = re.compile(r"^#{1,6} .*\{/\*[^{}\n]*\*/\}", re.MULTILINE)


def brackets_for(reader: Reader, source: str) -> Brackets:
    """A site that writes its anchors as MDX comments reads `.md` as MDX, which has no others."""
    if reader is read_plain:
        return PLAIN
    return MDX if reader is read_mdx or _MDX_ANCHOR.search(source) else HTML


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
    return _HEAD.match(text) is not None


def marks_in(version: Version) -> Iterator[Placed]:
    for index, block in enumerate(version.blocks):
        if head := _HEAD.match(block.raw):
            brackets = next(b for b in (HTML, MDX, PLAIN) if block.raw.startswith(b.opener))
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
