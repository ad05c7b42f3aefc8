"""Tells the language of a sample of prose, or says that it cannot."""

from collections import Counter

import regex

from enface.languages.tags import primary

_COMMON_WORDS = {
    "en": "the and of to is that with for you are this it be not can have from will your which",
    "fr": "le la les des et est une un du de que pour dans vous pas sur qui avec ce sont au il",
    "de": "der die das und ist nicht ein eine mit sie zu den von für auf wird werden im sich dem",
    "es": "el la los las de que y es una un en para con por se del no como su al puede más está",
    "pt": "o a os as de que e é uma um em para com por se do da não você no na dos são mais",
    "it": "il la le di che e è una un per con non si del della sono gli nel alla come può più",
    "ca": "el la els les de que i és una un per amb no del als aquest aquesta més són dels",
    "ro": "și de în este un o cu pentru nu care la pe să se din sunt mai sau acest poate",
    "nl": "de het een en van is dat niet met voor op je zijn te wordt worden deze ook naar kan",
    "sv": "och att är det en ett som för med inte på av den till kan du har om från eller",
    "da": "og at er det en et som for med ikke på af den til kan du har hvis fra blev nogle",
    "nb": "og å er det en et som for med ikke på av den til kan du har hvis fra ble noen",
    "fi": "ja on ei että se kun tai voit ovat joka myös jos tämä kanssa mutta sen ole kuin",
    "pl": "i w na nie się z jest do że to jak dla lub są przez od może oraz aby tego",
    "cs": "a je se na v že pro není s to jako nebo jsou při které který také může být ve",
    "sk": "a je sa na v že pre nie s to ako alebo sú pri ktoré ktorý tiež môže byť vo",
    "hu": "a az és hogy nem egy is van vagy meg ha csak ez kell már mint amely lehet",
    "tr": "ve bir bu için ile olarak da de değil daha veya gibi olan çok her ancak sonra",
    "id": "dan yang di untuk dengan ini tidak dari anda akan pada adalah dapat atau dalam ke",
    "vi": "và của là các có được trong không một cho với này để bạn những khi sẽ",
    "ru": "и в не на что с это как для по или вы из если быть к от может при его",
    "uk": "і в не на що з це як для та або ви із якщо бути до від може є його",
    "bg": "и в не на че с това като за да или се от ако е са ще може към",
    "ar": "في من على أن إلى هذا التي عن مع هذه لا أو كان يمكن",
    "fa": "در از به که این را است با برای یک می های شود",
    "hi": "है के में की और से को का यह हैं लिए नहीं पर",
}
_LANGUAGES_OF: dict[str, list[str]] = {}
for _language, _words in _COMMON_WORDS.items():
    for _word in _words.split():
        _LANGUAGES_OF.setdefault(_word, []).append(_language)

# In this order, since Japanese and Korean use Han characters too.
_SCRIPTS = {
    "ja": r"[\p{Hiragana}\p{Katakana}]",
    "ko": r"\p{Hangul}",
    "zh": r"\p{Han}",
    "th": r"\p{Thai}",
    "el": r"\p{Greek}",
    "he": r"\p{Hebrew}",
    "ka": r"\p{Georgian}",
    "hy": r"\p{Armenian}",
    "ta": r"\p{Tamil}",
    "bn": r"\p{Bengali}",
}
_GUESSABLE = frozenset(_COMMON_WORDS) | frozenset(_SCRIPTS)

_NOT_PROSE = r"(?s)```.*?(?:```|\Z)|`[^`\n]*`|<[^<>\n]*>|\]\([^()\n]*\)|\{[^{}\n]*\}|https?://\S+"
_SAMPLE_LENGTH = 20_000
_LEAST_SCRIPT_SHARE = 0.1  # technical prose in any script is full of Latin names
_MOST_REPEATS = 3  # a list of sentences that all start with "I" is not Italian
_LEAST_EVIDENCE = 1.8
_LEAST_LEAD = 1.3
_LEAST_TO_OBJECT = 500  # characters; from fewer, a guess is no ground for doubting the user


def guess_language(text: str) -> str | None:
    prose = regex.sub(_NOT_PROSE, " ", text[:_SAMPLE_LENGTH]).lower()
    words = regex.findall(r"[\p{L}\p{M}]+", prose)
    if not prose.isascii():
        least = max(3, _LEAST_SCRIPT_SHARE * sum(map(len, words)))
        for language, letter in _SCRIPTS.items():
            if len(regex.findall(letter, prose)) >= least:
                return language
    evidence: dict[str, float] = dict.fromkeys(_COMMON_WORDS, 0.0)
    for word, count in Counter(words).items():
        # A word counts for less when languages share it, and for less each time it comes again.
        for language in _LANGUAGES_OF.get(word, ()):
            evidence[language] += (min(count, _MOST_REPEATS) / len(_LANGUAGES_OF[word])) ** 0.5
    best, second = sorted(evidence, key=evidence.__getitem__, reverse=True)[:2]
    return best if evidence[best] >= max(_LEAST_EVIDENCE, _LEAST_LEAD * evidence[second]) else None


def other_language(text: str, expected: str) -> str | None:
    """The language that the text is plainly in, if that is not the expected one."""
    if len(text) < _LEAST_TO_OBJECT or primary(expected) not in _GUESSABLE:
        return None
    guess = guess_language(text)
    return None if guess == primary(expected) else guess
