"""Which part of a Markdown or plain-text source the cursor of its translation is at."""

import re
from dataclasses import replace
from functools import lru_cache

from enface.align.blocks import BlockAligner, Placement, cursor_line
from enface.align.evidence import Evidence
from enface.align.focus import Focus, Translations, Verbatim
from enface.align.harvest import harvest
from enface.align.passage import Progress, joined
from enface.align.source import Sentences, Source, is_translatable
from enface.align.verbatim import before_comment, follow_copy
from enface.formats.document import (
    WRAPPING_KINDS,
    Block,
    Document,
    Reader,
    joiner,
    line_at,
    line_start,
    prose_block,
)
from enface.formats.markdown import read_markdown, read_mdx
from enface.formats.plain import read_plain
from enface.text.spans import Pair, Span
from enface.text.tokens import is_unspaced

_READERS: dict[str, Reader] = {
    **dict.fromkeys((".md", ".markdown", ".mdown", ".mkd", ".qmd", ".rmd"), read_markdown),
    ".mdx": read_mdx,
}
_LINE_BREAK = re.compile(r"\r\n|\r|\n")
_PLAIN_MARKERS = re.compile(r"[\s#>*+|\d.)-]*")


class DocumentLocator:
    def __init__(
        self,
        source_text: str,
        suffix: str,
        source_language: str,
        target_language: str,
        translations: Translations,
    ) -> None:
        reader = _READERS.get(suffix.lower(), read_plain)
        self._evidence = Evidence(source_language, target_language, translations)
        self._source = Source(reader, source_text, self._evidence)
        self._target = Document(reader)
        self._blocks = BlockAligner(self._source.blocks, self._evidence)
        self._sentences = lru_cache(maxsize=2)(self._source.sentences)

    def locate(self, text: str, cursor: int) -> Focus | Verbatim | None:
        target = self._target
        target.update(text)
        cursor = min(max(cursor, int(text.startswith("\ufeff"))), len(text))
        index = target.index_at(cursor)
        if index > 0 and cursor == target.starts[index] == target.span(index - 1).end:
            index -= target.blocks[index].kind == "cell"  # a cell starts after its pipe and space
        breaks = _LINE_BREAK.findall(text, target.span(index).end, cursor) if index >= 0 else []
        if index >= 0 and not breaks:
            return self._in_block(index, cursor)
        wrapped = len(breaks) == 1 and target.blocks[index].kind in WRAPPING_KINDS
        return (wrapped and self._after_line_break(index, cursor)) or self._on_empty_line(
            index + 1, cursor, len(breaks) == 1
        )

    def pairs(self, text: str, around: int | None = None) -> list[Pair]:
        target = self._target
        target.update(text)
        if not target.blocks:
            return []
        index = None if around is None else max(target.index_at(around), 0)
        if index is None:
            beads = self._blocks.align(target.blocks)
        else:
            beads = self._blocks.align_around(target.blocks, index)
        return list(harvest(self._source, target, beads, self._evidence, index))

    def _in_block(self, index: int, cursor: int) -> Focus | Verbatim | None:
        source, target = self._source, self._target
        block, start = target.blocks[index], target.starts[index]
        placement = self._blocks.place(target.blocks, index, block, new=False)
        if not placement.source:
            beside = self._beside_copy(index, index + 1) if block.is_prose else None
            if beside is None:
                return None
            placement = Placement(range(beside, beside + 1), range(index, index + 1))
        first, typed = placement.source[0], target.text[start:cursor]
        original = source.blocks[first]
        if not any(is_translatable(source.blocks[n]) for n in placement.source):
            return self._copying(first, typed, cursor)
        if not block.raw[len(typed) :].strip() and original.lead.startswith(typed):
            rest = original.lead[len(typed) :]
            if rest and not _PLAIN_MARKERS.fullmatch(typed):
                return self._offer(source.starts[first] + len(typed), cursor)
            return self._opening(first, rest, cursor)
        if not block.is_prose:
            # A sentence that begins with a tag is nothing but markup at first.
            begin = start + len(original.lead) * block.raw.startswith(original.lead)
            span = target.span(index)
            block = prose_block(original.kind, target.text, span, [Span(begin, span.end)])[1]
        return self._in_prose(placement, index, block, cursor)

    def _in_prose(
        self, placement: Placement, index: int, block: Block, cursor: int
    ) -> Focus | Verbatim:
        text, start = self._target.text, self._target.starts[index]
        end = start + block.content.end
        sentences = self._sentences(placement.source)
        progress = self._follow(sentences, placement, index, block, cursor)
        tail_start = self._source.content(placement.source[-1]).end
        if text[end:cursor].strip():
            return self._in_tail(tail_start, text[end:cursor], cursor)
        tail = ""
        if progress.sentences.stop == len(sentences.spans):
            tail = self._missing_tail(tail_start, max(end, cursor))
            # The start of a tail reads as prose until it is complete.
            if cursor == end and (done := _overlap(text[max(start, end - 400) : end], tail)):
                return Verbatim(Span(tail_start, tail_start + len(tail)), tail[done:])
        return _focus(sentences, progress, block, tail)

    def _follow(
        self, sentences: Sentences, placement: Placement, index: int, block: Block, cursor: int
    ) -> Progress:
        target = self._target
        offset = cursor - target.starts[index]
        split = block.to_text(offset)
        before, after = block.text[:split], block.text[split:]
        if offset > block.content.end and before:
            broken = offset > len(block.raw) and is_unspaced(before[-1])
            before += "" if broken else " "
        if earlier := joined([b.text for b in target.blocks[placement.target.start : index]]):
            before = earlier + joiner(earlier, before or earlier[-1]) + before
        if later := joined([b.text for b in target.blocks[index + 1 : placement.target.stop]]):
            after += joiner(block.text, later) + later
        return sentences.passage.follow(before, after)

    def _after_line_break(self, index: int, cursor: int) -> Focus | None:
        """The line under a paragraph continues it, unless the paragraph is complete."""
        target = self._target
        block = target.blocks[index]
        placement = self._blocks.place(target.blocks, index, block, new=False)
        closed = block.raw[block.content.end :].strip()
        if closed or not any(is_translatable(self._source.blocks[n]) for n in placement.source):
            return None
        sentences = self._sentences(placement.source)
        progress = self._follow(sentences, placement, index, block, cursor)
        if not progress.following and sentences.passage.looks_complete(progress):
            return None
        tail = ""
        if progress.sentences.stop == len(sentences.spans):
            tail = self._missing_tail(self._source.content(placement.source[-1]).end, cursor)
        return _focus(sentences, progress, block, tail)

    def _on_empty_line(self, index: int, cursor: int, touching: bool) -> Focus | Verbatim | None:
        """`touching`: no blank line has been typed since the last block."""
        source, target = self._source, self._target
        typed = target.text[line_start(target.text, cursor) : cursor]
        placement = self._blocks.place(target.blocks, index, cursor_line(typed), new=True)
        if len(placement.target) > 1 and not touching:  # the translator has split a paragraph
            sentences = self._sentences(placement.source)
            block = target.blocks[index - 1]
            placement = placement._replace(target=range(index - 1, index))
            return _focus(
                sentences, self._follow(sentences, placement, index - 1, block, cursor), block, ""
            )
        first = placement.source[0] if placement.source else self._beside_copy(index, index)
        if first is None:
            return None
        start, original = source.starts[first], source.blocks[first]
        gap = ""
        if touching and first > 0:
            gap = source.text[line_at(source.text, source.span(first - 1).end)[1] : start]
        lead = next(
            (
                s[len(typed) :]
                for s in (original.lead, gap + original.lead)[:: 1 if typed.strip(">") else -1]
                if s.startswith(typed)
            ),
            original.lead.lstrip(" \t>"),
        )
        if is_translatable(original):
            return self._opening(first, lead, cursor)
        found = self._copying(first, typed, cursor)
        if isinstance(found, Verbatim) and found.text and not typed:
            return replace(found, text=self._as_typed(gap) + found.text)
        return found

    def _beside_copy(self, index: int, following: int) -> int | None:
        """The source of a translation that is typed just above or below its untouched copy."""
        blocks = self._target.blocks
        for neighbour in (following, index - 1):
            if 0 <= neighbour < len(blocks) and is_translatable(blocks[neighbour]):
                found = self._source.copy_of(blocks[neighbour], neighbour)
                if found is not None:
                    return found
        return None

    def _opening(self, index: int, lead: str, cursor: int) -> Focus:
        """The first sentence of a source block, of which nothing is translated yet."""
        sentences = self._sentences(range(index, index + 1))
        tail = ""
        if len(sentences.spans) == 1:
            tail = self._missing_tail(self._source.content(index).end, cursor)
        progress = Progress(range(1), 0, "", lead=self._as_typed(lead))
        return _focus(sentences, progress, self._source.blocks[index], tail)

    def _in_tail(self, start: int, typed: str, cursor: int) -> Focus | Verbatim:
        end = self._source.copied_until(start)[0]
        tail = self._source.text[start:end]
        # Cells are padded to other widths in a translation.
        marks = re.match(r"\s*".join(["", *map(re.escape, "".join(typed[:400].split()))]), tail)
        if marks is None:
            return Verbatim(Span(start, end), "")
        done = marks.end()
        if typed.endswith(" "):
            done = len(tail) - len(tail[done:].lstrip(" "))
        return self._offer(start + done, cursor)

    def _copying(self, index: int, typed: str, cursor: int) -> Focus | Verbatim:
        source = self._source
        span = source.span(index)
        reached, in_step = follow_copy(
            source.text[span.start : span.end + typed.endswith(" ")], typed
        )
        if in_step:
            return self._offer(span.start + reached, cursor)
        line = line_start(source.text, span.start + reached)
        return Verbatim(Span(line, line_at(source.text, line)[0]), "")

    def _offer(self, start: int, cursor: int) -> Focus | Verbatim:
        """The untranslated text that stands at this offset of the source."""
        source = self._source
        end, next_block = source.copied_until(start)
        if start == end and next_block is not None:
            return self._opening(next_block, "", cursor)
        line = line_start(source.text, start)
        if source.blocks[source.index_at(start)].kind in ("code", "comment"):
            end = before_comment(source.text, start, end, line)
        span = Span(start, end) if start < end else Span(line, line_at(source.text, line)[0])
        return Verbatim(span, self._missing(source.text[start:end], cursor))

    def _missing_tail(self, start: int, cursor: int) -> str:
        end = self._source.copied_until(start)[0]
        return self._missing(
            self._source.text[start:end].rstrip(" ")
            if end == line_at(self._source.text, end)[0]
            else self._source.text[start:end],
            cursor,
        )

    def _missing(self, offer: str, cursor: int) -> str:
        """The part of an offer that the document does not hold after the cursor."""
        text = self._target.text
        end, following = line_at(text, cursor)
        offer = self._as_typed(offer)
        if rest := text[cursor:end].strip():
            # An editor closes brackets by itself; other text on the line is the translator's.
            line = _LINE_BREAK.split(offer)[0]
            return (
                line.removesuffix(rest).rstrip()
                if line.endswith(rest) and line.strip() != rest
                else ""
            )
        below = text[following : line_at(text, following)[0]].strip()
        if not below:
            return offer
        for found in _LINE_BREAK.finditer(offer):
            line = offer[found.end() : line_at(offer, found.end())[0]].strip()
            if line == below or (
                found.end() + len(line) >= len(offer.rstrip()) and below.startswith(line)
            ):
                return offer[: found.start()]
        return offer

    def _as_typed(self, text: str) -> str:
        """Source text with the line breaks of the translation."""
        own = _LINE_BREAK.search(self._target.text)
        return _LINE_BREAK.sub(own.group(), text) if own else text


def _focus(sentences: Sentences, progress: Progress, block: Block, tail: str) -> Focus:
    return Focus(
        sentences.spans[progress.current],
        sentences.passage.text(progress.sentences),
        progress.typed,
        progress.following,
        progress.lead,
        tail,
        block.encode if block.escape else str,
    )


def _overlap(typed: str, tail: str) -> int:
    """How much of the tail the text ends with, where that is more than white space."""
    least = len(tail) - len(tail.lstrip())
    return next(
        (n for n in range(min(len(tail), len(typed)), least, -1) if typed.endswith(tail[:n])), 0
    )
