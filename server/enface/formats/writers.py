"""Writes pairs as TMX 1.4b or TSV, a piece at a time."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from enface import __version__
from enface.errors import EnfaceError
from enface.formats.tables import SAMPLE_ROWS, defused, read_tsv
from enface.text.decoding import decode
from enface.text.pairs import Pair


class Writer(NamedTuple):
    lines: Callable[[Iterator[Pair], tuple[str, str]], Iterator[str]]
    forbidden: re.Pattern[str]  # what the format cannot hold; `lines` is given none of it
    loss: str  # the same, for people


def _tmx_lines(pairs: Iterator[Pair], languages: tuple[str, str]) -> Iterator[str]:
    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">\n'
        f'  <header creationtool="enface" creationtoolversion="{__version__}" segtype="sentence"'
        f' o-tmf="enface" adminlang="en" srclang="{languages[0]}" datatype="plaintext"/>\n'
        "  <body>\n"
    )
    for pair in pairs:
        variants = (
            f'      <tuv xml:lang="{language}"><seg>{_escaped(text)}</seg></tuv>\n'
            for language, text in zip(languages, pair, strict=True)
        )
        yield f"    <tu>\n{''.join(variants)}    </tu>\n"
    yield "  </body>\n</tmx>\n"


def _escaped(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return text.replace("\r", "&#13;")  # a reader would make a bare one a line feed


def _tsv_lines(pairs: Iterator[Pair], languages: tuple[str, str]) -> Iterator[str]:
    lines = ("\t".join(map(defused, pair)) + "\n" for pair in pairs)
    first = list(islice(lines, SAMPLE_ROWS))
    if not _is_read_back(first, languages):
        yield "\t".join(languages) + "\n"
    yield from chain(first, lines)


def _is_read_back(lines: list[str], languages: tuple[str, str]) -> bool:
    """Not if a row looks like a header, or the columns look reversed."""
    try:
        pairs = read_tsv(iter([decode("".join(lines).encode(), "")]), "", languages)
        return ["\t".join(pair) + "\n" for pair in pairs] == lines
    except EnfaceError:
        return False


WRITERS = {
    ".tmx": Writer(
        _tmx_lines,
        re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"),
        "control characters, which XML forbids",
    ),
    ".tsv": Writer(
        _tsv_lines,
        re.compile("\r\n|[\0\t\n\r\ud800-\udfff]"),
        "tabs or line breaks, which only TMX can keep",
    ),
}
