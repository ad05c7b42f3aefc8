"""Words whose full stop does not end a sentence.

A stop before a small letter never ends one, so only abbreviations that can stand before a capital
or a digit are listed. Those that often close a sentence, such as "etc.", are left out.
"""

from functools import cache
from typing import NamedTuple

_BEFORE_ANYTHING = {
    "": "Mr Mrs Ms Dr Prof St Jr vs cf Cf e.g i.e",
    "ca": "Sr Sra Srs Dra ex",
    "cs": "např tzv tj resp Ing Mgr MUDr JUDr doc prof sv mj",
    "da": "hr fru f.eks bl.a dvs jf pga",
    "de": "Hr Hrn Fr bzw bspw vgl Vgl ggf evtl inkl exkl zzgl sog ca engl dt lat Dipl Ing geb gem "
    "Mio Mrd Mill Std insb einschl ehem allg bzgl",
    "en": "Messrs Rev Gen Gov Sen Rep Lt Col Capt Sgt Maj Adm Hon Mt Ft Pres approx viz incl esp",
    "es": "Sr Sra Srta Sres Dra Dña Ud Uds Vd Vds Lic Ing Av Avda ej aprox EE Excmo Sto Sta",
    "fi": "esim ns mm ks vrt prof",
    "fr": "MM Mme Mmes Mlle Me Mgr Pr Ste ex env av apr bd resp c.-à-d",
    "it": "Sig Sigg sig Dott dott prof Avv avv Ing On on es cfr",
    "nb": "hr f.eks bl.a dvs jf pga",
    "nl": "dhr Dhr mevr Mevr mw dr drs mr ir ing prof bijv bv zgn resp incl excl ca",
    "pl": "np tzw tj m.in prof dr inż mgr ul św tzn ok zob",
    "pt": "Sr Sra Srs Dra Profa Eng Exmo Exma Av ex aprox",
    "ru": "г ул им проф акад см напр св т.е т.к т.н",
    "sv": "t.ex bl.a dvs jfr s.k",
    "tr": "Doç Sn örn bkz Av",
    "uk": "м вул ім проф див напр св",
}
_BEFORE_NUMBERS = (
    "No no Nos Nr nr Art art Abs Abb Tab Kap Bd Ziff Fig fig Vol vol Ch ch Chap chap Sec sec pp "
    "pág págs núm para par al éd ed ver Ver tel Tel tél ca max min str стр рис гл ст op Op "
    "Jan Feb Mar Apr Jun Jul Aug Sep Sept Oct Okt Nov Dec Dez janv févr juil sept oct nov déc"
)
_ORDINALS_WITH_A_STOP = "bs cs da de et fi hr hu is lv nb nn no pl sk sl sr tr"


class Abbreviations(NamedTuple):
    before_anything: frozenset[str]
    before_numbers: frozenset[str]
    ordinals: bool  # "3." means "third"


@cache
def abbreviations(language: str) -> Abbreviations:
    """The abbreviations of a BCP 47 language; the international ones where it is unknown."""
    primary = language.replace("_", "-").partition("-")[0].lower()
    own = _BEFORE_ANYTHING.get("nb" if primary in ("no", "nn") else primary, "")
    return Abbreviations(
        frozenset(f"{_BEFORE_ANYTHING['']} {own}".split()),
        frozenset(_BEFORE_NUMBERS.split()),
        primary in _ORDINALS_WITH_A_STOP.split(),
    )
