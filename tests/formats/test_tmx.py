import gzip
import tracemalloc
from xml.sax.saxutils import escape

import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.errors import EnfaceError
from enface.formats.memory_file import MemoryFile
from enface.formats.sides import NOT_IN_BOTH
from enface.formats.tmx import read_tmx


def unit(attribute="xml:lang", **segments):
    variants = (
        f'<tuv {attribute}="{tag}"><seg>{text}</seg></tuv>' for tag, text in segments.items()
    )
    return f"<tu>{''.join(variants)}</tu>\n"


def tmx(*units, prolog=""):
    return f'{prolog}<tmx version="1.4"><header srclang="de"/><body>\n{"".join(units)}</body></tmx>'


def read(text, languages=("en", "fr")):
    return list(read_tmx(iter([text]), "a.tmx", languages))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings(tmp_path, encoding):
    prolog = f'<?xml version="1.0" encoding="{encoding}"?>'
    text = tmx(unit(en="Summer", fr="L’été"), prolog=prolog)
    (tmp_path / "a.TMX.gz").write_bytes(gzip.compress(text.encode(encoding)))
    assert list(MemoryFile(tmp_path / "a.TMX.gz", "en", "fr").pairs()) == [("Summer", "L’été")]


def test_a_memory_of_the_other_direction_is_read_in_reverse():
    assert read(tmx(unit("lang", DE_DE="Deckel", EN="Lid")), ("en", "de")) == [("Lid", "Deckel")]


def test_the_closest_variant_is_taken():
    text = tmx(unit(en_GB="Colour", en_US="Color", fr="Couleur", fr_CA="Teinte"), unit(en_US="Lid"))
    assert read(text, ("en-US", "fr")) == [("Color", "Couleur"), NOT_IN_BOTH]
    assert read(text, ("en-US", "en-GB")) == [("Color", "Colour"), NOT_IN_BOTH]


def test_codes_of_three_letters():
    assert read(tmx(unit(ENG="Lid", fre_CA="Capot", ger="Deckel"))) == [("Lid", "Capot")]


def test_empty_segments_are_skipped_and_counted(tmp_path):
    text = tmx(unit(en="Lid", fr=""), unit(en="<ph>x</ph>", fr="y"), unit(en="A", de="B"))
    (tmp_path / "a.tmx").write_text(text)
    file = MemoryFile(tmp_path / "a.tmx", "en", "fr")
    assert list(file.pairs()) == []
    assert file.skipped == {"no text on one side": 2, "not in both languages": 1}


@pytest.mark.parametrize(
    ("segment", "text"),
    [
        (r'A <bpt i="1">{\b\f2 </bpt>hot<ept i="1">}</ept> lid', "A hot lid"),
        ('<bpt i="1">&lt;b></bpt>H<ept i="1">&lt;/b></ept>ot <hi>lid</hi>', "Hot lid"),
        ('Press <ph>&lt;img alt="<sub>Go</sub>"></ph> now', "Press now"),
        ("Hot.<ph>&lt;br/></ph>Wait<ut>x</ut>.", "Hot. Wait."),
        ("設定<ph/>保存", "設定保存"),
        ("a&#x1E;b&#11;c\x1fd&#10;e", "a b c d\ne"),
        ("<![CDATA[a < b]]>&nbsp;&amp;", "a < b\u00a0&"),
    ],
)
def test_native_codes_do_not_become_words(segment, text):
    prolog = '<!DOCTYPE tmx SYSTEM "tmx14.dtd">'
    assert read(tmx(unit(en=segment, fr="x"), prolog=prolog)) == [(text, "x")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (tmx(unit(de="Deckel", it="coperchio")), "no unit has both en and fr.* are de, it"),
        (tmx(unit(en="a", fr="b"), unit(en="R & D", fr="b")), "line 3: not well-formed"),
        (tmx(unit(en="a", fr="b"))[:-9], "line 3: .* ends too early"),
        ("<xliff/>", "line 1: this is not TMX"),
        (tmx(prolog='<!DOCTYPE tmx [<!ENTITY a "aa">]>'), "declares the entity a"),
        (tmx(unit(en="<hi>" * 200, fr="b")), "line 2: .* more than 100 deep"),
        (tmx(unit(en="a" * 9_000_000))[:-40], "more than 8 MB"),
    ],
    ids=lambda value: value[:30],
)
def test_refusals(text, message):
    with pytest.raises(EnfaceError, match=f"a.tmx.*{message}"):
        read(text)


def test_a_doctype_is_never_read(tmp_path):
    (tmp_path / "a.dtd").write_text('<!ENTITY word "leak">')
    prolog = f'<!DOCTYPE tmx SYSTEM "{(tmp_path / "a.dtd").as_uri()}">'
    with pytest.raises(EnfaceError, match="unknown entity &word;"):
        read(tmx(unit(en="&word;", fr="b"), prolog=prolog))


def test_a_doctype_supplies_no_attribute():
    prolog = '\n<?xml version="1.0"?><!DOCTYPE tmx [<!ATTLIST tuv xml:lang CDATA "de">]>'
    assert read(tmx(unit("lang", en="Lid", fr="Capot"), prolog=prolog)) == [("Lid", "Capot")]


def test_memory_does_not_grow_with_the_file(tmp_path):
    def peak(megabytes):
        (tmp_path / "a.tmx").write_text(tmx(unit(en="a" * 5000, fr="b" * 5000) * 100 * megabytes))
        fractions = []
        tracemalloc.start()
        count = sum(1 for _ in MemoryFile(tmp_path / "a.tmx", "en", "fr").pairs(fractions.append))
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert (count, len(fractions) >= megabytes - 1, fractions[-1]) == (100 * megabytes, True, 1)
        return most

    assert peak(20) < 1.2 * peak(4)


@given(st.text("ab <>&#;1é😀"), st.integers(1, 30))
def test_chunks_may_end_anywhere(segment, size):
    text = tmx(unit(en=escape(segment), fr="x&#x1F;y"))
    chunks = (text[i : i + size] for i in range(0, len(text), size))
    assert list(read_tmx(chunks, "a.tmx", ("en", "fr"))) == [(segment, "x y")]
