"""How a file writes the characters that it cannot hold as they are."""

import re
from collections.abc import Callable
from typing import NamedTuple


class Escapes(NamedTuple):
    pattern: re.Pattern[str]  # one escape, which may still be half typed
    meaning: Callable[[str], str]  # of one escape
    encode: Callable[[str], str]

    @classmethod
    def of_one(cls, character: str, written: str) -> "Escapes":
        pattern = re.compile(re.escape(written))
        return cls(pattern, lambda _: character, lambda text: text.replace(character, written))

    def decode(self, raw: str) -> str:
        return self.pattern.sub(lambda match: self.meaning(match[0]), raw)
