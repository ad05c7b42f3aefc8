"""The rest of a sentence in one go, for those who would rather post-edit."""

from enface.predict.policy import Policy, begins

_RIVALS = 5
_LOOP = 3  # so many words in a row are not written twice


def draft(policy: Policy, typed: str, following: str) -> tuple[str, bool]:
    """The likeliest word after word, and whether that reached the end of the translation."""
    words: list[str] = []
    runs: set[tuple[str, ...]] = set()
    for _ in range(2 * len(policy.predictor.active.tokens) + 8):
        options = policy.fitting(typed + "".join(words), following, closed=bool(words))
        fresh = (
            o
            for o in options[:_RIVALS]
            if (*words[1 - _LOOP :], o.text) not in runs or o.probability > 0.7
        )
        option = next(fresh, None)
        if option is None or option.ends:
            return "".join(words), option is not None
        if begins(option.text, following):
            gap = " " if option.text[0] == " " and not following[0].isspace() else ""
            return "".join(words) + gap, False
        words.append(option.text)
        runs.add(tuple(words[-_LOOP:]))
    return "".join(words), False
