"""Every check."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from enface.features.checks.core import (
    addresses,
    anchors,
    containers,
    emphasis,
    identifiers,
    inline_code,
    numbers,
    omissions,
    placeholders,
    plurals,
    punctuation,
    repetitions,
    roles,
    tables,
    tags,
    terminology,
    terms,
    untranslated,
)
from enface.features.checks.core.bitext import Bitext
from enface.features.checks.core.rejoining import rejoined
from enface.features.checks.core.sections import Check, SoundSections
from enface.text.edits import Finding

# These see only the sections that are new or had a fault, and report at text that is translated.
_OF_SECTIONS: Sequence[Check] = (
    numbers.check,
    placeholders.check,
    identifiers.check,
    tags.check,
    roles.check,
    plurals.check,
    punctuation.check,
    emphasis.check,
    terms.check,
)
_OF_THE_WHOLE: Sequence[Check] = (
    inline_code.check,
    addresses.check,
    anchors.check,
    containers.check,
    tables.check,
    untranslated.check,
    omissions.check,
    repetitions.check,
    terminology.check,
)


def findings(bitext: Bitext, sound: SoundSections | None = None) -> Iterator[Finding]:
    """With the `sound` of the document's last review, they are the same but come sooner."""
    bitext = replace(bitext, links=rejoined(bitext.links))
    yield from (sound or SoundSections()).findings(bitext, _OF_SECTIONS)
    for check in _OF_THE_WHOLE:
        yield from {(one.span, one.message): one for one in check(bitext)}.values()
