"""Shows a sentence to the neural model as the kind of prose that it was trained on.

Code, placeholders, link destinations and words with letters that the model lacks become stand-ins,
which it copies like names. Markup that it would garble is hidden, and left to the statistical side.
"""

from collections.abc import Callable
from itertools import cycle

import regex

from enface.text.inline import COMMON, PROTECTED_KINDS, Syntax
from enface.text.tokens import tokenize

HIDDEN_MARKS = frozenset({"__", "~~", "_", "`"})
_STAND_INS = "XYZQWKJHFGBPRVNM"
_SPACES = regex.compile(r"\s+")


class Mask:
    def __init__(self, source: str, knows: Callable[[str], bool], syntax: Syntax = COMMON) -> None:
        self._syntax = syntax
        tokens = tokenize(source, syntax)
        taken = {token.text for token in tokens}
        names = cycle([name for name in _STAND_INS if name not in taken] or _STAND_INS)
        self._stand_ins: dict[str, str] = {}
        self._originals: dict[str, list[str]] = {}
        for text, kind, *_ in tokens:
            foreign = kind == "word" and not all(map(knows, text.replace("’", "'")))
            if (
                text not in self._stand_ins
                and not _is_hidden(text, kind)
                and (foreign or kind in PROTECTED_KINDS)
            ):
                name = next(names)
                self._stand_ins[text] = f"]({name})" if kind == "link" else name
                self._originals.setdefault("]" if kind == "link" else name, []).append(text)
        self.source = self.apply(source).strip()

    def apply(self, text: str) -> str:
        pieces: list[str] = []
        end = 0
        for token in tokenize(text, self._syntax):
            shown = self._stand_ins.get(token.text, "](X)" if token.kind == "link" else token.text)
            hidden = _is_hidden(token.text, token.kind) or token.text in HIDDEN_MARKS
            pieces += text[end : token.start], "" if hidden else shown
            end = token.end
        return _SPACES.sub(" ", "".join(pieces) + text[end:]).replace("’", "'").lstrip()

    def originals(self, word: str) -> list[str]:
        """What a word of the model's stands for: itself, unless it begins a stand-in."""
        return self._originals.get(word) or [word]


def _is_hidden(text: str, kind: str) -> bool:
    """The model knows a link only by its brackets."""
    return kind == "tag" or (kind == "link" and text[0] != "]")
