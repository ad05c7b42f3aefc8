"""The files of real tools, beside translate-toolkit's reading of them."""

import csv
import re

import pytest
from translate.storage import po, tbx, tmx, xliff, xliff2

from enface.formats.glossary_file import read_terms
from enface.formats.memory_file import MemoryFile
from enface.languages.tags import normalize_tag
from enface.text.decoding import memory_text

XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
TRACKED = [
    "CHANGE TRACKING",
    "#1.",
    "PARAGRAPH #2 INSERTED.",
    "WITH TAGS, PARAGRAPH #3.",
    "ABRACADABRA #4 with TAGS.",
]


def read(data, pattern, *languages):
    (path,) = (data / "formats").glob(pattern)
    file = MemoryFile(path, *languages)
    return list(file.pairs()), file.skipped, path


def tidy(pairs):
    pairs = (tuple(memory_text(str(text or "")) for text in pair) for pair in pairs)
    return [pair for pair in pairs if all(pair)]


def test_tmx(data):
    with (data / "formats/index.tsv").open(encoding="utf-8") as index:
        rows = [row for row in csv.DictReader(index, delimiter="\t") if row["file"][:4] == "tmx/"]
    assert rows
    for row in rows:
        tags = [normalize_tag(tag.partition(":")[0]) for tag in row["languages"].split()[:2]]
        pairs, skipped, path = read(data, row["file"], *tags)
        assert len(pairs) + skipped.total() == int(row["units"]), path
        if not row["inline"]:  # the toolkit keeps native codes as text
            units = tmx.tmxfile.parsestring(path.read_bytes()).units
            assert pairs == tidy([variant(unit, tag) for tag in tags] for unit in units), path


def variant(unit, tag):
    for node in unit.getlanguageNodes():
        if normalize_tag(node.get(XML_LANG) or node.get("lang")) == tag:
            return unit.getNodeText(node)
    return ""


@pytest.mark.parametrize(
    ("pattern", "language", "count"),
    [
        ("*AllCases*", "fr", 6),
        ("*-be.po", "be", 885),
        ("*fuzzyCtx*", "be", 2),
        ("*8859*", "fr", 5),
        ("*obsolete*", "ca", 1),
        ("*utf8*", "es", 751),
    ],
)
def test_po(data, pattern, language, count):
    pairs, _, path = read(data, f"po/{pattern}", "en", language)
    theirs, content = [], path.read_bytes()
    if b"CP1251" in content:  # which the toolkit cannot decode
        content = content.decode("cp1251").replace("CP1251", "UTF-8").encode()
    for unit in po.pofile.parsestring(content).units:
        if unit.istranslatable() and not unit.isfuzzy():
            sources, targets = (getattr(t, "strings", [t]) for t in (unit.source, unit.target))
            theirs += [(sources[min(n, len(sources) - 1)], text) for n, text in enumerate(targets)]
    assert (pairs, len(pairs)) == (tidy(theirs), count)


@pytest.mark.parametrize(
    ("pattern", "languages", "reader", "count"),
    [
        ("*.txlf", "en ja", xliff.xlifffile, 7),
        ("*alt-trans*", "en es", None, 1),
        ("*with-group*", "en fr", xliff2.Xliff2File, 3),
        ("*everything*", "en fr", xliff2.Xliff2File, 2),
        ("*withMatches*", "en fr", xliff2.Xliff2File, 1),
        ("*Reordered*", "en fr", xliff2.Xliff2File, 2),
        ("*AndOrder*", "en fr", None, 3),
        ("omegat*", "en be", None, 10),
        ("*Quotes*", "en it", None, 8),
    ],
)
def test_xliff(data, pattern, languages, reader, count):
    pairs, _, path = read(data, f"xliff/{pattern}", *languages.split())
    assert len(pairs) == count
    assert not [text for pair in pairs for text in pair if re.search("[<>\n]|  ", text)]
    if reader:
        units = reader.parsestring(path.read_bytes()).units
        assert pairs == tidy((unit.source, unit.target) for unit in units)


@pytest.mark.parametrize("pattern", ["*Trados_1*", "*memoQ*"])
def test_tracked_changes_are_accepted(data, pattern):
    assert [pair.target for pair in read(data, f"xliff/{pattern}", "en", "ja")[0]] == TRACKED


def test_trados_segments_and_states(data):
    pairs, skipped, _ = read(data, "xliff/*stati*", "it", "en")
    assert pairs == [(f"Segmento {n}", f"Segment {n}") for n in (1, 2, 3, 5, 7)]
    assert (skipped["rejected by a reviewer"], skipped.total()) == (2, 26)
    second = read(data, "xliff/*Quotes*", "en", "it")[0][1]
    assert second == ("You're gonna need a bigger boat.", "Avrai bisogno di una barca più grande.")


def test_a_moved_target_stays_with_its_source(data):
    for source, target in read(data, "xliff/*AndOrder*", "en", "fr")[0]:
        assert source.replace("Sentence", "Phrase") == target


@pytest.mark.parametrize(
    ("pattern", "languages", "count"),
    [
        ("*sdl*", "de en", 255),
        ("*1254*", "en tr", 1),
        ("omegat*", "en hu", 1),
        ("*medt*", "en da", 18),
    ],
)
def test_tbx(data, pattern, languages, count):
    pairs, _, path = read(data, f"tbx/{pattern}", *languages.split())
    # The toolkit gives the first term of the first two languages.
    units = tbx.tbxfile.parsestring(path.read_bytes()).units
    theirs = tidy((unit.source, unit.target) for unit in units)
    assert (len(pairs), bool(theirs), set(theirs) - set(pairs)) == (count, True, set())


def test_both_styles_of_tbx_3(data):
    dca, dct = (read(data, f"tbx/*{style}*", "es", "en") for style in ("DCA", "DCT"))
    assert dca[:2] == dct[:2]
    terms = read_terms(dct[2], ("es", "en"))
    (term,) = (term for term in terms if term.source == "cúmulo abierto")
    assert term.target == "open cluster"
    assert term.note.startswith("Avoid: galactic cluster")


def test_omegats_glossary(data):
    terms = list(read_terms(data / "formats/glossary/omegat-l10n-de_glossary.txt", ("en", "de")))
    assert (len(terms), terms[14]) == (31, ("TM", "TM", "maskulin"))
    assert terms[4].target == "Rechtschreibwörterbücher"
