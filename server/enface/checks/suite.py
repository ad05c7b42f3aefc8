"""Every check."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from enface.checks import (
    addresses,
    anchors,
    emphasis,
    inline_code,
    numbers,
    omissions,
    placeholders,
    repetitions,
    tags,
    terminology,
    terms,
    untranslated,
)
from enface.checks.bitext import Bitext
from enface.text.edits import Finding

_CHECKS: Sequence[Callable[[Bitext], Iterable[Finding]]] = (
    numbers.check,
    placeholders.check,
    inline_code.check,
    addresses.check,
    anchors.check,
    tags.check,
    emphasis.check,
    terms.check,
    untranslated.check,
    omissions.check,
    repetitions.check,
    terminology.check,
)


def findings(bitext: Bitext) -> Iterator[Finding]:
    for check in _CHECKS:
        yield from check(bitext)
