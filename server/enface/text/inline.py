"""Inline syntax: what is markup within a sentence. It is a value, since it crosses formats."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import regex

from enface.spans import Span
from enface.text.limits import EMBEDDED

# Pieces of these kinds are carried into the translation unchanged. Prose can stand inside markup,
# as a link's label does: a `tag` opens or closes it, and a `link` closes it with an address.
PROTECTED_KINDS = frozenset({"code", "link", "url", "tag", "placeholder"})
_OPENERS = r"""[{}"':`<$]"""


@dataclass(frozen=True, eq=False, repr=False)
class Syntax:
    """Its patterns are for the `regex` module. It never changes, so it can be a key of a cache."""

    name: str  # units of the memory keep it, so a released name stays
    pieces: Sequence[tuple[str, str]]  # a kind and its pattern; at one place, the first is taken
    signs: str  # a pattern that is quick to look for, and is found in every piece
    marks: str  # those of several characters, each of which is one token
    enclosing: str  # markup around prose, in which a stop ends no sentence
    closers: str  # markup that belongs to the stop before it
    styled: bool = False  # whether `*`, `_`, backticks and [labels] are known to be markup
    technical: bool = False  # whether `--word` and `a.bC` are names; plain prose has such dashes
    # Pieces that begin with one of _OPENERS and hold a sign. They go first, and slow no word.
    marked: Sequence[tuple[str, str]] = ()

    def __repr__(self) -> str:
        return f"Syntax({self.name!r})"

    def extended(self, name: str, signs: str, *pieces: tuple[str, str]) -> Self:
        """With further pieces, which go first."""
        all_signs = f"{signs}|{self.signs}"
        return replace(self, name=name, signs=all_signs, pieces=(*pieces, *self.pieces))

    def pattern_of(self, *kinds: str) -> str:
        return "|".join(pattern for kind, pattern in (*self.marked, *self.pieces) if kind in kinds)

    @cached_property
    def protected(self) -> regex.Pattern[str]:
        """Any piece. The `lastgroup` of a match is its kind."""
        marked, others = (
            "|".join(f"(?P<{kind}>{pattern})" for kind, pattern in pieces)
            for pieces in (self.marked, self.pieces)
        )
        if tuple(self.pieces) == tuple(_COMMON_PIECES.items()):
            others = f"(?={_COMMON_START})(?:{others})"
        return regex.compile(f"(?={_OPENERS})(?:{marked})|{others}" if marked else others)

    @cached_property
    def _signs(self) -> regex.Pattern[str]:
        return regex.compile(self.signs)

    def matches(self, text: str) -> Iterable[regex.Match[str]]:
        """Of the pieces, in order."""
        return self.protected.finditer(text) if self._signs.search(text) else ()

    def spans(self, text: str) -> Iterator[Span]:
        return (Span(*match.span()) for match in self.matches(text))

    def replaced(self, text: str, filler: str = " ") -> str:
        """With the filler in the place of each piece."""
        return self.protected.sub(filler, text) if self._signs.search(text) else text


def blanked_out(text: str, spans: Iterable[Span], filler: str = " ") -> str:
    """With the filler for each character of the spans, which come in the order of their starts."""
    pieces, done = [], 0
    for start, end in spans:
        if end > done:
            pieces += [text[done:start], filler * (end - max(start, done))]
            done = end
    return "".join(pieces) + text[done:]


# Every repeat that could fail is bounded, so that an opener which is never closed costs little.
_COMMON_PIECES = {
    # Some text opens its quotations with a backtick; one between a space and a word closes nothing.
    "code": r"(?<!`)(?P<ticks>`{1,4})(?!`)(?>.{1,400}?(?<!`)(?P=ticks)(?!`))(?!(?<= `)\w)",
    "link": (
        r"\]\((?:[^()\s]|\([^()\s]{0,200}\)){0,2000}+(?:\s\"[^\"]{0,300}\")?\)"
        rf"|\]\({EMBEDDED}(?:\s\"[^\"]{{0,300}}\")?\)"
        r"|\]\[[^\[\]]{0,200}\]"
    ),
    "url": (
        r"<[a-z]{2,10}://[^<>\s]{1,2000}>"
        r"|(?<![A-Za-z\d_])(?:https?|ftp)://[!#-'*-;=?-Z^-z|~]{1,2000}(?<![.,;:!?*_'])"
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
# One look at the start of a piece is quicker than trying each kind.
_COMMON_START = r"[`\]<&%{$\[-]|https?:|ftp:|data:|\b[A-Za-z0-9._+-]{1,64}+@"

# What text of any origin may hold: for a TMX file, a glossary or a query, nothing says more.
COMMON = Syntax(
    "common",
    tuple(_COMMON_PIECES.items()),
    signs=r"[`\]<&%{$@]|--|://|;base64,",
    marks=r"\*\*|__|~~|!\[",
    enclosing=(
        r"\[[^\[\]]{1,300}+\](?=[(\[])"
        r"|\*\*(?=\S)(?:[^*]|\*(?!\*)){1,300}+(?<=\S)\*\*"
        r"|(?<![\w*])\*(?=[^\s*])[^*]{1,200}+(?<=\S)\*(?![\w*])"
        r"|(?<!\w)_(?=[^\s_])[^_]{1,200}+(?<=\S)_(?!\w)"
        r"|<(?P<inline>em|strong|span|small|mark|cite|code|kbd|[abiqu])(?:\s[^<>]{0,600}+)?>"
        r"[^<]{1,300}+</(?P=inline)>"
        r"|\{[{%][^{}]{1,900}+\}\}?|:`[^`]{1,800}+`"
    ),
    closers=r"</\w{1,20}>|\[\^[^\[\]\s]{1,60}\]",
)
