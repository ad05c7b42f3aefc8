"""How far one document has come."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from enface.review.neighbours import source_segments
from enface.review.snapshot import Snapshot
from enface.text.edits import Finding

STALE_CODES = ("source-changed", "source-added", "source-removed")


class Owed(NamedTuple):
    """A segment that is still to translate, or to bring up to date."""

    text: str
    neighbours: tuple[str, str]
    file: str  # that holds the source
    line: int


class Tally(NamedTuple):
    file: str
    exists: bool
    words: int  # of the source
    translated: int  # of those, and up to date
    basis: str | None  # how its old source is known; "none" if it is not
    stale: dict[str, int]  # findings, by code
    owed: Sequence[Owed]

    @classmethod
    def from_json(cls, row: object) -> "Tally | None":
        match row:
            case [
                str(file),
                bool(exists),
                int(words),
                int(done),
                str() | None as basis,
                dict(stale),
                list(rows),
            ]:
                owed = [one for one in map(_owed, rows) if one]
                if len(owed) == len(rows) and all(isinstance(n, int) for n in stale.values()):
                    return cls(file, exists, words, done, basis, stale, owed)
        return None


def tally_of(
    snapshot: Snapshot, findings: Sequence[Finding], exists: bool, basis: str | None
) -> Tally:
    from enface.features.matches.core.leverage import count_words

    flagged = bytearray(len(snapshot.source_text))
    for finding in findings:
        if (span := finding.source_span) and finding.code in ("untranslated", *STALE_CODES[:2]):
            flagged[span.start : span.end] = b"\1" * (span.end - span.start)
    words = translated = counted = 0
    line, owed = 1, []
    for text, link, neighbours in sorted(
        source_segments(snapshot), key=lambda s: s.link.source.span
    ):
        count, start = count_words(text), link.source.span.start
        words += count
        if link.state in ("missing", "fuzzy") or flagged.find(1, *link.source.span) >= 0:
            line, counted = line + snapshot.source_text.count("\n", counted, start), start
            owed.append(Owed(text, neighbours, snapshot.source_name, line))
        else:
            translated += count
    stale = Counter(finding.code for finding in findings if finding.code in STALE_CODES)
    return Tally(snapshot.name, exists, words, translated, basis, dict(stale), owed)


def _owed(row: object) -> Owed | None:
    match row:
        case [str(text), [str(before), str(after)], str(file), int(line)]:
            return Owed(text, (before, after), file, line)
    return None
