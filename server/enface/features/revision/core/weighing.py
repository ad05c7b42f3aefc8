"""Tells a change of meaning in the source from one that needs no new translation."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from os.path import commonprefix
from typing import NamedTuple

from rapidfuzz.distance import DamerauLevenshtein

from enface.features.revision.core.comparison import Step, gaps
from enface.languages.casing import fold
from enface.languages.numbers import in_digits_of
from enface.languages.tags import primary
from enface.text.inline import Syntax
from enface.text.tokens import tokenize

# The rules of findings. All but the first give notes.
MEANING, RETOUCH = "source-meaning", "source-retouch"
MARKUP, FOLLOWED, PASSED_OVER = "source-markup", "source-followed", "source-passed-over"

_SIGNS = frozenset("%+<=>$€£¥#@°±×÷≤≥≠")
_NO_SIGN = re.compile(r"(?<=\w)[\W](?=\w)|\s")
_ATTRIBUTE = re.compile(r"""([\w:-]+)=(?:"([^"]*)"|'([^']*)')""")
_LOOKS = frozenset({"class", "classname", "style", "id", "target", "rel", "width", "height"})
_TAG = re.compile(r"</?([A-Za-z][\w.:-]*)[^<>]*>|<!--.*?-->|\{/\*.*?\*/\}", re.DOTALL)
_PIECE = re.compile(rf"{_TAG.pattern}|\w+|\S", re.DOTALL)
_SAME_PAGE = re.compile(r"^https?:|(?:\.html|/)(?=#|$)")
_LONGEST_PATTERN = 40
_RARE = 1e-6  # a share of general text; a misspelling is rarer
_FEW = 4  # words
_NEAR = 3  # words by which one word may move


class _Grammar(NamedTuple):
    """What an editor changes in a language without changing what is said."""

    fillers: frozenset[str] = frozenset()
    light: frozenset[str] = frozenset()  # may come or go, but not take the place of another
    same: dict[str, str] = {}  # noqa: RUF012
    endings: str = "$^"  # of a verb that is put right
    articles: frozenset[str] = frozenset()  # after one, an ending makes a plural


_GRAMMARS = {
    "en": _Grammar(
        frozenset("a an the that which of to s be do then also just simply very please".split()),  # noqa: SIM905
        frozenset("it its they them their you your we this these and so in on for as have".split()),  # noqa: SIM905
        {"whether": "if", "might": "may", "could": "can", "cannot": "cannot", "t": "not"}
        | {"ll": "will", "ve": "have", "has": "have", "does": "do", "inwhich": "where"}
        | {f"{word}wards": f"{word}ward" for word in ("after", "back", "for", "to")}
        | {"would": "will", "were": "was", "hasbeen": "was", "i": "we", "like": "suchas"}
        | {"eg": "forexample", "ie": "thatis", "etc": "andsoon", "makesure": "ensure"}
        | dict.fromkeys(("is", "are", "am", "re", "m"), "be"),
        "e?[sd]|ing",
        frozenset({"a", "an", "the", "your", "its", "their", "our", "all", "any", "of"}),
    )
}
_NEGATED = re.compile(r"(?i)\b(?:(ca)n|(wo)n|(\w+)n)['’]t\b|\b(ca)nnot\b")


class Word(NamedTuple):
    key: str
    kind: str = "word"  # or number, code, address, or the label of an address


def words_of(text: str, syntax: Syntax) -> list[Word]:
    """What the text says, without its case, punctuation and markup."""
    text = _NEGATED.sub(lambda m: f"{'will' if m[2] else m[3] or 'can'} not", text)
    return list(_words(text, syntax))


def _words(text: str, syntax: Syntax) -> Iterator[Word]:
    for token, kind, start, end in tokenize(text, syntax):
        if kind == "tag" or token.startswith("{/*"):
            for name, double, single in _ATTRIBUTE.findall(token) * (token[:2] != "<!"):
                if name in ("href", "src"):
                    yield Word(double + single, "address")
                elif name.lower() not in _LOOKS:
                    yield from _words(double + single, syntax)
        elif kind in ("link", "url"):
            address = _SAME_PAGE.sub("", token.strip("[]()<>"))
            yield Word(address, "label" if token.startswith("][") else "address")
        elif kind == "number":
            yield Word(in_digits_of("0", token), kind)
        elif kind == "mark":
            is_minus = token in "-−" and text[end : end + 1].isdigit()
            if token in _SIGNS or (is_minus and not text[start - 1 : start].strip()):
                yield Word(token)
        elif kind in ("word", "character"):
            yield from (Word(part) for part in re.split("['’-]", token.lower()) if part)
        else:
            yield Word(re.sub(r"(?<=\w)(?:\(\)|\.)$", "", token.strip("` ")), "code")


def rule_of(old: str, new: str, translation: str, language: str, syntax: Syntax) -> str | None:
    """None where the translation has all of the change already. `language` is the source's."""
    before, after, own = (words_of(text, syntax) for text in (old, new, translation))
    grammar = _GRAMMARS.get(primary(language), _Grammar())
    held = Counter(word.key.lower() for word in own)
    gone, come, places, endings = list[Word](), list[Word](), list[int](), 0
    for step in gaps([word.key for word in before], [word.key for word in after]):
        was, now = [before[n] for n in step.old], [after[n] for n in step.new]
        if _is_respaced(was, now):
            continue
        was, now = _telling(was, grammar), _telling(now, grammar)
        if not (was and now) and all(
            Word(w.key) == w and w.key in grammar.light for w in was + now
        ):
            continue
        if len(was) == len(now) == 1 and was[0].kind == now[0].kind == "word":
            if _is_respelt(was[0].key, now[0].key, language, is_name=held[was[0].key] > 0):
                continue
            # Where two endings change, a noun has changed its number and its verb has followed.
            if not endings and _is_agreement(was[0].key, now[0].key, before, step, grammar):
                endings += 1
                continue
        if was != now:
            gone, come = gone + was, come + now
            places += [step.old.start] * bool(was or now)
    if not places or (len(gone) == 1 and gone == come and places[-1] - places[0] <= _NEAR + 1):
        is_markup = [*_TAG.findall(old)] != [*_TAG.findall(new)]
        return MARKUP if is_markup else RETOUCH
    if "label" in (kinds := {word.kind for word in gone + come}) and kinds <= {"label", "address"}:
        return MARKUP  # a link is written in another way
    return _by_translation(gone, come, before, held)


