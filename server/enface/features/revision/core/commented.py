"""A translation beside the source that it keeps in its comments."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from enface.align.beads import Bead
from enface.align.comments import CommentLocator
from enface.align.focus import Link
from enface.features.revision.core.bitext import Bitext, Origin, Pairing, Setting, Tie
from enface.features.revision.core.comparison import compare
from enface.features.revision.core.pieces import Version
from enface.formats.table import IN_COMMENTS
from enface.spans import Span
from enface.text.edits import Edit, edited

COMMENT = re.compile(r"<!--(?! enface: ).*?(?:-->|\Z)", re.DOTALL)

_NOT_A_BREAK = re.compile(r"[^\r\n]")
_FIELDS = re.compile(r"\s*[\w-]+:\s")


class Commented(Bitext):
    """The source is the same text with all else blanked, so its places are those of the file."""

    def __init__(self, setting: Setting, text: str) -> None:
        super().__init__(setting, text, text)

    @cached_property
    def _links(self) -> list[Link]:
        setting = self.setting
        languages = setting.source_language, setting.target_language
        links = CommentLocator(*languages, setting.translations).links(self.target_text)
        fields = self._commented_fields
        return [
            link
            for link in links
            if link.source.text and not fields.start <= link.source.span.start < fields.end
        ]

    @cached_property
    def _commented_fields(self) -> Span:
        """The inside of a comment that holds the source's front matter."""
        target = self.target
        if 0 < target.front_matter < len(target.blocks):
            inside = self._inside(target.front_matter)
            if inside and _FIELDS.match(inside.of(target.text)):
                return inside
        return Span(0, 0)

    def _inside(self, index: int) -> Span | None:
        raw, start = self.target.blocks[index].raw, self.target.starts[index]
        if self.target.blocks[index].kind != "comment" or "-->" not in raw:
            return None
        return Span(start + raw.find("<!--") + 4, start + raw.rindex("-->"))

    @cached_property
    def source(self) -> Version:
        text = self.target_text
        holders = {self.target.index_at(link.source.span.start) for link in self._links}
        insides = filter(None, map(self._inside, holders))
        kept = (Edit(inside, inside.of(text)) for inside in insides)
        return Version(IN_COMMENTS, edited(_NOT_A_BREAK.sub(" ", text), kept))

    @cached_property
    def beads(self) -> Sequence[Bead]:
        paragraphs: dict[int, list[Link]] = defaultdict(list)
        for link in self._links:
            paragraphs[link.paragraph].append(link)
        beads = []
        for links in paragraphs.values():
            old = [self.source.index_at(link.source.span.start) for link in links]
            new = [
                self.target.index_at(link.target.span.start) for link in links if link.target.text
            ]
            if new:
                score, confidence = links[0].score, max(link.confidence for link in links)
                source, target = range(min(old), max(old) + 1), range(min(new), max(new) + 1)
                beads.append(Bead(source, target, score, confidence))
        return beads

    def beside(self, present: Bitext) -> Pairing:
        """Against a source file too. What has no comment is taken to follow that file."""
        commented = {tie.blocks.start: tie for tie in self.pairing.ties if tie.origin.source}
        commented |= self._field_ties()
        taken = {index for tie in commented.values() for index in tie.blocks}
        quoted = set(self.source.pieces)
        ties = dict(commented)
        omitted = list(self.pairing.omitted)
        for tie in present.pairing.ties:
            is_prose = any(piece.is_prose for piece in tie.origin.source)
            doubled = is_prose and not quoted.isdisjoint(tie.origin.source)
            if taken.isdisjoint(tie.blocks) and not doubled:
                ties[tie.blocks.start] = tie
                continue
            for index in set(tie.blocks) - taken:
                ties[index] = Tie(range(index, index + 1), Origin((), (self.target.pieces[index],)))
        # Translators drop keys and comments of the source without a trace.
        keys = present.source.pieces[: present.source.front_matter]
        for origin in present.pairing.omitted:
            if origin.source[0].kind == "comment" or origin.source[0] in keys:
                omitted.append(origin)
        return Pairing([ties[index] for index in sorted(ties)], omitted)

    def _field_ties(self) -> dict[int, Tie]:
        inside = self._commented_fields.of(self.target_text).strip()
        old = {p.gist[1]: p for p in self.setting.version(f"---\n{inside}\n---\n").pieces}
        return {
            index: Tie(range(index, index + 1), Origin((old[piece.gist[1]],), (piece,)))
            for index, piece in enumerate(self.target.pieces[: self.target.front_matter])
            if piece.kind == "field" and piece.gist[1] in old
        }


def quotes_source(bitext: Bitext) -> bool:
    """Whether the translation keeps some version of this source in its comments."""
    setting, text = bitext.setting, bitext.target_text
    if 8 * sum(map(len, COMMENT.findall(text))) <= min(len(bitext.source_text), len(text)):
        return False
    quoted = [piece for piece in Commented(setting, text).source.pieces if piece.is_prose]
    prose = sum(piece.is_prose for piece in bitext.target.pieces)
    known = len(compare(quoted, bitext.source.pieces))
    return known > 0 and 2 * known >= len(quoted) and 3 * len(quoted) >= prose
