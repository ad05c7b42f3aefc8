"""Reads what has been typed as whole candidates and the start of one more."""

from typing import NamedTuple

from enface.learn.keys import keys_of
from enface.predict.active import ActiveVocabulary
from enface.text.tokens import Token, tokenize


class Prefix(NamedTuple):
    history: tuple[str, ...]
    gap: str  # white space typed after the history
    partial: str  # what has been typed of the next candidate


def read_prefix(typed: str, active: ActiveVocabulary, closed: bool = False) -> Prefix:
    """With `closed`, the last word is known to be complete."""
    tokens = tokenize(typed, active.syntax)
    keys = active.recent.truecased(keys_of(tokens), active.source)
    ends = {token.end for token in tokens}
    history: list[str] = []
    end = 0
    for token, key in zip(tokens, keys, strict=True):
        if token.start < end:
            continue
        rest = typed[token.start :]
        whole, unfinished = "", token.end == len(typed) and _may_go_on(token)
        for text in active.invariants:
            if text[0] == rest[0]:
                unfinished |= len(text) > len(rest) and text.startswith(rest)
                if (
                    len(text) > len(whole)
                    and rest.startswith(text)
                    and token.start + len(text) in ends
                ):
                    whole = text
        if unfinished and not closed:
            return Prefix(tuple(history), typed[end : token.start], rest)
        history.append(whole or key)
        end = token.start + len(whole) if whole else token.end
    return Prefix(tuple(history), typed[end:], "")


def _may_go_on(token: Token) -> bool:
    if token.kind == "word":
        return token.text[-1] not in "'’"
    return token.kind == "number" or token.text == "*"
