"""The commit of the source that a translation names in its front matter."""

import re
from typing import NamedTuple

from enface.spans import Span

_FRONT_MATTER = re.compile(r"\ufeff?(---|\+\+\+)[ \t]*\r?\n(.*?)^\1", re.DOTALL | re.MULTILINE)
# MDN's `sourceCommit` under `l10n`, OpenTelemetry's `default_lang_commit`, and others like them.
_STAMP = re.compile(
    r"""(?:^[ \t]*|[{,][ \t]*)(?:\w+\.)?
    (?:source|src|original|upstream|english|en|base|default[_-]?lang|translat(?:ion|ed)|l10n|i18n)
    (?:[_-]?(?:from|of|source))?[_-]?(?:commit(?:[_-]?(?:hash|sha|id))?|revision|rev)
    [ \t]*[:=][ \t]*["']?(?P<commit>[^\s"',}\#]+)""",
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)


class Stamp(NamedTuple):
    commit: str  # as it is written, which may be no commit's name
    span: Span


def stamp_of(text: str) -> Stamp | None:
    front = _FRONT_MATTER.match(text)
    found = front and _STAMP.search(text, *front.span(2))
    return Stamp(found["commit"], Span(*found.span("commit"))) if found else None
