"""A document as blocks with exact spans, read again only where an edit touched it."""

import re
from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from operator import itemgetter
from typing import NamedTuple

from enface.formats.escapes import Escapes
from enface.languages.words import is_unspaced
from enface.priority import yield_to_keys
from enface.spans import Span

VERBATIM_KINDS = frozenset({"code", "markup", "comment"})
# Kinds whose text may go on in the next line.
WRAPPING_KINDS = frozenset({"paragraph", "item", "quote"})

LINE_BREAK = re.compile(r"\r\n|\r|\n")
_QUOTES = "“”‘’…—"
_INLINE = f"*_~[{_QUOTES}"  # marks that do not tell whether a line break stands for a space
_NEAR, _KNOWN_BY = 2000, 80  # characters
_MARK = re.compile(r"[ \t]*+\W{1,8}enface:")
_LINE = re.compile(r"([^\r\n]*)(?:\r\n|\r|\n)?")


class Block(NamedTuple):
    """Prose with the markers around it, or text that is not translated.

    Offsets count from the start of `raw`, so a block stays the same when text before it changes.
    """

    kind: str  # paragraph, item, quote, heading1 to 6, cell, title, field, or in VERBATIM_KINDS
    raw: str
    content: Span  # the prose in `raw`, from its first character to its last
    text: str = ""  # that prose as running text
    raw_runs: tuple[int, ...] = ()  # where each unbroken stretch of prose starts in `raw`,
    text_runs: tuple[int, ...] = ()  # and where in `text`
    escapes: Escapes | None = None

    @property
    def is_prose(self) -> bool:
        return self.kind not in VERBATIM_KINDS

    @property
    def is_mark(self) -> bool:
        """Whether it is a note that `enface update` has left for the translator."""
        return self.kind == "comment" and _MARK.match(self.raw) is not None

    @property
    def lead(self) -> str:
        return self.raw[: self.content.start]

    def to_raw(self, offset: int) -> int:
        run = bisect_right(self.text_runs, offset) - 1
        if run < 0:
            return self.content.start
        return self.raw_runs[run] + offset - self.text_runs[run]

    def to_text(self, offset: int) -> int:
        """An offset among markers maps to the prose that follows them."""
        run = bisect_right(self.raw_runs, offset) - 1
        if run < 0:
            return 0
        limit = self.text_runs[run + 1] if run + 1 < len(self.text_runs) else len(self.text)
        return min(self.text_runs[run] + offset - self.raw_runs[run], limit)

    def raw_end(self, offset: int) -> int:
        """Where the character before an offset ends: before any markers, and after its escape."""
        start = self.to_raw(offset - 1)
        if self.escapes and (escape := self.escapes.pattern.match(self.raw, start)):
            return escape.end()
        return min(start + 1, len(self.raw))

    def raw_span(self, span: Span) -> Span:
        return Span(self.to_raw(span.start), self.raw_end(span.end))

    def encode(self, text: str) -> str:
        return self.escapes.encode(text) if self.escapes else text


class Context(NamedTuple):
    """All that a reader must know of the lines before a block."""

    mode: str = "start"
    indent: int = 0  # of the text of the enclosing list item


Placed = tuple[int, Block]


class Reading(NamedTuple):
    blocks: list[Placed]  # the first starts where the reading did
    end: int  # the start of the first line that was not read
    context: Context


# Reads one construct from the start of a line. It never looks back, nor beyond the line at `end`.
Reader = Callable[[str, int, Context], Reading]


