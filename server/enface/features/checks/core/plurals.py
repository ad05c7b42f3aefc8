"""`plural`: an ICU choice that lacks a category of the language, or has an empty one."""

from collections.abc import Iterator, Mapping
from functools import cache

from enface.features.checks.core.bitext import Bitext, finding, quoted
from enface.features.checks.core.format_strings import branches, placeholders
from enface.languages.numbers import locale_of
from enface.text.edits import Finding

_COUNTS = range(200)  # a category for millions or fractions alone is seldom written


def check(bitext: Bitext) -> Iterator[Finding]:
    for link in bitext.having("translated") if bitext.is_catalogue else ():
        if "plural" not in link.target.text:
            continue
        old, new = (
            [one for one in placeholders(side.text, link.flags) if one.kind == "plural"]
            for side in (link.source, link.target)
        )
        # A choice may stand for an ending, which some counts do without.
        may_be_empty = any(not text for one in old for text in branches(one).values())
        for choice in new:
            texts = branches(choice)
            empty = [name for name, text in texts.items() if not text.strip()]
            if empty and not may_be_empty:
                message = f"The branch {quoted(empty[0])} is empty."
                yield finding("plural-empty", "error", link, message, target=choice.span)
            elif lacking := _lacking(texts, bitext.target_language):
                message = f"This language also needs {' and '.join(map(quoted, lacking))}."
                yield finding(
                    "plural-category",
                    "warning",
                    link,
                    message,
                    target=choice.span,
                    pattern=f"a plural lacks {', '.join(lacking)}",
                )


def _lacking(texts: Mapping[str, str], language: str) -> list[str]:
    needed = (name for count, name in _categories(language).items() if f"={count}" not in texts)
    return [name for name in dict.fromkeys(needed) if name not in texts]


@cache
def _categories(language: str) -> dict[int, str]:
    locale = locale_of(language)
    return {count: locale.plural_form(count) for count in _COUNTS[1:]} if locale else {}
