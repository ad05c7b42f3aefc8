"""`markup`: a heading whose anchor has changed, so that links to it lead nowhere."""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from urllib.parse import unquote

import regex

from enface.align.focus import Link, Stretch
from enface.features.checks.core.bitext import Bitext, finding, plain, quoted, replacement
from enface.formats.document import line_at
from enface.spans import Span
from enface.text.edits import Action, Edit, Finding

_EXPLICIT = regex.compile(
    r"(?<!\{)\{#(?P<name>[^\s{}]+)[^{}]*\}|\{/\*\s*#?(?P<name>[^\s{}*]+)\s*\*/\}"
)
_IN_A_TAG = regex.compile(r"\b(?:id|name)=[\"'](?P<name>[^\"']+)")
_LINK_WITHIN = regex.compile(r"\]\(#(?P<name>[^\s()]+)\)")
_NOT_IN_A_SLUG = regex.compile(r"<[^<>]*>|\]\([^()]*\)|[^\w\s-]")


class Anchors:
    def __init__(self, bitext: Bitext) -> None:
        self._bitext = bitext
        self.headings = [link for link in bitext.links if link.kind.startswith("heading")]

    @cached_property
    def are_explicit(self) -> bool:
        return any(_explicit(link.source, self._bitext.source_text) for link in self.headings)

    def is_renamed(self, name: str) -> bool:
        """Whether the translation has this anchor, and the source has not."""
        return plain(name) in self.in_target and name not in self.in_source

    @cached_property
    def in_source(self) -> set[str]:
        return _names([link.source for link in self.headings], self._bitext.source_text)

    @cached_property
    def in_target(self) -> set[str]:
        return _names([link.target for link in self.headings], self._bitext.target_text)


def check(bitext: Bitext) -> Iterator[Finding]:
    if not bitext.format.inline.styled:
        return
    anchors = Anchors(bitext)
    renamed = {}
    for link in anchors.headings:
        if link.state not in ("translated", "copied"):
            continue
        if old := _explicit(link.source, bitext.source_text):
            if plain(old["name"]) not in anchors.in_target:
                yield _lost(link, old, bitext.target_text)
        elif (slug := _slug(link.source.text)) not in anchors.in_target:
            new = _explicit(link.target, bitext.target_text)
            renamed[slug] = new["name"] if new else _slug(link.target.text)
    for link in bitext.having("translated", "copied") if renamed else ():
        for match in _LINK_WITHIN.finditer(link.target.text):
            if name := renamed.get(plain(unquote(match["name"]))):
                span = Span(*match.span("name"))
                message = (
                    f"No heading has the anchor {quoted('#' + match['name'])} once translated."
                )
                fix = replacement(f"Link to #{name}", link.target, span, name)
                yield finding("anchor", "warning", link, message, target=span, fixes=[fix])


def _lost(link: Link, old: regex.Match[str], text: str) -> Finding:
    line = Span(link.target.span.start, line_at(text, link.target.span.end)[0])
    end = line.start + len(line.of(text).rstrip())
    fixes = []
    if new := _explicit(link.target, text):
        fixes = [Edit(Span(*new.span()), old[0])]
    elif not text[link.target.span.end : end] and text[end - 1] != "}":
        fixes = [Edit(Span(end, end), f" {old[0]}")]
    actions = [Action(f"Set the anchor {old[0]}", fixes, preferred=True)] if fixes else []
    message = f"The heading lacks the source's anchor {quoted(old[0])}, so links to it break."
    about = f"{old[0]} {new[0] if new else ''}"
    return finding("anchor", "warning", link, message, fixes=actions, about=about)


def _explicit(heading: Stretch, text: str) -> regex.Match[str] | None:
    return _EXPLICIT.search(text, heading.span.start, line_at(text, heading.span.end)[0])


@lru_cache(maxsize=1 << 12)
def _slug(heading: str) -> str:
    """As GitHub makes it."""
    return _NOT_IN_A_SLUG.sub("", plain(heading).lower()).strip().replace(" ", "-")


def _names(headings: list[Stretch], text: str) -> set[str]:
    written = (match for pattern in (_EXPLICIT, _IN_A_TAG) for match in pattern.finditer(text))
    made = (_slug(one.text) for one in headings if one.text and not _explicit(one, text))
    return {*(plain(match["name"]) for match in written), *made}
