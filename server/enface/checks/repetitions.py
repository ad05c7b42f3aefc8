"""`inconsistent`: one sentence that is translated in different ways."""

from collections import defaultdict
from collections.abc import Iterator

from enface.align.links import Link
from enface.checks.bitext import Bitext, finding, plain, quoted, replacement
from enface.checks.words import agreeing_words, keys
from enface.text.edits import Finding, Severity
from enface.text.inflection import stemmer
from enface.text.sentences import is_finished
from enface.text.spans import Span
from enface.text.tokens import fold

_SURE = 0.75
_LEAST_WORDS = 3  # fewer, unless they are a whole sentence, mean different things in each place


def check(bitext: Bitext) -> Iterator[Finding]:
    stem, agreeing = stemmer(bitext.target_language), agreeing_words(bitext.target_language)

    def wording(target: str) -> tuple[str, ...]:
        """Markup, marks, pronouns and endings follow from what stands around a sentence."""
        return tuple(fold(stem(key)) for key in keys(target) if key not in agreeing)

    repeated: dict[tuple[str, str, bool], list[Link]] = defaultdict(list)
    for link in bitext.having("translated"):
        if "plural" not in link.flags and link.confidence >= _SURE and _stands_alone(link, bitext):
            repeated[plain(link.source.text), link.context, link.kind[:7] == "heading"].append(link)
    for links in repeated.values():
        bitext.give_way()
        first = links[0]
        known = () if first.context else bitext.precedents(first.source.text, first.target.text)
        if len(links) == 1 and not known:
            continue
        votes: dict[tuple[str, ...], float] = defaultdict(float)
        here: dict[tuple[str, ...], str] = {}
        for link in links:
            votes[wording(link.target.text)] += 1
            here.setdefault(wording(link.target.text), link.target.text)
        for precedent in known:
            votes[wording(precedent.target)] += precedent.weight
        usual = max(votes, key=votes.__getitem__)
        for link in links:
            if wording(link.target.text) == usual:
                continue
            if usual in here:
                yield _finding(link, "warning", here[usual], "Elsewhere in this document")
            elif len(here) > 1 or all(wording(one.target) not in here for one in known):
                precedent = next(one for one in known if wording(one.target) == usual)
                severity: Severity = "warning" if len(here) > 1 else "information"
                yield _finding(link, severity, precedent.target, f"In {precedent.origin}")


def _stands_alone(link: Link, bitext: Bitext) -> bool:
    text = link.source.text
    return len(keys(text)) >= _LEAST_WORDS or is_finished(text, bitext.source_language)


def _finding(link: Link, severity: Severity, usual: str, where: str) -> Finding:
    text, usual = link.target.text, usual.strip()
    start = len(text) - len(text.lstrip())
    body = Span(start, len(text.rstrip()))
    fix = replacement(f"Change to {quoted(usual)}", link.target, body, usual)
    message = f"{where}, the same sentence is translated as {quoted(usual, 200)}."
    return finding("inconsistent", severity, link, message, fixes=[fix])
