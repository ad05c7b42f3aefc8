"""`punctuation`: spaces and final marks that differ from the source's, and slips of typing."""

from collections.abc import Iterator
from itertools import pairwise

import regex

from enface.align.focus import Link
from enface.features.checks.core.bitext import Bitext, finding, prose, quoted, replacement
from enface.features.checks.core.words import keys
from enface.languages.language import Language, get_language
from enface.languages.words import is_alphanumeric, is_unspaced
from enface.spans import Span
from enface.text.edits import Finding, Severity

# Each with the marks that other scripts have for it. Greek asks with a semicolon.
_FINAL_MARKS = {"colon": ":：፦፥៖՝", "question mark": "?？؟;;፧՞", "ellipsis": "…⋯"}
_CLOSERS = " \t\n\u00a0\u202f\u200e\u200f"
_PARAGRAPH = 100  # characters; so long a message is more often from a manual, which joins spaces
_STOP = regex.compile(r"\s\p{Ll}{4,}\.$")  # not that of an abbreviation
_SPACING = regex.compile(r"  |\t|\n")
_DOUBLE_SPACE = regex.compile(r"(?<=[\p{L},]) {2,3}(?=\p{L})")
_DOUBLED_WORD = regex.compile(
    r"(?<![\w'’-])(?P<word>\p{L}{2,12}+)(?P<again> ++(?P=word))(?![\w'’-])", regex.I
)


def check(bitext: Bitext) -> Iterator[Finding]:
    language = get_language(bitext.target_language)
    for link in bitext.having("translated"):
        yield from _doubled_word(link, language)
        # Markdown shows no such spaces, and a document's sentences are joined and split freely.
        if bitext.is_catalogue and link.source.text.strip() and link.target.text.strip():
            yield from list(_final_mark(link, language)) or _edge_spaces(link)
            yield from _double_space(link)


def _final_mark(link: Link, language: Language) -> Iterator[Finding]:
    old, new = (
        side.text.rstrip(_CLOSERS).replace("...", "…") for side in (link.source, link.target)
    )
    for name, marks in _FINAL_MARKS.items():
        # The word order may bring it forward, and a language without stops asks with a word.
        needless = name == "question mark" and not (language.final_stop and language.spaces)
        if old[-1:] == marks[0] and not needless and not any(mark in new for mark in marks):
            message = f"The translation lacks the source's final {name}."
            pattern = f"a final {name} is left out"
            yield finding("final-mark", "warning", link, message, pattern=pattern)
    if _STOP.search(old) and language.final_stop and is_alphanumeric(new[-1:]):
        message = "The translation lacks the source's full stop."
        yield finding("final-stop", "information", link, message, pattern="a full stop is left out")


def _edge_spaces(link: Link) -> Iterator[Finding]:
    """A program puts other text beside a message, so a space at its end keeps two words apart."""
    old, new = link.source.text, link.target.text
    for end, at, span in (
        ("begin", 0, Span(0, len(new) - len(new.lstrip(" ")))),
        ("end", -1, Span(len(new.rstrip(" ")), len(new))),
    ):
        wanted, has = old[at] == " ", new[at] == " "
        if wanted == has or "\n" in (old[at], new[at]) or (old if has else new)[at].isspace():
            continue
        if (wanted and is_unspaced(new[at])) or (has and new.strip()[at] in ":;!?" and not at):
            continue
        has_it, lacks_it = ("source", "translation") if wanted else ("translation", "source")
        message = f"The {has_it} {end}s with a space, and the {lacks_it} does not."
        fix = replacement(
            f"{'Add' if wanted else 'Remove'} the space", link.target, span, " " * wanted
        )
        severity: Severity = "warning" if wanted else "information"
        yield finding("edge-space", severity, link, message, fixes=[fix], about=end)


def _double_space(link: Link) -> Iterator[Finding]:
    """Where the source has spaces of its own, they may set out columns."""
    found = "  " in link.target.text and _DOUBLE_SPACE.search(prose(link.target))
    if found and not _SPACING.search(link.source.text.strip()):
        span, message = Span(*found.span()), "There is more than one space here."
        fix = replacement("Leave one space", link.target, span, " ")
        severity: Severity = "warning" if len(link.source.text) < _PARAGRAPH else "information"
        yield finding("double-space", severity, link, message, target=span, fixes=[fix])


def _doubled_word(link: Link, language: Language) -> Iterator[Finding]:
    """Only a small word: others are doubled for a plural or for stress."""
    doubled = {one for one, other in pairwise(keys(link.target)) if one == other}
    if not doubled & (small := language.function_words - language.doubled_words):
        return
    for found in _DOUBLED_WORD.finditer(prose(link.target)):
        # In capitals, it is a name: "AND and OR".
        word = found["word"][0].lower() + found["word"][1:]
        if word in small and found[0] not in link.source.text:
            fix = replacement("Remove the second", link.target, Span(*found.span("again")), "")
            message = f"{quoted(found['word'])} is written twice."
            yield finding(
                "doubled-word", "warning", link, message, target=Span(*found.span()), fixes=[fix]
            )
