import pytest

from enface.errors import EnfaceError
from enface.formats.glossary_file import read_terms

TERMS = [("lid", "couvercle", "Masculine, always"), ("tea", "thé", "")]
TSV = "lid\tcouvercle\tMasculine, always\ntea\tthé\n"


@pytest.fixture
def read(tmp_path):
    def terms(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return list(read_terms(tmp_path / name, ("en", "fr")))

    return terms


def tbx(*french, concept=""):
    english = '<langSet xml:lang="EN-us"><tig><term>lid</term></tig></langSet>'
    entry = f'{concept}{english}<langSet xml:lang="fr">{"".join(french)}</langSet>'
    return f"<martif><text><body><termEntry>{entry}</termEntry></body></text></martif>"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.tsv", "\ufeff" + TSV),
        ("a.TSV", TSV.replace("\n", "\r\n\r\n").encode("utf-16")),
        ("a.txt", f"# Glossary -*- coding: utf-8 -*-\n{TSV}cup\n\ttasse\n".encode("cp1252")),
        ("a.tsv", "source\ttarget\tnote\n" + TSV),
        ("a.tsv", "English term\tFrench term\n" + TSV),
        ("a.txt", '"lid"\t"couvercle"\t"Masculine, always"\n"tea"\t"thé"\t""\n'),
        (
            "a.tsv",
            "Terms\n\nComment\tFR\tde\tEN\nMasculine, always\tcouvercle\tx\tlid\n\tthé\t\ttea",
        ),
        ("a.csv", 'lid,couvercle,"Masculine, always"\ntea,thé\n'),
        ("a.csv", 'Term,Translation\nlid,couvercle,"Masculine, always"\n,,\ntea,thé,\n'),
        ("a.csv", TSV.replace("\t", ";")),
    ],
)
def test_the_same_terms_however_they_were_saved(read, name, content):
    assert read(name, content) == TERMS


def test_quotation_marks_that_no_spreadsheet_wrote_are_text(read):
    text = 'lid\tcouvercle\t"Capot" is for cars\ntea\tthé\n'
    assert read("a.tsv", text) == [("lid", "couvercle", '"Capot" is for cars'), TERMS[1]]


def test_the_column_of_another_language_is_no_note(read):
    assert read("a.tsv", "en\tfr\tde\ntea\tthé\tTee\n") == TERMS[1:]


@pytest.mark.parametrize(
    "rejection",
    [
        '<termNote type="administrativeStatus">deprecatedTerm-admn-sts</termNote>',
        '<termNote type="normativeAuthorization">supersededTerm</termNote>',
        "<min:administrativeStatus>notRecommended</min:administrativeStatus>",
        '<descripGrp><descrip type="Status">Forbidden</descrip></descripGrp>',
        '<termNote type="forbidden">true</termNote>',
    ],
)
def test_a_rejected_term_is_not_recommended(read, rejection):
    preferred = '<termNote type="administrativeStatus">preferredTerm-admn-sts</termNote>'
    rejected = f"<tig><term>capot</term>{rejection}</tig>"
    text = tbx(
        rejected,
        "<tig><term>bouchon</term><note>Of a bottle</note></tig>",
        f"<ntig><termGrp><term>couvercle</term>{preferred}</termGrp></ntig>",
        concept='<descrip type="definition">A\n\t\tcover</descrip>',
    )
    assert read("a.tbx", text) == [
        ("lid", "couvercle", "Avoid: capot · A cover"),
        ("lid", "bouchon", "Avoid: capot · Of a bottle · A cover"),
    ]
    assert read("a.tbx", tbx(rejected)) == []


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.csv", 'lid,couvercle\n"tea,thé\n', "line 2: a quoted cell"),
        ("a.txt", "lid = couvercle\n", "line 1: no tab"),
        ("a.tbx", tbx("\n<tig>"), "line 2: not well-formed"),
        ("a.tbx", '<!DOCTYPE martif [<!ENTITY a "b">]>' + tbx(), "line 1: it declares the entity"),
        ("a.tbx", tbx().replace('"fr"', '"de"'), "languages are de, en-US"),
        ("a.xlsx", "", "must end in .tsv"),
    ],
)
def test_refusals(read, name, content, cause):
    with pytest.raises(EnfaceError, match=f"{name}.*{cause}"):
        read(name, content)
