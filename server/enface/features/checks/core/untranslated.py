"""`untranslated`: source text that still stands in the translation."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import chain, groupby

import regex
from rapidfuzz.distance import Indel

from enface.align.focus import Link
from enface.features.checks.core.bitext import (
    BLANK,
    REMEMBERED,
    Bitext,
    finding,
    plain,
    prose,
    prose_in,
    quoted,
    replacement,
)
from enface.features.checks.core.words import (
    Word,
    keys,
    keys_in,
    own_prose_in,
    without_names,
    words_in,
)
from enface.languages.language import get_language
from enface.languages.numbers import locale_of
from enface.languages.tags import primary
from enface.languages.words import is_alphabetic, is_unspaced
from enface.spans import Span
from enface.text.edits import Action, Finding
from enface.text.inline import Syntax
from enface.text.kept import Kept
from enface.text.sentences import is_finished

_SYNOPSIS = regex.compile(
    rf"\W*[a-z][\w-]*\s.*(?:\[[-<({BLANK}]|\s-[a-zA-Z]\b|\||{BLANK}\.\.\.)", regex.DOTALL
)
_LOGGED = regex.compile(r"(?:Uncaught )?(?:Warning|\w*Error): ")
_OUTPUT_TAG = regex.compile(
    r"(?ri)<(?P<end>/?)(?:samp\b|\w{0,20}(?:console|terminal|output))[^<>]{0,200}(?<!/)>"
)
_LONGEST_OUTPUT = 3000  # characters
_TITLED_LINK = regex.compile(r"\[\p{Lu}[^\[\]]*+\]\([^\s()]++\)|`\p{Lu}[^`<]*+<[^`<>]++>`_")
_UNIT = regex.compile(r"[kKMGTPEZY]i?[bB](?:it)?")
_LONGEST_UNSPACED_WORD = 8
_LEAST_LEFT = 5  # words of the source; fewer may be a borrowed term
_LEAST_LEFT_AT_END = 3
_LONGEST_COMPARED = 1000  # words
_OFTEN = 2
# Shares of general text.
_KNOWN = 5e-6
_COMMON = 5e-5
_FOREIGN = 15  # times as common in the source language, of which any other holds a little


class _Usage:
    """Which words this project translates, and which it keeps."""

    def __init__(self, bitext: Bitext) -> None:
        self._bitext = bitext
        source, target = map(get_language, (bitext.source_language, bitext.target_language))
        self.telling = source.function_words - target.function_words

    @cached_property
    def _counts(self) -> tuple[Counter[str], Counter[str]]:
        links = list(self._bitext.having("translated"))
        return (
            Counter(chain.from_iterable([keys(link.source) for link in links])),
            Counter(chain.from_iterable([keys(link.target) for link in links])),
        )

    @cached_property
    def _written(self) -> list[str]:
        return sorted(self._counts[1])

    def counts(self, key: str) -> tuple[int, int]:
        """How often it stands in sources that were translated, and in their translations."""
        old, new = self._bitext.statistics.source, self._bitext.statistics.target
        kept = sum(new.count(form) for form in {key, key.capitalize(), key.upper()})
        return max(self._counts[0][key], old.count(key)), max(self._counts[1][key], kept)

    def is_kept(self, key: str) -> bool:
        met, kept = self.counts(key)
        return key not in self.telling and kept > met / 5

    def is_foreign(self, key: str, least: float = _KNOWN) -> bool:
        """Whether general text has it this often in the source language, and not in the other."""
        languages = self._bitext.source_language, self._bitext.target_language
        old, new = map(self._bitext.frequencies, languages)
        apart = bool(new) and old.get(key, 0) > max(least, _FOREIGN * new.get(key, 0))
        return apart and not self.is_kept(key)

    def is_word(self, key: str) -> bool:
        old = self._bitext.frequencies(self._bitext.source_language)
        return old.get(key, 0) > _KNOWN and not self.is_kept(key)

    def is_shared(self, key: str) -> bool:
        new = self._bitext.frequencies(self._bitext.target_language)
        return self.is_kept(key) or (new.get(key, 0) > _KNOWN and not self.is_foreign(key))

    def is_translated(self, key: str) -> bool:
        """Never kept, not even with an ending, which would show that both languages have it."""
        met, kept = self.counts(key)
        at = bisect_left(self._written, key)
        inflected = any(other.startswith(key) for other in self._written[at : at + 1])
        return met >= _OFTEN and kept <= met / 50 and not inflected and not self.is_shared(key)


def check(bitext: Bitext) -> Iterator[Finding]:
    usage = _Usage(bitext)
    passage = ""  # the pattern of those that follow a copy with nothing translated between
    for (_, state), run in groupby(bitext.links, key=lambda link: (link.paragraph, link.state)):
        if state == "copied":
            bitext.check_cancelled()
            for copy in _copies(links := list(run), bitext, usage):
                yield replace(copy, pattern=passage or copy.pattern)
                passage = (
                    passage or f"the text after {quoted(links[0].source.text)} is not translated"
                )
        if state == "translated" or bitext.is_catalogue:
            passage = ""
    for link in bitext.having("translated"):
        if span := _left_over(link, usage, bitext.kept):
            message = f"A part of the source is left here: {quoted(span.of(link.target.text))}."
            pattern = f"{quoted(span.of(link.target.text))} is not translated"
            yield finding("left-over", "warning", link, message, target=span, pattern=pattern)


def _copies(run: Sequence[Link], bitext: Bitext, usage: _Usage) -> Iterator[Finding]:
    """One finding for sentences that follow each other, with a fix for each that is known."""
    if not any(
        _needs_translating(link, bitext, usage)
        and not _is_shown(link, bitext)
        and not _is_title(link, bitext)
        and not bitext.kept.is_habit(prose(link.source))
        for link in run
    ):
        return
    first, last = run[0], run[-1]
    sentences = len(run) > 1 and not bitext.is_catalogue
    what = f"These {len(run)} sentences are" if sentences else "This is"
    yield replace(
        finding("copy", "warning", first, f"{what} a copy of the source."),
        span=Span(first.target.span.start, last.target.span.end),
        source_span=Span(first.source.span.start, last.source.span.end),
        fixes=[fix for link in run for fix in recalled(link, bitext)],
        pattern=f"{quoted(first.source.text)} is not translated",
        subject=plain(" ".join([first.context, *(link.source.text for link in run)])),
    )


def _is_shown(link: Link, bitext: Bitext) -> bool:
    """Whether it is a program's output, which a document may show as it is."""
    if bitext.is_catalogue:
        return False
    words = max(plain(prose(link.source)).split(BLANK), key=len)
    logged = (
        _LOGGED.match(prose(link.source)) is not None
        and without_names(link.source.text) != link.source.text
    )
    start = link.source.span.start
    tag = _OUTPUT_TAG.search(bitext.source_text, max(0, start - _LONGEST_OUTPUT), start)
    return logged or (tag is not None and not tag["end"]) or words in bitext.examples


