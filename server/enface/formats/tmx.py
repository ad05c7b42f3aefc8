"""Reads TMX 1.1 to 1.4."""

from collections.abc import Iterator

from enface.formats.inline_codes import segment_text
from enface.formats.sides import NOT_IN_BOTH, Sides
from enface.formats.xml_records import Dialect, language_of, read_records
from enface.text.pairs import Pair

_TMX = Dialect("TMX", ("tmx",), ("tu",))


def read_tmx(chunks: Iterator[str], name: str, languages: tuple[str, str]) -> Iterator[Pair | str]:
    """The pairs in these languages, whichever of them the file calls its source."""
    sides = Sides(name, languages)
    for unit, _ in read_records(chunks, name, _TMX):
        if picked := sides.pick((language_of(variant), variant) for variant in unit.findall("tuv")):
            source = segment_text(picked[0][0].find("seg"))
            yield from (Pair(source, segment_text(target.find("seg"))) for target in picked[1])
        else:
            yield NOT_IN_BOTH
    sides.require_both()
