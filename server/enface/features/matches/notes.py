"""How matches and the concordance read."""

import re
from collections.abc import Iterable, Iterator, Sequence

from enface.features.matches.core.parts import Fusion
from enface.features.matches.proposals import Proposals, RepairedMatch
from enface.memory.concordance import Hit
from enface.memory.scoring import percent
from enface.memory.store import Origin
from enface.text.differences import redline
from enface.text.inline import COMMON, Syntax
from enface.text.notes import Line, Note, Run, marked

_MOST_ORIGINS = 2
_LONGEST_TITLE = 70
_LONG_ADDRESS = re.compile(r"(://[!-~]{40})[!-~]{20,}([!-~]{10})")


def label(match: RepairedMatch) -> str:
    return f"{percent(match.score)}% {'context ' * match.in_context}match"


def shortened(text: str) -> str:
    """For the title of an action."""
    line = " ".join(text.split())
    return line if len(line) <= _LONGEST_TITLE else line[: _LONGEST_TITLE - 1].rstrip() + "…"


def notes(sentence: str, proposals: Proposals, syntax: Syntax = COMMON) -> Iterator[Note]:
    if proposals.fusion:
        yield _abridged(_fusion_lines(sentence, proposals.fusion))
    for match in proposals.matches:
        yield _abridged(_match_lines(sentence, match, syntax))


def concordance_note(hit: Hit, origins: Sequence[Origin]) -> Note:
    sides = marked(hit.unit.source, hit.source_spans), marked(hit.unit.target, hit.target_spans)
    return _abridged([*sides, [Run(_named(origins), "faint")]])


def _abridged(lines: Iterable[Line]) -> Note:
    return [
        [Run(_LONG_ADDRESS.sub(r"\1…\2", run.text), run.style) for run in line] for line in lines
    ]


def _match_lines(sentence: str, match: RepairedMatch, syntax: Syntax) -> Iterator[Line]:
    text, changes, _ = match.repair
    yield [Run(label(match), "strong"), Run(" · "), Run(_named(match.origins), "faint")]
    if match.score < 1:
        yield redline(match.unit.source, sentence, syntax)
    yield [Run("→ "), *marked(text, (change.span for change in changes))]
    if changes:
        listed = ", ".join(dict.fromkeys(f"{change.old} → {change.new}" for change in changes))
        yield [Run(f"Repaired: {listed}", "faint")]


def _fusion_lines(sentence: str, fusion: Fusion) -> Iterator[Line]:
    covered = f"{fusion.coverage:.0%} of the words"
    yield [Run("Fused from parts", "strong"), Run(" · "), Run(covered, "faint")]
    for part in fusion.parts:
        kind = f"{percent(part.score)}%" if part.score else "phrase"
        yield [Run(kind, "faint"), Run(f" {part.span.of(sentence)} → {part.translation}")]
    yield [Run("→ "), *marked(fusion.text, fusion.untranslated, "faint")]


def _named(origins: Sequence[Origin]) -> str:
    names = list(dict.fromkeys(origin.name or "your correction" for origin in origins))
    more = len(names) - _MOST_ORIGINS
    return ", ".join(names[:_MOST_ORIGINS]) + (f" and {more} more" if more > 0 else "")
