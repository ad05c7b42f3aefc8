"""`untranslated`: source text that still stands in the translation."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby

import regex
from rapidfuzz.distance import Indel

from enface.align.links import Link
from enface.checks.bitext import BLANK, Bitext, finding, plain, prose, quoted, replacement
from enface.checks.words import Word, function_words, keys, words
from enface.text.edits import Action, Finding
from enface.text.languages import primary
from enface.text.sentences import is_finished
from enface.text.spans import Span
from enface.text.tokens import is_unspaced

_SYNOPSIS = regex.compile(
    rf"\W*[a-z][\w-]*\s.*(?:\[[-<({BLANK}]|\s-[a-zA-Z]\b|\||{BLANK}\.\.\.)", regex.DOTALL
)
_VERBATIM = regex.compile(r"(?ms)^[ \t>]*(`{3,}|~{3,}).*?(?:^[ \t>]*\1|\Z)|<pre\b.*?(?:</pre>|\Z)")
_IN_A_NAME = regex.compile(r"[\w$@][-._/=]\w|\w\(|\]\w|[a-z][A-Z]|=\"")
_CHUNK = regex.compile(r"\S+")
_CITATION = regex.compile(
    r"\"[^\"]{1,300}\"|[“„«»「『][^“”„«»「」『』]{1,300}[”“»«」』]|(?<!\w)['‘][^'‘’]{1,300}['’](?!\w)"
    r"|\([^()]{1,300}\)|（[^（）]{1,300}）|\[[^\[\]]{1,300}|(?<![\w*_])([*_])[^*_]{1,300}\1(?![*_])"
)
_UNSPACED = ("ja", "zh", "th", "lo", "km", "my", "bo")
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
        self.telling = function_words(bitext.source_language) - function_words(
            bitext.target_language
        )

    @cached_property
    def _counts(self) -> tuple[Counter[str], Counter[str]]:
        old: Counter[str] = Counter()
        new: Counter[str] = Counter()
        for link in self._bitext.having("translated"):
            old.update(keys(link.source.text))
            new.update(keys(link.target.text))
        return old, new

    @cached_property
    def examples(self) -> str:
        """The blocks of code, whose output a document may show as it is."""
        return plain(" ".join(match[0] for match in _VERBATIM.finditer(self._bitext.target_text)))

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
        inflected = (other for other in self._counts[1] if other.startswith(key))
        return met >= _OFTEN and kept <= met / 50 and not any(inflected) and not self.is_shared(key)


def check(bitext: Bitext) -> Iterator[Finding]:
    usage = _Usage(bitext)
    for _, paragraph in groupby(bitext.links, key=lambda link: link.paragraph):
        links = list(paragraph)
        copies = [link for link in links if link.state == "copied"]
        flagged = [
            link
            for link in copies
            if _needs_translating(link, bitext, usage)
            and max(plain(prose(link.source.text)).split(BLANK), key=len) not in usage.examples
        ]
        for link in copies if flagged and len(copies) == len(links) else flagged:
            message = "This is a copy of the source."
            yield finding("untranslated", "warning", link, message, fixes=recalled(link, bitext))
    for link in bitext.having("translated"):
        if span := _left_over(link, bitext, usage):
            message = f"A part of the source is left here: {quoted(span.of(link.target.text))}."
            yield finding("untranslated", "warning", link, message, target=span)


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
    text = prose(link.source.text)
    if link.kind == "message" and _SYNOPSIS.match(text):
        return False
    if primary(bitext.source_language) in _UNSPACED:
        shared = primary(bitext.target_language) in _UNSPACED  # a word may be alike in the two
        letters = sum(c.isalpha() and is_unspaced(c) for c in text)
        return letters >= (_LONGEST_UNSPACED_WORD if shared else 2)
    found = [
        word
        for word in words(_without_names(text))
        if len(word.key) > 1 or word.key in usage.telling
    ]
    if not found:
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


def _left_over(link: Link, bitext: Bitext, usage: _Usage) -> Span | None:
    """A run of the source's words that is neither cited nor a name."""
    old, new = (keys(side.text)[:_LONGEST_COMPARED] for side in (link.source, link.target))
    if len(set(old) & set(new)) < _LEAST_LEFT_AT_END - 1:
        return None
    text = link.target.text
    for block in Indel.opcodes(old, new).as_matching_blocks():
        at_end = block.a + block.size == len(old) and block.b + block.size == len(new)
        least = _LEAST_LEFT_AT_END if at_end else _LEAST_LEFT
        if block.size < least:
            continue
        bare = _without_names(_CITATION.sub(lambda match: " " * len(match[0]), prose(text)))
        run = words(text)[block.b : block.b + block.size]
        left = [word for word in run if word.span.of(bare).strip()]
        if len(left) >= least and _is_prose(left, text, usage):
            return Span(left[0].span.start, left[-1].span.end)
    return None


def _without_names(text: str) -> str:
    """Blanks out what is spelt as files, functions and options are."""
    return _CHUNK.sub(lambda m: " " * len(m[0]) if _IN_A_NAME.search(m[0]) else m[0], text)


def _is_prose(run: Sequence[Word], text: str, usage: _Usage) -> bool:
    small = [word.key for word in run if not text[word.span.start].isupper()]
    if len(small) < 0.7 * len(run):
        return False
    if any(key in usage.telling for key in small):
        return True
    if usage.telling:
        return sum(map(usage.is_foreign, small)) >= _LEAST_LEFT_AT_END
    return len(run) >= _LEAST_LEFT
