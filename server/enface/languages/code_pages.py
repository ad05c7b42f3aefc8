"""Which legacy code page some bytes are in, judged by the alphabets of the expected languages."""

import codecs
from collections.abc import Sequence

import regex

from enface.languages.tags import primary, script

_WESTERN = ("cp1252", "iso8859-15", "mac-roman", "cp850")
_CENTRAL = ("cp1250", "iso8859-2", "cp852")
_BALTIC = ("cp1257", "iso8859-13")
_CYRILLIC = ("cp1251", "koi8-u", "cp866", "iso8859-5")
_CJK_MARKS = r"\u3000-\u303f\uff01-\uff5e・"

# For each language, its code pages and the letters beyond ASCII that it writes.
_WRITING: dict[str, tuple[tuple[str, ...], str]] = {
    "en": (_WESTERN, "é"),
    "fr": (_WESTERN, "àâæçéèêëîïôœùûüÿ"),
    "de": (_WESTERN, "äöüßé"),
    "es": (_WESTERN, "áéíñóúüºª¿¡"),
    "gl": (_WESTERN, "áéíñóúüºª¿¡"),
    "pt": (_WESTERN, "áàâãçéêíóôõúüºª"),
    "it": (_WESTERN, "àèéìòóù"),
    "ca": (_WESTERN, "àçèéíïòóúü·"),
    "nl": (_WESTERN, "áéèëíïóöü"),
    "sv": (_WESTERN, "åäöé"),
    "fi": (_WESTERN, "åäöšž"),
    "da": (_WESTERN, "æøåé"),
    "nb": (_WESTERN, "æøåé"),
    "nn": (_WESTERN, "æøåéò"),
    "is": (_WESTERN, "áðéíóúýþæö"),
    "pl": (_CENTRAL, "ąćęłńóśźż"),
    "cs": (_CENTRAL, "áčďéěíňóřšťúůýž"),
    "sk": (_CENTRAL, "áäčďéíĺľňóôŕšťúýž"),
    "hu": (_CENTRAL, "áéíóöőúüű"),
    "ro": (_CENTRAL, "ăâîşţ"),
    "hr": (_CENTRAL, "čćđšž"),
    "sl": (_CENTRAL, "čšž"),
    "et": (_BALTIC, "äöõüšž"),
    "lv": (_BALTIC, "āčēģīķļņšūž"),
    "lt": (_BALTIC, "ąčęėįšųūž"),
    "tr": (("cp1254",), "çğıİöşüâîû"),
    "ru": (_CYRILLIC, "а-яё№"),
    "uk": (_CYRILLIC, "а-яґєії№"),
    "be": (_CYRILLIC, "а-яёіў№"),
    "bg": (_CYRILLIC, "а-я№"),
    "el": (("cp1253", "iso8859-7"), r"\p{Greek}"),
    "he": (("cp1255",), r"\p{Hebrew}"),
    "ar": (("cp1256", "iso8859-6"), r"\u0600-\u06ff"),
    "th": (("cp874",), r"\p{Thai}"),
    "ja": (("cp932", "euc-jp"), rf"\p{{Han}}\u3040-\u30ff{_CJK_MARKS}"),
    "ko": (("cp949",), rf"\p{{Hangul}}{_CJK_MARKS}"),
    "zh": (("gb18030",), rf"\p{{Han}}{_CJK_MARKS}"),
    "zh-Hant": (("cp950",), rf"\p{{Han}}{_CJK_MARKS}"),
}
_COMMON_MARKS = "\u00a0«»‘’“”„–—…€£°©®™§•×µ²½"
_LOANS = "[àáâäçèéêëíîïñóôöúûü]"  # in any Western text: crème, naïve, Müller
_LOAN_ODDITY = 0.15
_MOST_ODDITY = 0.2  # of the characters beyond ASCII; foreign names account for some


def likely_code_pages(sample: bytes, languages: Sequence[str]) -> list[str]:
    """The code pages that read best, one for each different reading; none if all read badly."""
    keys = ("zh-Hant" if script(tag) == "Hant" else primary(tag) for tag in languages)
    writing = [_WRITING[key] for key in keys if key in _WRITING]
    letters = "".join(alphabet for _, alphabet in writing)
    readings: dict[str, str] = {}
    for page in dict.fromkeys(page for pages, _ in writing for page in pages):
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
