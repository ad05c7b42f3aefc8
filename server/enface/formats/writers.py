"""Writes pairs as TMX 1.4b or TSV, a piece at a time."""

import re
from collections.abc import Iterable, Iterator

from enface import __version__
from enface.text.spans import Pair

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_NOT_IN_TSV = re.compile(r"\r\n|[\0\t\n\r]")


def tmx_lines(pairs: Iterable[Pair], languages: tuple[str, str]) -> Iterator[str]:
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


def tsv_lines(pairs: Iterable[Pair], languages: tuple[str, str]) -> Iterator[str]:
    for pair in pairs:
        yield "\t".join(_NOT_IN_TSV.sub(" ", text) for text in pair) + "\n"


def _escaped(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return _NOT_IN_XML.sub(" ", text).replace("\r", "&#13;")
