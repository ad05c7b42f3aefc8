"""Shows a sentence to the neural model as the plain prose that it was trained on.

Markup is hidden, and the statistical side puts it back. Code, placeholders and words with letters
that the model lacks become stand-ins, which it copies like names.
"""

from collections.abc import Callable
from itertools import cycle

import regex

from enface.text.tokens import PROTECTED_KINDS, Token, tokenize

_STAND_INS = "XYZQWKJHFGBPRVNM"
MARKUP = frozenset({"**", "__", "~~", "*", "_", "[", "![", "]", "`"})
_SPACES = regex.compile(r"\s+")


def is_hidden(token: Token) -> bool:
    return token.kind in ("link", "tag") or token.text in MARKUP


class Mask:
    def __init__(self, source: str, knows: Callable[[str], bool]) -> None:
        tokens = tokenize(source)
        taken = {token.text for token in tokens}
        names = cycle([name for name in _STAND_INS if name not in taken] or _STAND_INS)
        self._stand_ins: dict[str, str] = {}
        for token in tokens:
            foreign = token.kind == "word" and not all(map(knows, token.text.replace("’", "'")))
            if (foreign or token.kind in PROTECTED_KINDS) and not is_hidden(token):
                self._stand_ins[token.text] = self._stand_ins.get(token.text) or next(names)
        self._originals: dict[str, list[str]] = {}
        for text, name in self._stand_ins.items():
            self._originals.setdefault(name, []).append(text)
        self.source = self.apply(source).strip()

    def apply(self, text: str) -> str:
        pieces: list[str] = []
        end = 0
        for token in tokenize(text):
            shown = "" if is_hidden(token) else self._stand_ins.get(token.text, token.text)
            pieces += text[end : token.start], shown
            end = token.end
        return _SPACES.sub(" ", "".join(pieces) + text[end:]).replace("’", "'").lstrip()

    def originals(self, word: str) -> list[str]:
        """What a word of the model's stands for: itself, unless it is a stand-in."""
        return self._originals.get(word) or [word]
