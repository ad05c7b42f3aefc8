import re

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from translate.storage.tmx import tmxfile

from enface.assets.memory.exporting import write_pairs
from enface.cli.main import main
from enface.errors import EnfaceError
from enface.formats.memory_file import MemoryFile
from enface.text.decoding import memory_text
from enface.text.pairs import Pair
from trees import ENGLISH, FRENCH, LANGUAGES, plant

PIECES = [*"a \t\n\r\"'=-@&<>\ufeff\x85\u2028\xa0😀", "&#1;", "]]>", "en", "fr", "source", "target"]
segments = st.lists(st.sampled_from(PIECES), max_size=4).map("".join).map(memory_text).filter(bool)
memories = st.lists(st.builds(Pair, segments, segments), max_size=12)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("exports")


def written_and_read(path, pairs):
    write_pairs(path, pairs, "en", "fr")
    return list(MemoryFile(path, "en", "fr").pairs())


@given(memories)
def test_tmx_gives_the_same_units_back_to_any_reader(folder, pairs):
    assert written_and_read(folder / "a.tmx", pairs) == pairs
    units = tmxfile.parsestring((folder / "a.tmx").read_bytes()).units
    assert [(unit.source, unit.target) for unit in units] == pairs


@given(memories)
@example([Pair("Cup", "Tasse"), Pair("French", "English")])
@example([Pair(FRENCH.strip(), ENGLISH.strip())])
@example([Pair("\ufeffCup", "Tasse")])
def test_tsv_gives_the_same_units_back_on_one_line(folder, pairs):
    flat = [tuple(re.sub("\r\n|[\t\n\r]", " ", text) for text in pair) for pair in pairs]
    assert written_and_read(folder / "a.tsv", pairs) == flat


def test_a_spreadsheet_finds_no_formula(tmp_path):
    write_pairs(tmp_path / "a.tsv", [Pair("=1+1", '"@A1"'), Pair("a-b", "--all")], "en", "fr")
    assert (tmp_path / "a.tsv").read_bytes() == b' =1+1\t "@A1"\na-b\t --all\n'


def test_what_a_format_cannot_hold_is_counted(tmp_path):
    pairs = [Pair("a\x07b", "c"), Pair("d", "e")]
    assert written_and_read(tmp_path / "a.tmx", pairs)[0] == ("a b", "c")
    assert write_pairs(tmp_path / "a.tmx", pairs, "en", "fr").notes[0].startswith("1 got spaces")


def test_a_failed_export_leaves_the_old_file(tmp_path):
    def pairs():
        yield Pair("Cup", "Tasse")
        raise EnfaceError("damaged")

    with pytest.raises(EnfaceError, match="damaged"):
        write_pairs(plant(tmp_path, {"a.tmx": "old"}) / "a.tmx", pairs(), "en", "fr")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_the_command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(plant(tmp_path, {"enface.toml": LANGUAGES, "a.tsv": "Tea\tThé\nOK\tOK\n"}))
    commands = ["import a.tsv", "export b.TMX", "import b.TMX", "export b.tsv", "export b.xlsx"]
    assert [main(command.split()) for command in commands] == [0, 0, 0, 0, 2]
    assert "b.TMX: 2 written\nb.TMX: 0 added, 2 known" in capsys.readouterr().out
    assert (tmp_path / "b.tsv").read_bytes() == (tmp_path / "a.tsv").read_bytes()


def test_the_files_in_memories_are_exported_without_training(tmp_path, monkeypatch):
    unit = "<trans-unit><source>Tea</source><target>Thé</target></trans-unit>"
    files = {
        "enface.toml": LANGUAGES + 'memories = ["tm/*"]\n',
        "tm/a.SDLXLIFF": f"<xliff><file>{unit}</file></xliff>",
        "tm/b.po": 'msgid "Cup"\nmsgstr "Tasse"\n',
    }
    monkeypatch.chdir(plant(tmp_path, files))
    assert main(["export", "a.tsv"]) == 0
    assert (tmp_path / "a.tsv").read_bytes() == "Tea\tThé\nCup\tTasse\n".encode()
