"""The hover of a fragment: its translations, each with examples from the memory."""

from collections.abc import Iterator, Sequence

import regex

from enface.assets.memory.lookup import Lookup
from enface.features.fragments.core.translator import Proposal
from enface.memory.store import Unit
from enface.spans import Span
from enface.text.notes import Line, Note, Run, marked

_LOOKED_AT = 40
_EXAMPLES = 2
_AROUND = 60  # characters on each side


def note(fragment: str, proposals: Sequence[Proposal], lookup: Lookup) -> Note:
    units = [hit.unit for hit in lookup.concordance(fragment, "source", _LOOKED_AT)]
    lines: list[Line] = [[Run(f"Translations of “{fragment}”", "faint")]]
    for proposal in proposals:
        chance = f" {proposal.score:.0%}" if proposal.score >= 0.01 else " under 1%"
        lines.append([Run(proposal.text, "strong"), Run(chance, "faint")])
        examples = list(_examples(fragment, proposal.text, units))
        if not examples:
            hits = lookup.concordance(proposal.text, "target", _LOOKED_AT // 4)
            examples = list(_examples(fragment, proposal.text, [hit.unit for hit in hits]))
        lines += examples
    return lines


def _examples(fragment: str, translation: str, units: Sequence[Unit]) -> Iterator[Line]:
    """Those that have the fragment too come first, and then the short ones."""
    having = [unit for unit in units if _find(translation, unit.target)]
    having.sort(key=lambda unit: (not _find(fragment, unit.source), len(unit.target)))
    for unit in having[:_EXAMPLES]:
        yield [
            *_excerpt(translation, unit.target),
            Run(" ← ", "faint"),
            *_excerpt(fragment, unit.source),
        ]


def _find(phrase: str, text: str) -> Span | None:
    pattern = regex.escape(phrase.replace("’", "'"))
    edge = r"[\p{Latin}\p{Cyrillic}\p{Greek}]"
    ending = "" if phrase[-1] in "'’" else f"(?!{edge})"
    match = regex.search(f"(?i)(?<!{edge}){pattern}{ending}", text.replace("’", "'"))
    return Span(*match.span()) if match else None


def _excerpt(phrase: str, text: str) -> list[Run]:
    span = _find(phrase, text) or Span(0, 0)
    start, end = max(span.start - _AROUND, 0), span.end + _AROUND
    runs = marked(text[start:end], [Span(span.start - start, span.end - start)])
    return [*[Run("…")] * (start > 0), *runs, *[Run("…")] * (end < len(text))]
