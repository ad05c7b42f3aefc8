"""What the writer chose over the best translation, and when that applies again."""

from collections.abc import Sequence
from typing import NamedTuple

from enface.features.fragments.core.gap import GapInContext
from enface.features.fragments.core.language import Usage
from enface.learn.bitext import Keys


class Choice(NamedTuple):
    words: Keys  # of the fragment
    keys: Keys  # of its translation
    before: str  # the keys next to it
    after: str

    @classmethod
    def made(cls, setting: GapInContext, keys: Keys) -> "Choice":
        return cls(setting.words, keys, setting.before[-1], "".join(setting.after[:1]))


def gist(keys: Keys, usage: Usage) -> frozenset[str]:
    """What a translation keeps when it is made to agree with another sentence."""
    return frozenset(usage.stem(key) for key in keys if usage.language.is_content(key))


def favoured(
    choices: Sequence[Choice], setting: GapInContext, ranked: Sequence[Keys], usage: Usage
) -> Keys | None:
    """Among the `ranked` translations. `choices` are those for this fragment, the newest last.

    Between the same two words a choice stands as it is. Elsewhere its words stand, in the form
    that fits best; a mere choice of form, such as of an article, says nothing there.
    """
    for choice in reversed(choices):
        if choice == Choice.made(setting, choice.keys) and choice.keys in ranked:
            return choice.keys
    if choices and (wanted := gist(choices[-1].keys, usage)):
        return next((keys for keys in ranked if gist(keys, usage) == wanted), None)
    return None
