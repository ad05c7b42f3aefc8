"""Keeps a document's markup from being taken for words."""

import re
from dataclasses import replace

from enface.features.keylog.core.contrast import Wording
from enface.features.keylog.core.events import Change, Log
from enface.features.keylog.core.replay import changed
from enface.formats.table import format_of
from enface.text.inline import PROTECTED_KINDS
from enface.text.tokens import tokenize

_ESCAPE = re.compile(r"(?<=\\)[nt]")
_MASKS = {"n": "\ue000", "t": "\ue001"}  # of private use, so no letters
_UNMASKED = str.maketrans({mask: letter for letter, mask in _MASKS.items()})


def with_masked_escapes(log: Log) -> Log:
    """In a catalogue the `n` of `\\n` is no part of the next word. Every place stays as it is."""
    format = format_of(log.document, lambda: log.start_text)
    if format.pairing == "aligned" or format.escapes.decode("\\n") != "\n":
        return log
    text = start_text = _masked(log.start_text)
    events = list(log.events)
    for index, event in enumerate(events):
        if isinstance(event, Change):
            start, lead = event.start, text[max(event.start - 1, 0) : event.start]
            inserted = _masked(lead + event.inserted)[len(lead) :]
            removed = text[start : start + len(event.removed)]
            events[index] = change = replace(event, removed=removed, inserted=inserted)
            text = changed(text, change)
    return replace(log, events=events, start_text=start_text)


def unmasked(text: str) -> str:
    return text.translate(_UNMASKED)


def is_markup(wording: Wording) -> bool:
    """Whether all its words lie in inline code, addresses, tags or placeholders."""
    text, span = wording.excerpt.text, wording.span
    start = text.rfind("\n", 0, span.start) + 1
    line = text[start : span.end] + text[span.end :].partition("\n")[0]
    if not wording.places or not re.search(r"[`<%{$&@/]", line):
        return False
    pieces = [token for token in tokenize(line) if token.kind in PROTECTED_KINDS]
    return all(
        any(piece.start <= word.start - start < piece.end for piece in pieces)
        for word in wording.places
    )


def _masked(text: str) -> str:
    return _ESCAPE.sub(lambda found: _MASKS[found[0]], text)