def _is_title(link: Link, bitext: Bitext) -> bool:
    """Of a page elsewhere, or a list of authors and dates: links, and no prose around them."""
    rest, links = _TITLED_LINK.subn("", link.source.text)
    small = {word for word in rest.split() if word[0].islower()}
    if not links or small - get_language(bitext.source_language).function_words:
        return False
    if "://" not in link.source.text and not any(map(str.isdigit, rest)):
        return False
    capitals = sum(word[0].isupper() for word in link.source.text.replace("[", " ").split())
    first = bitext.frequencies(bitext.source_language).get(keys(link.source)[0], 0)
    return capitals > 2 or first < _COMMON


def recalled(link: Link, bitext: Bitext) -> list[Action]:
    """The memory's translation, if it has just one."""
    old, new = link.source.text, link.target.text
    known = {one.target for one in bitext.precedents(old, new)} - {old.strip(), new.strip()}
    if len(known) != 1:
        return []
    right = old.replace(old.strip(), known.pop())  # with the line breaks at its ends
    title = f"Use the memory's translation, {quoted(right)}"
    return [replacement(title, link.target, Span(0, len(new)), right)]


def _needs_translating(link: Link, bitext: Bitext, usage: _Usage) -> bool:
    """Not a name, a command, or words that both languages have."""
    text = bitext.kept.without_listed(prose(link.source))
    if link.kind == "message" and _SYNOPSIS.match(text):
        return False
    if not get_language(bitext.source_language).spaces:
        shared = not get_language(bitext.target_language).spaces  # a word may be alike in both
        letters = sum(is_alphabetic(c) and is_unspaced(c) for c in text)
        return letters >= (_LONGEST_UNSPACED_WORD if shared else 2)
    found = [
        word
        for word in words_in(without_names(text))
        if len(word.key) > 1 or word.key in usage.telling
    ]
    if not found or (len(found) == 1 and _is_label(found[0], text, bitext.source_language)):
        return False
    small = [word.key for word in found if word.span.of(text).islower()]
    if any(key in usage.telling for key in small) and len(found) > 1:
        return len(found) > 2 or not all(usage.is_kept(word.key) for word in found[1:])
    unshared = [key for key in small if len(key) > 2 and not usage.is_shared(key)]
    if is_finished(text, bitext.source_language) and len(found) > 1 and unshared:
        return True
    if not text[found[0].span.start].isupper():  # as a command is, whose first word is no word
        return (
            len(found) > 2 and sum(map(usage.is_foreign, small)) > 1 and usage.is_word(found[0].key)
        )
    if (unshared and not usage.is_kept(found[0].key)) or (small and usage.is_foreign(found[0].key)):
        return True
    if "://" in link.source.text or any(not word.span.of(text)[1:].islower() for word in found):
        return False  # the title of something elsewhere, or a name
    # A heading is more often the name of a product than a message is.
    least = _KNOWN if link.kind == "message" else _COMMON
    return all(usage.is_translated(w.key) or usage.is_foreign(w.key, least) for w in found)


