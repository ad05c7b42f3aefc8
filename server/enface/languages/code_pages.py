"""Which legacy code page some bytes are in, judged by the alphabets of the expected languages."""

import codecs
from collections.abc import Sequence

import regex

from enface.languages.language import get_language

_COMMON_MARKS = "\u00a0«»‘’“”„–—…€£°©®™§•×µ²½"
_LOANS = "[àáâäçèéêëíîïñóôöúûü]"  # in any Western text: crème, naïve, Müller
_LOAN_ODDITY = 0.15
_MOST_ODDITY = 0.2  # of the characters beyond ASCII; foreign names account for some


def likely_code_pages(sample: bytes, languages: Sequence[str]) -> list[str]:
    """The code pages that read best, one for each different reading; none if all read badly."""
    writing = list(map(get_language, languages))
    letters = "".join(language.alphabet or "" for language in writing)
    readings: dict[str, str] = {}
    for page in dict.fromkeys(page for language in writing for page in language.code_pages):
        try:
            readings.setdefault(codecs.getincrementaldecoder(page)().decode(sample), page)
        except UnicodeError:
            continue
    oddity = {page: _oddity(text, letters) for text, page in readings.items()}
    least = min([*oddity.values(), _MOST_ODDITY])
    return [page for page in oddity if oddity[page] == least]


def _oddity(text: str, letters: str) -> float:
    def count(pattern: str) -> int:
        return len(regex.findall(rf"(?=[^\x00-\x7f])(?:{pattern})", text))

    foreign = rf"(?i:[^{letters}{_COMMON_MARKS}])"
    misplaced = r"(?<=\p{Ll})\p{Lu}|(?<=[A-Za-z])[^\p{Latin}’–—…\u00a0·](?=[a-z])"
    # The wrong page often swaps small letters for capitals, so capitals settle a tie.
    slight = count(r"\p{Lu}")
    borrowed = count(rf"(?!{misplaced})(?={foreign})(?:(?<=[A-Za-z]){_LOANS}|{_LOANS}(?=[a-z]))")
    odd = count(f"{foreign}|{misplaced}") - borrowed
    return (odd + 0.1 * slight + _LOAN_ODDITY * borrowed) / max(count("."), 1)
