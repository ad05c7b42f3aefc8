"""Pieces of a sentence that are carried into the translation unchanged."""

from collections.abc import Iterator

import regex

from enface.spans import Span
from enface.text.limits import EMBEDDED

# Every repeat that could fail is bounded, so that an opener which is never closed costs little.
PROTECTED_PATTERNS = {
    # Some text opens its quotations with a backtick; one between a space and a word closes nothing.
    "code": r"(?<!`)(?P<ticks>`{1,4})(?!`)(?>.{1,400}?(?<!`)(?P=ticks)(?!`))(?!(?<= `)\w)",
    "link": (
        r"\]\((?:[^()\s]|\([^()\s]{0,200}\)){0,2000}+(?:\s\"[^\"]{0,300}\")?\)"
        rf"|\]\({EMBEDDED}(?:\s\"[^\"]{{0,300}}\")?\)"
        r"|\]\[[^\[\]]{0,200}\]"
    ),
    "url": (
        r"<[a-z]{2,10}://[^<>\s]{1,2000}>"
        r"|\b(?:https?|ftp)://[!#-'*-;=?-Z^-z|~]{1,2000}(?<![.,;:!?*_'])"
        rf"|\b{EMBEDDED}"
        r"|\b[A-Za-z0-9._+-]{1,64}+@[A-Za-z0-9-]{1,63}(?:\.[A-Za-z0-9-]{1,63})+"
    ),
    "tag": r"</?[A-Za-z][\w:.-]{0,60}+(?:\s[^<>]{0,600})?/?>|<!--.{0,600}?-->|&#?\w{1,12};",
    "placeholder": (
        r"%(?:\d{1,2}\$|\(\w{1,60}\))?[-+#0]?(?:\d{1,3}|\*)?(?:\.(?:\d{1,3}|\*))?"
        r"(?:hh?|ll?|[zjtL])?(?:[sdiuxXofeEgGcpr@]|<PRI\w{1,12}>)"
        r"|%[1-9%](?!\d)"
        r"|\{\{[^{}]{1,200}\}\}|\$?\{[^{}\s]{0,200}\}|\{/\*[^{}]{0,200}\*/\}"
        r"|\$[A-Za-z_][A-Za-z0-9_]{1,60}|\[\^[^\[\]\s]{1,60}\]"
        r"|(?<![\w-])--[a-z][a-z0-9-]{0,60}"
    ),
}
PROTECTED = "|".join(f"(?P<{kind}>{pattern})" for kind, pattern in PROTECTED_PATTERNS.items())
_PROTECTED = regex.compile(PROTECTED)


def protected_spans(text: str) -> Iterator[Span]:
    """Inline code, link destinations, addresses, tags and format placeholders, in order."""
    return (Span(*match.span()) for match in _PROTECTED.finditer(text))
