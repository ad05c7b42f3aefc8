"""Language tags: their spelling, their names, and which may stand for which."""

import re
from functools import cache

UNDETERMINED = "und"

_TAG = re.compile(r"[A-Za-z]{2,3}(?:[-_@][A-Za-z0-9]{1,8}){0,6}")
_SCRIPT_MODIFIERS = {"latin": "Latn", "cyrillic": "Cyrl"}  # gettext writes sr@latin
_SYNONYMS = {"iw": "he", "in": "id", "no": "nb", "tl": "fil"}
# Most three-letter codes are also ordinary folder names (doc, bin, new), so few are trusted.
_LONG_CODES = frozenset({"ast", "ckb", "fil", "kab", "yue"})


def normalize_tag(spelling: str) -> str | None:
    """`pt_br` as BCP 47 writes it, `pt-BR`; None if it has not the form of a tag."""
    if not _TAG.fullmatch(spelling):
        return None
    language, *subtags = re.split("[-_@]", spelling.lower())
    cased = {2: str.upper, 4: str.title}
    subtags = [_SCRIPT_MODIFIERS.get(s) or cased.get(len(s), str)(s) for s in subtags]
    return "-".join([language, *subtags])


def primary(tag: str) -> str:
    """The language without its script or region."""
    language = tag.partition("-")[0]
    if len(language) == 3 and language != UNDETERMINED:
        language = _short_codes().get(language, language)
    return _SYNONYMS.get(language, language)


@cache
def _short_codes() -> dict[str, str]:
    """Some tools write the codes of ISO 639-2, such as `fra` and `ger`."""
    from babel.core import get_global

    return {
        long: short for long, short in get_global("language_aliases").items() if len(short) == 2
    }


def known_tag(word: str) -> str | None:
    """The tag that a folder name or a column heading spells, if it is that of a real language."""
    tag = normalize_tag(word)
    if tag is None:
        return None
    from babel import localedata

    language, *subtags = tag.split("-")
    if len(language) == 3 and language not in _LONG_CODES:
        return None
    if not localedata.exists(language) or len(subtags) > 2:
        return None
    is_subtag = re.compile(r"[A-Z]{2}|\d{3}|Han[st]|Latn|Cyrl|Arab").fullmatch
    return tag if all(map(is_subtag, subtags)) else None


def script(tag: str) -> str:
    """The script that the tag names, or that its region implies for Chinese; else empty."""
    language, *subtags = tag.split("-")
    named = next((subtag for subtag in subtags if len(subtag) == 4), "")
    if named or language != "zh" or not subtags:
        return named
    return "Hant" if {"TW", "HK", "MO"} & set(subtags) else "Hans"


def closeness(found: str, wanted: str) -> int:
    """3 for the same tag, 2 for `fr` and `fr-CA`, 1 for `fr-FR` and `fr-CA`, else 0."""
    if found == wanted:
        return 3
    if primary(found) != primary(wanted) or len({script(found), script(wanted)} - {""}) > 1:
        return 0
    return 2 if f"{found}-".startswith(f"{wanted}-") or wanted.startswith(f"{found}-") else 1


def tag_named(name: str, readers: tuple[str, ...]) -> str | None:
    """The language called so in English, or in one of the languages of `readers`."""
    for reader in ("en", *readers):
        if tag := _tags_by_name(primary(reader)).get(name.casefold()):
            return tag
    return None


@cache
def _tags_by_name(reader: str) -> dict[str, str]:
    from babel import Locale, localedata

    if not localedata.exists(reader):
        return {}
    names = Locale(reader).languages.items()
    return {name.casefold(): tag for code, name in names if (tag := normalize_tag(code))}