class Document:
    """`blocks[i]` stands at `starts[i]` of `text`. Only blank lines lie between blocks."""

    def __init__(self, reader: Reader, text: str = "") -> None:
        self.text = ""
        self.blocks: list[Block] = []
        self.starts: list[int] = []
        self._reader, self._edits = reader, _EditFinder()
        self._contexts: list[Context | None] = []  # None where reading cannot resume
        self.update(text)

    def span(self, index: int) -> Span:
        return Span(self.starts[index], self.starts[index] + len(self.blocks[index].raw))

    def content(self, index: int) -> Span:
        start, content = self.starts[index], self.blocks[index].content
        return Span(start + content.start, start + content.end)

    def index_at(self, offset: int) -> int:
        """The last block that starts at or before the offset; -1 where there is none."""
        return bisect_right(self.starts, offset) - 1

    def update(self, text: str) -> None:
        if text == self.text:
            return
        same_head, same_tail = self._edits.shared_ends(self.text, text)
        shift = len(text) - len(self.text)
        first = _first_unsure(self._contexts, self.index_at(same_head))
        position, context = int(text.startswith("\ufeff")), Context()
        if first > 0:
            position, context = self.starts[first], self._contexts[first] or context
        placed: list[Placed] = []
        contexts: list[Context | None] = []
        kept = len(self.blocks)
        earlier = [] if self.text else [one for one in _recent.copy() if one.reader == self._reader]
        while position < len(text):
            if position >= len(text) - same_tail:
                old = self.index_at(position - shift)
                aligned = old >= first and self.starts[old] == position - shift
                if aligned and self._contexts[old] == context:
                    kept = old
                    break
            yield_to_keys()
            for one in earlier:
                if shared := one.shared_with(text, position, context):
                    reading, resumptions = shared
                    break
            else:
                reading = self._reader(text, position, context)
                resumptions = [None if n else context for n in range(len(reading.blocks))]
            placed += reading.blocks
            contexts += resumptions
            position, context = reading.end, reading.context
        self.starts[first:] = [at for at, _ in placed] + [at + shift for at in self.starts[kept:]]
        self.blocks[first:kept] = [block for _, block in placed]
        self._contexts[first:kept] = contexts
        if not self.text:
            _recent.appendleft(_Read(self._reader, text, placed, contexts))
        self.text = text


def _first_unsure(contexts: list[Context | None], edited: int) -> int:
    """The block at which reading resumes. An edited line may continue the construct before it."""
    resumable = (index for index in range(edited, 0, -1) if contexts[index] is not None)
    return next(islice(resumable, 1, None), 0)


@dataclass
class _Read:
    """A text as it was read. Each feature reads the same page, and its versions share much."""

    reader: Reader
    text: str
    placed: list[Placed]
    contexts: list[Context | None]

    @cached_property
    def _openings(self) -> dict[tuple[Context | None, str], int]:
        if "<!--" in self.text and any(_leaves_comment_open(block) for _, block in self.placed):
            return {}
        rows = enumerate(zip(self.placed, self.contexts, strict=True))
        return {(context, self.text[at : at + _KNOWN_BY]): n for n, ((at, _), context) in rows}

    def shared_with(
        self, text: str, start: int, context: Context
    ) -> tuple[Reading, list[Context | None]] | None:
        """The constructs with which another text goes on from `start`, and their contexts."""
        if (first := self._openings.get((context, text[start : start + _KNOWN_BY]))) is None:
            return None
        old, at = self.text, self.placed[first][0]
        limit = min(len(old) - at, len(text) - start)
        same = _longest(limit, lambda a, b: text.startswith(old[at + a : at + b], start + a))
        edited = bisect_right(self.placed, at + same, key=itemgetter(0)) - 1
        stop = _first_unsure(self.contexts, edited)
        if stop <= first or (after := self.contexts[stop]) is None:
            return None
        blocks = [(place + start - at, block) for place, block in self.placed[first:stop]]
        return Reading(blocks, self.placed[stop][0] + start - at, after), self.contexts[first:stop]


_recent = deque[_Read](maxlen=4)


def _leaves_comment_open(block: Block) -> bool:
    """Whether such a block is prose depends on where the comment ends, however far on that is."""
    return block.is_prose and block.raw.rfind("<!--") > block.raw.rfind("-->")


