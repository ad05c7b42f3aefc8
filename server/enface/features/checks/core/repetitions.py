"""`inconsistent`: one sentence that is translated in different ways."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache

import regex

from enface.align.focus import Link
from enface.features.checks.core.bitext import (
    REMEMBERED,
    Bitext,
    Precedent,
    finding,
    plain,
    quoted,
    replacement,
)
from enface.features.checks.core.words import keys, keys_in
from enface.languages.casing import fold
from enface.languages.language import get_language
from enface.spans import Span
from enface.text.edits import Finding
from enface.text.sentences import is_finished

_NAME = regex.compile(r"`[^`]+`|\w\w+(?:[./_]\w\w+)+|\d+")
_LONGEST_LABEL = 12  # words
_SHARED = 0.5  # of the words of two translations
_SURE = 0.75
_LEAST_WORDS = 3  # fewer, unless they are a whole sentence, mean different things in each place

_plain = lru_cache(maxsize=REMEMBERED)(plain)


def check(bitext: Bitext) -> Iterator[Finding]:
    language = get_language(bitext.target_language)
    syntax = bitext.format.inline
    stem, agreeing = language.stem, language.determiners | language.pronouns

    def wording(target: str) -> tuple[str, ...]:
        """Markup, marks, pronouns and endings follow from what stands around a sentence."""
        return tuple(fold(stem(key)) for key in keys_in(target, syntax) if key not in agreeing)

    repeated: dict[tuple[str, str, bool], list[Link]] = defaultdict(list)
    for link in bitext.having("translated"):
        if "plural" not in link.flags and link.confidence >= _SURE:
            repeated[_plain(link.source.text), link.context, link.kind[:7] == "heading"].append(
                link
            )
    for links in repeated.values():
        first = links[0]
        known = () if first.context else bitext.precedents(first.source.text, first.target.text)
        known = [one for one in known if not one.lone or not _is_paraphrase(one, first, bitext)]
        if (len(links) == 1 and not known) or not _stands_alone(first, bitext):
            continue
        votes: dict[tuple[str, ...], float] = defaultdict(float)
        here: dict[tuple[str, ...], str] = {}
        for link in links:
            votes[wording(link.target.text)] += 1
            here.setdefault(wording(link.target.text), link.target.text)
        for one in known:
            votes[wording(one.target)] += one.weight
        usual = max(votes, key=votes.__getitem__)
        precedent = next((one for one in known if wording(one.target) == usual), None)
        text = here.get(usual) or (precedent.target if precedent else "")
        for link in links:
            own = link.target.text
            if wording(own) == usual or _names(link, text) < _names(link, own):
                continue
            if text.startswith(own.rstrip()):  # it is still being typed
                continue
            if usual in here:
                yield _finding(link, text, "Elsewhere in this document")
            elif precedent and (len(here) > 1 or all(wording(p.target) not in here for p in known)):
                yield _finding(link, precedent.target, f"In {precedent.origin}")


def _is_paraphrase(precedent: Precedent, link: Link, bitext: Bitext) -> bool:
    """No reader notices that another page words a long sentence otherwise, or changes little."""
    if len(keys(link.source)) > _LONGEST_LABEL:
        return True
    language = get_language(bitext.target_language)
    one, other = (
        {
            language.stem(key)
            for key in keys_in(text, link.target.syntax)
            if key not in language.function_words
        }
        for text in (precedent.target, link.target.text)
    )
    return len(one & other) >= _SHARED * len(one | other)


def _names(link: Link, target: str) -> int:
    """How many of the source's names and numbers it keeps. A wording with fewer is no model."""
    return sum(name in target for name in _NAME.findall(link.source.text))


def _stands_alone(link: Link, bitext: Bitext) -> bool:
    old = link.source
    return len(keys(old)) >= _LEAST_WORDS or is_finished(
        old.text, bitext.source_language, old.syntax
    )


def _finding(link: Link, usual: str, where: str) -> Finding:
    text, usual = link.target.text, usual.strip()
    start = len(text) - len(text.lstrip())
    body = Span(start, len(text.rstrip()))
    fix = replacement(f"Change to {quoted(usual)}", link.target, body, usual)
    message = f"{where}, the same sentence is translated as {quoted(usual, 200)}."
    pattern = f"{quoted(link.source.text)} has several translations"
    return finding("same-sentence", "information", link, message, fixes=[fix], pattern=pattern)