def is_rewording(old: str, new: str, syntax: Syntax) -> bool:
    """Whether most words stayed, and so did the values. Code may be named more or less often."""
    before, after = (Counter(words_of(text, syntax)) for text in (old, new))
    gone, come = before - after, after - before
    is_few = (gone + come).total() <= max(_FEW, (before & after).total())
    lost, won = ({word.kind for word in side} - {"word"} for side in (gone, come))
    return bool(before and after) and is_few and lost | won <= {"code"} and not lost & won


def _by_translation(
    gone: Sequence[Word], come: Sequence[Word], before: Sequence[Word], held: Counter[str]
) -> str | None:
    """By what a translation takes over as it is: numbers, code, addresses and names."""
    had = Counter(word.key.lower() for word in before)
    lost, won = Counter(gone) - Counter(come), Counter(come) - Counter(gone)
    kept = [word for word in lost if held[word.key.lower()] >= had[word.key.lower()]]
    taken = [word for word in won if held[word.key.lower()] > had[word.key.lower()]]
    # A short word may be one of the other language, and a number may have been spelt out.
    taken = [word for word in taken if word.kind != "word" or len(word.key) > 3]
    if kept or not (lost or won):
        return MEANING
    if len(taken) == len(won) and (won or all(w.kind in ("code", "address") for w in lost)):
        return None if not won or len(lost) <= len(won) else FOLLOWED
    values = [word for word in won if word.kind != "word"]
    return FOLLOWED if values and set(values) <= set(taken) else MEANING


def _spelling(words: Sequence[Word]) -> str:
    return fold("".join(word.key for word in words))


def _is_respaced(was: Sequence[Word], now: Sequence[Word]) -> bool:
    """As in `e-mail` and `email`, or in a name that is now set as code. Values must be exact."""
    if all(any(word.kind != "word" for word in side) for side in (was, now)):
        return False
    old, new = (_NO_SIGN.sub("", _spelling(side)) for side in (was, now))
    return old == new


def _telling(words: Sequence[Word], grammar: _Grammar) -> list[Word]:
    whole = grammar.same.get(spelling := _spelling(words), spelling)
    if whole in grammar.same.values() and all(word.kind == "word" for word in words):
        words = [Word(whole)]
    same = (Word(grammar.same.get(w.key, w.key)) if w.kind == "word" else w for w in words)
    return [word for word in same if word.kind != "word" or word.key not in grammar.fillers]


def _is_respelt(old: str, new: str, language: str, is_name: bool) -> bool:
    """Two common words are different words, unless they are long and differ in one vowel."""
    from enface.languages.frequencies import word_frequencies

    shorter, longer = sorted((old, new), key=len)
    distance = DamerauLevenshtein.distance(old, new)
    if len(shorter) < 3 or distance > 1 + (len(shorter) > 7) or longer.endswith(shorter):
        return False  # a prefix may say the opposite
    start = len(commonprefix([old, new]))
    outlines = {re.sub("[aeiouy]", "", word.replace("z", "s")) for word in (old, new)}
    if len(longer) > 5 and start > 3 and len(outlines) == 1:
        return True
    known = {} if is_name else word_frequencies(language)
    return known.get(old, 0) < min(_RARE, known.get(new, 0) / 20)


def _is_agreement(
    old: str, new: str, before: Sequence[Word], step: Step, grammar: _Grammar
) -> bool:
    shorter, longer = sorted((old, new), key=len)
    if len(shorter) < 3 or not re.fullmatch(f"{re.escape(shorter)}(?:{grammar.endings})", longer):
        return False
    leading = {word.key for word in before[max(step.old.start - 2, 0) : step.old.stop]}
    is_inside = step.old.start > 0 and step.old.stop < len(before)
    return is_inside and leading.isdisjoint(grammar.articles)


def pattern_of(old: str, new: str) -> str:
    """A few words that name the change, if it is one replacement, however often it is made."""
    before, after = ([*_PIECE.finditer(text)] for text in (old, new))
    steps = list(gaps([piece[0] for piece in before], [piece[0] for piece in after]))
    changed = [
        (_shown(old, [before[n] for n in step.old]), _shown(new, [after[n] for n in step.new]))
        for step in steps
    ]
    if len(set(changed) - {("", "")}) != 1:
        return ""
    gone, come = max(changed)
    return named_change(gone, come) if max(len(gone), len(come)) <= _LONGEST_PATTERN else ""


def _shown(text: str, pieces: Sequence[re.Match[str]]) -> str:
    """A tag goes by its name, and its closer goes with it."""
    if pieces and all(piece[1] for piece in pieces):
        return "".join(f"<{piece[1]}>" for piece in pieces if not piece[0].startswith("</"))
    return f"“{text[pieces[0].start() : pieces[-1].end()]}”" if pieces else ""


def named_change(gone: str, come: str) -> str:
    if gone == come:
        return f"{gone} was changed"
    return f"{gone} became {come}" if gone and come else f"{gone or come} was {_VERBS[not gone]}"


_VERBS = ("removed", "added")
