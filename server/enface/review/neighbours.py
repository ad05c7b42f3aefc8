"""The segments of a document's source, each with those on either side of it."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from enface.review.snapshot import Snapshot
from enface.text.decoding import memory_text

if TYPE_CHECKING:
    from enface.align.focus import Link


class Placed(NamedTuple):
    text: str  # as the memory would hold it
    link: "Link"
    neighbours: tuple[str, str]  # empty at an end of the document


def source_segments(snapshot: Snapshot) -> list[Placed]:
    links = () if snapshot.is_housekeeping else snapshot.links
    found = [(memory_text(text), link) for link in links for text in _segments(link, snapshot)]
    texts = ["", *(text for text, _ in found), ""]
    return [Placed(text, link, (texts[n], texts[n + 2])) for n, (text, link) in enumerate(found)]


def _segments(link: "Link", snapshot: Snapshot) -> Iterator[str]:
    from enface.align.units import segments_of
    from enface.text.sentences import segmenter

    text = link.source.text
    if link.kind == "message":
        sentences = segmenter(snapshot.project.source_language, link.source.syntax)
        yield from (span.of(text) for span in segments_of(text, sentences))
    elif text:
        yield text