class _EditFinder:
    """Typing goes on in one place, so the text far from it is compared without being copied."""

    def __init__(self) -> None:
        self._head = self._tail = ""  # of the text that it last saw

    def shared_ends(self, old: str, new: str) -> tuple[int, int]:
        first, far = len(self._head), len(self._tail)
        fits = 0 <= len(new) - far - first <= 4 * _NEAR and first + far > 0
        if fits and new.startswith(self._head) and new.endswith(self._tail):
            head, tail = shared_ends(old[first : len(old) - far], new[first : len(new) - far])
            return first + head, far + tail
        head, tail = shared_ends(old, new)
        self._head, self._tail = new[: max(head - _NEAR, 0)], new[len(new) - tail + _NEAR :]
        return head, tail


def line_at(text: str, offset: int) -> tuple[int, int]:
    """Where the line ends, and where the next begins."""
    line = _LINE.match(text, offset)
    assert line is not None
    return line.end(1), line.end()


def line_start(text: str, offset: int) -> int:
    start = text.rfind("\n", 0, offset) + 1
    start = max(start, text.rfind("\r", start, offset) + 1)
    return start or min(offset, int(text.startswith("\ufeff")))


def joiner(left: str, right: str) -> str:
    """What stands between two lines or sentences in running text."""
    if not left or not right:
        return ""
    # Curly quotation marks and dashes belong to the script of the text beside them.
    last, first = left.rstrip(_QUOTES) or left, right.lstrip(_QUOTES) or right
    return "" if is_unspaced(last[-1]) and is_unspaced(first[0]) else " "


def verbatim_block(kind: str, text: str, start: int, end: int) -> Placed:
    return start, Block(kind, text[start:end], Span(end - start, end - start))


def prose_block(
    kind: str, text: str, span: Span, lines: Iterable[Span], escapes: Escapes | None = None
) -> Placed:
    """The block at `span`, whose prose is in `lines`; there is at least one, perhaps empty."""
    pieces: list[str] = []
    raw_runs: list[int] = []
    text_runs: list[int] = []
    length = end = 0
    for line in lines:
        indented = line.of(text).rstrip(" \t")
        bare = indented.lstrip(" \t")
        if not bare:
            end = end if pieces else min(line.start + 1, line.end) - span.start
            continue
        at = line.start + len(indented) - len(bare) - span.start
        end = at + len(bare)
        before = (pieces[-1] or pieces[-2]) if pieces else ""
        if joiner(before.rstrip(_INLINE) or before, bare.lstrip(_INLINE) or bare):
            pieces.append(" ")
            length += 1
        for offset, piece in _runs(bare, escapes) if escapes else [(0, bare)]:
            raw_runs.append(at + offset)
            text_runs.append(length)
            pieces.append(piece)
            length += len(piece)
    content = Span(raw_runs[0] if raw_runs else end, end)
    running = "".join(pieces)
    block = Block(kind, span.of(text), content, running, tuple(raw_runs), tuple(text_runs), escapes)
    return span.start, block


def _runs(raw: str, escapes: Escapes) -> Iterator[tuple[int, str]]:
    """Each escape is a run of its own, since it is longer than what it stands for."""
    done = 0
    for escape in escapes.pattern.finditer(raw):
        yield from (
            (done, raw[done : escape.start()]),
            (escape.start(), escapes.meaning(escape[0])),
        )
        done = escape.end()
    yield done, raw[done:]


def shared_ends(old: str, new: str) -> tuple[int, int]:
    """The lengths of the common start and of the common end, which do not overlap."""
    limit = min(len(old), len(new))
    head = _longest(limit, lambda a, b: old[a:b] == new[a:b])
    m, n = len(old), len(new)
    return head, _longest(limit - head, lambda a, b: old[m - b : m - a] == new[n - b : n - a])


def _longest(limit: int, same: Callable[[int, int], bool]) -> int:
    # Slices compare at the speed of memory; single characters would not.
    done, step = 0, 1 << 14
    while step and done < limit:
        if same(done, reach := min(done + step, limit)):
            done = reach
        else:
            step //= 2
    return done
