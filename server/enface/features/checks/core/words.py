"""The words of a sentence's prose, and the little that the checks know of each language's."""

import sys
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

import regex

from enface.features.checks.core.bitext import REMEMBERED, prose
from enface.languages.tags import primary
from enface.spans import Span

_WORD = regex.compile(
    r"[\p{Latin}\p{Cyrillic}\p{Greek}][\p{Latin}\p{Cyrillic}\p{Greek}\p{M}]*+"
    r"|[\p{Katakana}ー]++|\p{Han}++|\p{Hiragana}++|(?:(?!\p{Latin})[\p{L}\p{M}])++"
)
_IN_A_NAME = regex.compile(r"[\w$@][-._/=]\w|\\\w|\w\(|\]\w|[a-z][A-Z]|=\"")
_CHUNK = regex.compile(r"\S+")
_CITATION = regex.compile(
    r"\"[^\"]{1,300}\"|[“„«»「『][^“”„«»「」『』]{1,300}[”“»«」』]|(?<!\w)['‘][^'‘’]{1,300}['’](?!\w)"
    r"|\([^()]{1,300}\)|（[^（）]{1,300}）|\[[^\[\]]{1,300}|(?<![\w*_])([*_])[^*_]{1,300}\1(?![*_])"
)
_TAGGED_LINK = regex.compile(r"<(a|[a-z]?\d\d?)(?:\s[^<>]{0,600})?>[^<>]{1,300}</\1>")
# These tables are model-written.
_DETERMINERS = {
    "en": "the a an this these those each every any no your our its their his her my another",
    "fr": "le la les l un une des du au aux ce cet cette ces chaque aucun aucune votre vos notre "
    "nos son sa ses leur leurs mon ma mes",
    "de": "der die das den dem des ein eine einen einem einer eines im am zum zur vom beim ins "
    "dieser diese dieses diesen diesem jede jeder jedes jeden jedem kein keine keinen ihr ihre "
    "ihren ihrem ihrer dein deine deinen deinem deiner sein seine seinen unser unsere unserem",
    "es": "el la los las un una unos unas del al este esta estos estas ese esa cada su sus tu tus",
    "it": "il lo la i gli le l un uno una del dello della dei degli delle dell al alla nel nella "
    "questo questa ogni",
    "pt": "o a os as um uma do da dos das no na nos nas ao este esta esse essa cada seu sua",
    "nl": "de het een deze dit die dat elke elk geen je uw zijn haar onze ons hun",
}
_OTHER_FUNCTION_WORDS = {
    "en": "and or but if when while because that which who what where how of to in on at by for "
    "from with without into about as than then not only also is are was were be been being has "
    "have had do does did can cannot could will would should must may might it you we they he she "
    "i them us there here all some more most very so such before after please other "
    "both first instead",
    "fr": "de d et ou mais si quand lorsque que qu qui dont où à en dans sur sous par pour avec "
    "comme ne n pas plus est sont était être été a ont avoir peut peuvent doit il elle ils elles "
    "on nous vous je j se s c y lui cela ceci tout tous toute toutes très aussi avant après entre "
    "même autre celui celle dernier dernière chose bien sans",
    "de": "und oder aber wenn weil dass als wie in an auf aus bei mit nach von vor zu für über "
    "unter ohne um durch nicht nur auch ist sind war waren wird werden wurde hat haben kann können "
    "muss es er sie wir ich du man sich alle sehr noch dann",
    "es": "y o pero si cuando que qué de a en con sin por para sobre como no es son está están ser "
    "ha han puede debe se lo le nos más muy también todo todos",
    "it": "e o ma se quando che di a da in con su per senza come non è sono essere ha hanno può "
    "deve si ci più molto anche tutto tutti",
    "pt": "e ou mas se quando que de em com sem por para sobre como não é são está ser tem pode "
    "deve você mais muito também todo todos",
    "nl": "en of maar als wanneer omdat van in op aan bij met voor naar uit om te door niet ook is "
    "was wordt worden heeft hebben kan moet ik we u hij ze er alle",
    "ru": "и или но если когда что как в на с по для из от к о у не это вы мы он она они быть",
}
_PRONOUNS = {  # those that agree with a noun
    "fr": "il elle ils elles",
    "de": "er sie es ihn ihm",
    "es": "él ella ellos ellas lo",
    "nl": "hij ze zij hem",
}


class Word(NamedTuple):
    key: str  # in small letters
    span: Span


def words(text: str) -> list[Word]:
    return [Word(_key(match[0]), Span(*match.span())) for match in _WORD.finditer(prose(text))]


@lru_cache(maxsize=REMEMBERED)
def keys(text: str) -> list[str]:
    """Those of `words`, but quicker."""
    return list(map(sys.intern, _WORD.findall(_key(prose(text)))))


def without_names(text: str) -> str:
    """Blanks out what is spelt as files, functions and options are."""
    return _CHUNK.sub(lambda m: " " * len(m[0]) if _IN_A_NAME.search(m[0]) else m[0], text)


def own_prose(text: str) -> str:
    """Without markup, names, links' titles, and what is in quotation marks, brackets or italics."""
    untitled = prose(_TAGGED_LINK.sub(_blank, text))
    return without_names(_CITATION.sub(_blank, untitled))


def _blank(match: regex.Match[str]) -> str:
    return " " * len(match[0])


def _key(text: str) -> str:
    return unicodedata.normalize("NFC", text.lower())


@cache
def determiners(language: str) -> frozenset[str]:
    return frozenset(_DETERMINERS.get(primary(language), "").split())


@cache
def noun_leads(language: str) -> frozenset[str]:
    """The words after which a noun is likely."""
    return determiners(language) | (
        {"de", "d"} if primary(language) in ("fr", "es", "pt") else set()
    )


@cache
def agreeing_words(language: str) -> frozenset[str]:
    return determiners(language) | set(_PRONOUNS.get(primary(language), "").split())


@cache
def function_words(language: str) -> frozenset[str]:
    return determiners(language) | set(_OTHER_FUNCTION_WORDS.get(primary(language), "").split())
