"""The lines of standard input, decoded as a file would be."""

import sys
from collections.abc import Iterator, Sequence

NAME = "standard input"

_CHUNK_BYTES = 1 << 16


def input_lines(languages: Sequence[str], segments: int = 1) -> Iterator[str]:
    """Each as soon as it has come, so that a program can ask and then wait for the answer.

    Empty lines are kept, and accents are composed. A line may hold so many `segments`.
    """
    from unicodedata import normalize

    from enface.formats.streams import lines_of
    from enface.text.decoding import Decoder
    from enface.text.limits import MAX_SEGMENT_LENGTH

    if sys.stdin is None:  # the caller has closed it
        return
    chunks = iter(lambda: sys.stdin.buffer.read1(_CHUNK_BYTES), b"")  # type: ignore[union-attr]
    text = Decoder(NAME, languages).stream(chunks)
    for line in lines_of(text, NAME, segments * MAX_SEGMENT_LENGTH):
        yield normalize("NFC", line)
