import csv
import gzip
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.errors import EnfaceError
from enface.formats.memory_file import MemoryFile
from enface.formats.tables import read_csv
from trees import ENGLISH, FRENCH, GERMAN

PAIRS = [("Open the lid.", "Ouvrez le couvercle."), ("Yes, dry it.", "Oui, séchez-le.")]
TSV = "Open the lid.\tOuvrez le couvercle.\nYes, dry it.\tOui, séchez-le.\n"
CSV = 'Open the lid.,Ouvrez le couvercle.\n"Yes, dry it.","Oui, séchez-le."\n'
REVERSED = "".join(f"{target}\t{source}\n" for source, target in PAIRS)


@pytest.fixture
def memory(tmp_path):
    def make(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return MemoryFile(tmp_path / name, "en", "fr")

    return make


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.tsv", TSV),
        ("a.TSV.GZ", gzip.compress(TSV.encode())),
        ("unpacked.tsv.gz", TSV),
        ("a.tsv", TSV.replace("\n", "\r\n").encode("utf-16")),
        ("a.tsv", TSV.replace("\n", "\r").encode("cp1252")),
        ("a.tsv", TSV.replace("é", "e\u0301").replace("\n", "\tnote\n\n\t\n")),
        ("a.tsv", "Source\tTarget\n" + TSV),
        ("a.tsv", "Kettle manual\n\nFR_ca\ten-US\n" + REVERSED),
        ("a.tsv", "Français\tEnglish (US)\n" + REVERSED),
        ("a.tsv", "id\ten\tfr\n" + "".join(f"7\t{line}\n" for line in TSV.splitlines())),
        ("a.tsv", "Texte cible\tTexte source\n" + REVERSED),
        ("a.tsv", "Zieltext\tAusgangstext\n" + REVERSED),
        ("a.tsv", "FRE\tENG\n" + REVERSED),
        ("a.tsv", "French_Canada\tEnglish_United_States\n" + REVERSED),
        ("a.csv", CSV),
        ("a.csv", "Kettle, manual;\n;\nen;fr\n" + TSV.replace("\t", ";")),
        ("a.csv", TSV.replace("\t", ";")),
        ("a.csv", "sep=|\n" + TSV.replace("\t", "|")),
    ],
)
def test_the_same_pairs_however_they_were_saved(memory, name, content):
    file = memory(name, content)
    assert (list(file.pairs()), file.skipped) == (PAIRS, {})


def test_a_quotation_mark_that_is_never_closed_swallows_nothing(memory):
    pairs = memory("a.tsv", '"Hot\t"Chaud\nA\u2028B\tC\x85D\n').pairs()
    assert list(pairs) == [('"Hot', '"Chaud'), ("A\u2028B", "C\x85D")]


@pytest.mark.parametrize("pair", [('"A ""hot"" lid"', "Chaud"), ('"Hot"', '"Chaud"')])
def test_a_spreadsheets_quoting_in_tsv_is_kept_and_mentioned(memory, pair):
    file = memory("a.tsv", "\t".join(pair))
    assert list(file.pairs()) == [pair]
    assert "export as CSV" in file.notes()[0]


def test_a_table_in_another_language_is_mentioned(memory):
    for translation, notes in [
        (FRENCH, []),
        (GERMAN, ["the translations look like de, but were taken as fr"]),
    ]:
        file = memory("a.tsv", f"{ENGLISH.strip()}\t{translation}" * 20)
        assert (len(list(file.pairs())), file.notes()) == (20, notes)


def test_skipped_rows_are_counted_by_reason(memory):
    file = memory("a.tsv", f"Lid\t\nalone\nOK\tOK\n{'x' * 20_001}\ty\n")
    assert list(file.pairs()) == [("OK", "OK")]
    assert file.notes() == [
        "2 skipped: no text on one side",
        "1 skipped: longer than 20,000 characters",
    ]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        (
            "a.tsv",
            "de\tit\nDeckel\tcoperchio\n",
            "line 1: the header names de, it, but .* en and fr",
        ),
        ("a.tsv", "Lid;Couvercle\n", "line 1: no tab"),
        ("a.tsv", "1\tLid\tCouvercle\n", "line 1: .* Add a header"),
        ("a.tsv", "Le filtre est sec et vous\tThe filter is dry and you\n", "seems to be in fr"),
        ("a.tsv.gz", gzip.compress(b"a\tb\n" + b"x" * 3_000_000), "line 2: longer than 1,000,000"),
        ("a.tsv.gz", gzip.compress(TSV.encode())[:-9], "gzip data is damaged"),
        ("a.csv", 'en,fr\nLid,Couvercle\n"Hot,Chaud\nDry,Sec\n', "line 3: a quoted cell"),
        ("a.csv", "en,fr\nYes, dry it,Oui\n", "line 2: 3 cells where 2 were expected"),
        ("a.tsv", "Tea\tThé".encode()[:-1], "line 1: .* cut off"),
        ("a.csv", "Yes, dry;Oui\n", "line 1: either ',' or ';'"),
        ("a.csv", "Couvercle\nTasse\nChaud; sec\n", "line 1: no comma or semicolon"),
        ("a.xlsx", "", "must end in .tmx, .tsv, .csv"),
    ],
)
def test_refusals(memory, name, content, message):
    with pytest.raises(EnfaceError, match=f"{name}.*{message}"):
        list(memory(name, content).pairs())


cells = st.text(' ab,;"\n\t', min_size=1).filter(lambda cell: cell == cell.strip())


@given(st.lists(st.tuples(cells, cells)), st.sampled_from(",;\t"), st.integers(1, 50))
def test_whatever_a_spreadsheet_writes_is_read_back(rows, delimiter, size):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter).writerows([("en", "fr"), *rows])
    text = buffer.getvalue()
    chunks = [text[:7], *(text[i : i + size] for i in range(7, len(text), size))]
    assert list(read_csv(iter(chunks), "a.csv", ("en", "fr"))) == rows
