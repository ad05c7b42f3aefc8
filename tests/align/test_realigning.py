from random import Random

import pytest

from enface.align import blocks
from enface.align.document import DocumentLocator
from enface.align.focus import no_translations
from enface.formats.markdown import MARKDOWN

COUNT = 60


def paragraph(number, words):
    return f"{words[0]} {number} {words[1] * (1 + number * 7 % 5)}`step{number}`."


def locator():
    source = "\n\n".join(paragraph(n, ("Turn valve", "and wait ")) for n in range(COUNT))
    return DocumentLocator(source, MARKDOWN, "en", "fr", no_translations)


def seen(reader, paragraphs):
    text = "\n\n".join(paragraphs) + "\n"
    links = [(one.source.text, one.target.text, one.target.span) for one in reader.links(text)]
    return links, reader.pairs(text)


@pytest.mark.parametrize("seed", range(3))
def test_aligning_around_an_edit_gives_what_aligning_afresh_does(seed, monkeypatch):
    monkeypatch.setattr(blocks, "_LONG", 10)
    whole, calls = blocks.align_blocks, []
    monkeypatch.setattr(blocks, "align_blocks", lambda *given: calls.append(1) or whole(*given))
    written = {n: paragraph(n, ("Tournez la vanne", "et attendez ")) for n in range(COUNT)}
    kept, chance, missing = locator(), Random(seed), set()
    seen(kept, written.values())
    for number in (0, COUNT - 1, COUNT - 1, *chance.choices(range(COUNT), k=5), 0):
        missing ^= {number}
        paragraphs = [text for n, text in written.items() if n not in missing]
        calls.clear()
        found = seen(kept, paragraphs)
        assert not calls
        assert found == seen(locator(), paragraphs)
