"""Keeps the comments in which a translation quotes its source in step with that source."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from enface.features.revision.core.commented import Commented
from enface.features.revision.core.comparison import compare
from enface.features.revision.core.revision import Revision
from enface.formats.document import LINE_BREAK


class Stretch(NamedTuple):
    """Of a draft. Without blocks it is new."""

    blocks: range  # of the old translation
    new: Sequence[int]  # of the new source


class Quotations:
    """What the comments of a draft should be. Both results go by the number of a stretch."""

    def __init__(self, revision: Revision, stretches: Sequence[Stretch]) -> None:
        self.rewritten: dict[int, str] = {}  # for a comment; empty if it has to go
        self.added: dict[int, str] = {}  # above new text
        self._revision, self._source = revision, revision.source
        setting, target = revision.present.setting, revision.target
        self._quoted = quoted = Commented(setting, target.text).source
        self._held: dict[int, list[int]] = defaultdict(list)  # by the block of each comment
        for index, start in enumerate(quoted.starts):
            self._held[target.index_at(start)].append(index)
        steps = compare(quoted.pieces, self._source.pieces)
        self._successors = {index: step.new for step in steps for index in step.old}
        self._quoted_now = {index for step in steps for index in step.new}
        self._placed = {index for stretch in stretches for index in stretch.new}
        heads = [n for n, one in enumerate(stretches) if one.blocks and one.blocks[0] in self._held]
        for head, stop in zip([-1, *heads], [*heads, len(stretches)], strict=True):
            self._section(stretches, head, stop)

    def _section(self, stretches: Sequence[Stretch], head: int, stop: int) -> None:
        """A comment is the source of all up to the next, so only new text at the end gets one."""
        section = range(head + 1, stop)
        last = max((n for n in section if self._quoted_now & {*stretches[n].new}), default=head)
        groups: dict[int, list[int]] = {head: []}
        for number in section:
            blocks, new = stretches[number]
            if not blocks and number > last and not self._source.is_tight(new[0]):
                groups[number] = []
            due = (n for n in new if n in self._quoted_now or (not blocks and self._is_prose(n)))
            groups[max(groups)] += due
        own = groups.pop(head)
        if head >= 0 and (text := self._refreshed(stretches[head].blocks[0], own)) is not None:
            self.rewritten[head] = text
        newline = self._revision.target.newline
        for number, new in groups.items():
            if new:
                self.added[number] = self._written(f"<!--\n{self._text(new)}\n-->") + newline

    def _is_prose(self, index: int) -> bool:
        block = self._source.blocks[index]
        return block.is_prose and index >= self._source.front_matter and "-->" not in block.raw

    def _refreshed(self, comment: int, wanted: Sequence[int]) -> str | None:
        """None where it is right already, or may hold a remark of the translator's."""
        held, quoted, target = self._held[comment], self._quoted, self._revision.target
        untranslated = {n for index in held for n in self._successors.get(index, ())} - self._placed
        new = sorted({*wanted, *untranslated})
        if [quoted.pieces[n].gist for n in held] == [self._source.pieces[n].gist for n in new]:
            return None
        parts = self._revision.parts
        obsolete = {piece for part in parts if part.is_obsolete for piece in part.origin.source}
        if any(n not in self._successors and quoted.pieces[n] not in obsolete for n in held):
            return None
        if not new or "-->" in (text := self._text(new)):
            return None if new else ""
        whole = target.span(comment)
        inside = quoted.text[whole.start : whole.end]
        start, end = len(inside) - len(inside.lstrip()), len(inside.rstrip())
        raw = whole.of(target.text)
        return raw[:start] + self._written(text.lstrip()) + raw[end:]

    def _text(self, blocks: Sequence[int]) -> str:
        source = self._source
        gaps = (source.gap_before(n) if n - 1 in blocks else "\n\n" for n in blocks[1:])
        return "".join(g + source.blocks[n].raw for g, n in zip(("", *gaps), blocks, strict=True))

    def _written(self, text: str) -> str:
        return LINE_BREAK.sub(self._revision.target.newline, text)
