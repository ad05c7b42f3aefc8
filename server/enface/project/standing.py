"""How far a project's documents have come, and what the rest will cost."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from enface.errors import EnfaceError
from enface.memory.leverage import BANDS, band_of, count_words, key_sentences
from enface.progress import Report
from enface.project.knowledge import Knowledge
from enface.project.lookup import Lookup
from enface.project.neighbours import Placed, source_segments
from enface.project.proposals import in_context
from enface.project.review import Review
from enface.project.sheet import Sheet
from enface.project.staleness import examination_of
from enface.text.edits import Finding

STALE_CODES = ("source-changed", "source-added", "source-removed")

_MOST_KEYS = 10
_EXACT_MATCHES = 12


@dataclass
class DocumentStanding:
    file: str
    exists: bool
    words: int = 0  # of the source
    translated: int = 0  # of those, and up to date
    basis: str | None = None  # how its old source is known; "none" if it is not
    stale: Counter[str] = field(default_factory=Counter)  # findings, by code


class Owed(NamedTuple):
    """A segment that is still to translate, or to bring up to date."""

    text: str
    neighbours: tuple[str, str]
    file: str  # that holds the source
    line: int


class Band(NamedTuple):
    name: str
    segments: int
    words: int


class First(NamedTuple):
    owed: Owed
    helped: int


class Standing(NamedTuple):
    documents: list[DocumentStanding]
    bands: list[Band]
    first: list[First]
    problems: list[str]


def standing(
    knowledge: Knowledge, lookup: Lookup, targets: Sequence[Path], report: Report
) -> Standing:
    """A target that does not exist yet counts as empty."""
    review, documents, problems = Review(knowledge.project), [], []
    owed: list[Owed] = []
    for done, path in enumerate(targets):
        report("Reading documents", 0.6 * done / len(targets))
        try:
            if exists := path.exists():
                sheet = Sheet.read(knowledge, path)
            else:
                sheet = Sheet(knowledge, path, "", knowledge.project.source_of(path, copy=False))
            documents.append(document := DocumentStanding(sheet.name, exists))
            if exists and (examination := examination_of(sheet)):
                document.basis = examination.basis
            owed += _count(sheet, review.findings(sheet) if exists else (), document)
        except EnfaceError as error:
            problems.append(str(error))
    bands, best = _bands(knowledge, lookup, owed, report)
    report("Comparing the sentences", 0.9)
    language = knowledge.project.source_language
    keys = key_sentences([one.text for one in owed], best, language, _MOST_KEYS)
    places = {one.text: one for one in reversed(owed)}
    return Standing(documents, bands, [First(places[k.text], k.helped) for k in keys], problems)


def _count(sheet: Sheet, findings: Sequence[Finding], document: DocumentStanding) -> Iterator[Owed]:
    document.stale.update(finding.code for finding in findings if finding.code in STALE_CODES)
    flagged = bytearray(len(sheet.source_text))
    for finding in findings:
        if (span := finding.source_span) and finding.code in ("untranslated", *STALE_CODES[:2]):
            flagged[span.start : span.end] = b"\1" * (span.end - span.start)

    def is_owed(segment: Placed) -> bool:
        link = segment.link
        return link.state in ("missing", "fuzzy") or flagged.find(1, *link.source.span) >= 0

    line, counted = 1, 0
    for segment in sorted(source_segments(sheet), key=lambda one: one.link.source.span):
        words, start = count_words(segment.text), segment.link.source.span.start
        document.words += words
        if is_owed(segment):
            line, counted = line + sheet.source_text.count("\n", counted, start), start
            yield Owed(segment.text, segment.neighbours, sheet.source_name, line)
        else:
            document.translated += words


def _bands(
    knowledge: Knowledge, lookup: Lookup, owed: Sequence[Owed], report: Report
) -> tuple[list[Band], dict[str, float]]:
    segments: Counter[str] = Counter()
    words: Counter[str] = Counter()
    best: dict[str, float] = {}
    with knowledge.project.open_store(read_only=True) as store:
        for done, (text, neighbours, _, _) in enumerate(owed):
            report("Looking for matches", 0.6 + 0.3 * done / len(owed))
            if not (repeated := text in best):
                best[text] = next((match.score for match in lookup.matches(text, 1)), 0.0)
            same = store.exact(text)[:_EXACT_MATCHES] if best[text] == 1 else []
            band = band_of(
                best[text], any(in_context(store, u, neighbours) for u in same), repeated
            )
            segments[band] += 1
            words[band] += count_words(text)
    return [Band(name, segments[name], words[name]) for name in BANDS], best
