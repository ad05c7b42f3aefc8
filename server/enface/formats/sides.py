"""Which of the languages in a file stand for the project's two."""

from collections.abc import Iterable
from typing import TypeVar

from enface.errors import EnfaceError
from enface.languages.tags import closeness, normalize_tag

Variant = TypeVar("Variant")

NOT_IN_BOTH = "not in both languages"

_MOST_LANGUAGES = 50


class Sides:
    """Follows one file, to refuse it at the end if no unit had both languages."""

    def __init__(self, name: str, languages: tuple[str, str]) -> None:
        self._name, self._languages = name, languages
        self._found: dict[str, tuple[int, int]] = {}  # each spelling, and how close to each side
        self._matched = False

    def pick(
        self, variants: Iterable[tuple[str, Variant]]
    ) -> tuple[list[Variant], list[Variant]] | None:
        """Of variants with their languages, those closest to the source and to the target."""
        scored = [(self._closeness(spelling), variant) for spelling, variant in variants]
        sides = []
        for side in (0, 1):
            best = max([1, *(scores[side] for scores, _ in scored)])
            sides.append([variant for scores, variant in scored if scores[side] == best])
        if not all(sides):
            return None
        self._matched = True
        return sides[0], sides[1]

    def require_both(self) -> None:
        if self._found and not self._matched:
            found = ", ".join(sorted({normalize_tag(t) or t or "(none)" for t in self._found}))
            raise EnfaceError(
                f"{self._name}: no unit has both {' and '.join(self._languages)}, the project's "
                f"languages. The file's languages are {found}."
            )

    def _closeness(self, spelling: str) -> tuple[int, int]:
        scores = self._found.get(spelling)
        if scores is None:
            tag = normalize_tag(spelling) or ""
            source, target = (closeness(tag, wanted) for wanted in self._languages)
            # From en-US to en-GB, a variant serves only the side that it is closer to.
            scores = (source * (source > target), target * (target > source))
            if len(self._found) < _MOST_LANGUAGES:
                self._found[spelling] = scores
        return scores
