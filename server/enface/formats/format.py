"""What a row of the table of formats says."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal, NamedTuple

from enface.formats.document import Block, Reader
from enface.formats.escapes import Escapes
from enface.formats.units import Entry, Fault, Header, Outdated
from enface.text.edits import Edit
from enface.text.inline import Syntax
from enface.text.pairs import Pair

Status = Literal["kept", "changed", "unsure", "new"]
# From an old source, a new one and the old one's translation, to a better start for the new.
Mend = Callable[[str, str, str], str]


class Brackets(NamedTuple):
    """How a format writes a comment."""

    opener: str
    closer: str
    escapes: tuple[tuple[str, str], ...] = ()


class Outcome(NamedTuple):
    """What a draft makes of a block of the new source, or of a message."""

    status: Status
    source: str
    target: str | None


class Merged(NamedTuple):
    text: str
    outcomes: list[Outcome]  # of a plural, the first form is given
    recoded: bool  # the old character set lacks a new character: write the text as UTF-8


class Template(NamedTuple):
    """A file with a catalogue's messages and no translations."""

    suffix: str
    # Takes the two texts, the target language, their names, and what mends by the old pairs.
    merge: Callable[[str, str, str, tuple[str, str], Callable[[Sequence[Pair]], Mend]], Merged]


@dataclass(frozen=True, eq=False, kw_only=True)
class _Row:
    name: str  # as `format` in enface.toml gives it
    suffixes: tuple[str, ...]  # in small letters
    inline: Syntax
    language_id: str  # as the protocol and VS Code know it
    found: tuple[str, ...] = ()  # the suffixes that are taken where no rule names them
    # Where rows share a suffix: whether the start of a file is in this format.
    recognises: Callable[[str], bool] | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class ProseFormat(_Row):
    """A document, whose blocks find their source by alignment."""

    pairing: ClassVar[Literal["aligned"]] = "aligned"
    read: Reader
    comments: Sequence[Brackets]
    comment_for: Callable[[str], Brackets] | None = None  # by the source, if not the first
    front_matter: Callable[[Sequence[Block]], int] = lambda blocks: 0  # how many blocks it takes
    examples: Callable[[str], Iterable[str]] = lambda text: ()  # its blocks of code


@dataclass(frozen=True, eq=False, kw_only=True)
class UnitFormat(_Row):
    """A catalogue, whose units find their source by key in another file, or beside themselves."""

    pairing: Literal["keyed", "bilingual"]
    # From an offset that is 0, or that `resume` gave, or at which an entry starts.
    entries: Callable[[str, int], Iterable[Entry]]
    escapes: Escapes
    # An offset before the entry at this one. Without it, the whole file is read after each edit.
    resume: Callable[[str, int], int] | None = None
    header: Callable[[str], Header] = lambda text: Header()
    faults: Callable[[str], Iterable[Fault]] = lambda text: ()
    outdated: Callable[[str], Iterable[Outdated]] = lambda text: ()
    confirm: Callable[[str, Entry], list[Edit]] = lambda text, entry: []  # clears its doubt
    template: Template | None = None

    def entries_from(self, text: str, offset: int) -> Iterator[Entry]:
        """The one at the offset, if there is one, and all after it."""
        for entry in self.entries(text, self.resume(text, offset) if self.resume else 0):
            if offset < entry.end or (offset == entry.end and text[offset - 1] not in "\r\n"):
                yield entry

    def entry_at(self, text: str, offset: int) -> Entry | None:
        entry = next(self.entries_from(text, offset), None)
        return entry if entry and entry.start <= offset and entry.units else None


Format = ProseFormat | UnitFormat