def _is_label(word: Word, text: str, language: str) -> bool:
    """A unit such as Mib, or the language's own name, as in a list of translations."""
    locale = locale_of(primary(language))
    own_name = locale and (locale.get_language_name() or "").lower()
    return word.key == own_name or _UNIT.fullmatch(word.span.of(text)) is not None


def _left_over(link: Link, usage: _Usage, kept: Kept) -> Span | None:
    text = link.target.text
    for run in _shared_runs(link.source.text, text, link.target.syntax):
        unlisted = kept.without_listed(text)
        run = [word for word in run if word.span.of(unlisted).strip()]
        if len(run) >= _LEAST_LEFT_AT_END and _is_prose(run, text, usage):
            span = Span(run[0].span.start, run[-1].span.end)
            if not kept.is_habit(span.of(prose(link.target))):
                return span
    return None


@lru_cache(maxsize=REMEMBERED)
def _shared_runs(source: str, target: str, syntax: Syntax) -> Sequence[Sequence[Word]]:
    """Runs of the source's words that are neither cited nor names."""
    old, new = (keys_in(text, syntax)[:_LONGEST_COMPARED] for text in (source, target))
    if len(set(old) & set(new)) < _LEAST_LEFT_AT_END - 1:
        return ()
    runs = []
    for block in Indel.opcodes(old, new).as_matching_blocks():
        at_end = block.a + block.size == len(old) and block.b + block.size == len(new)
        least = _LEAST_LEFT_AT_END if at_end else _LEAST_LEFT
        if block.size >= least:
            bare, run = (
                own_prose_in(target, syntax),
                words_in(prose_in(target, syntax))[block.b : block.b + block.size],
            )
            left = [word for word in run if word.span.of(bare).strip()]
            spelt = all(len(word.key) == 1 for word in left)  # a list of letters
            runs += [left] * (len(left) >= least and not spelt)
    return runs


def _is_prose(run: Sequence[Word], text: str, usage: _Usage) -> bool:
    small = [word.key for word in run if not text[word.span.start].isupper()]
    if len(small) < 0.7 * len(run):
        return False
    if any(key in usage.telling for key in small):
        return True
    if usage.telling:
        return sum(map(usage.is_foreign, small)) >= _LEAST_LEFT_AT_END
    return len(run) >= _LEAST_LEFT
