import unicodedata

import pytest

from enface.formats.memory_file import is_memory_file
from enface.project import listed_files as listing
from enface.project.config import Config
from enface.project.project import Project
from trees import plant


def listed(root, pattern):
    project = Project(root, Config("en", ("pt-BR",)), "pt-BR")
    files, problems = listing.listed_files(project, "memories", [pattern], is_memory_file)
    return [path.relative_to(root).as_posix() for path in files], problems


@pytest.mark.parametrize(
    ("pattern", "name"),
    [
        ("tm/*.tmx.gz", "tm/A.TMX.GZ"),
        ("tm/{lang}.tmx", "tm/pt_br.TMX"),
        ("{lang}/*.tmx", "pt_BR/a.tmx"),
        ("mémoires/été*.tmx", unicodedata.normalize("NFD", "mémoires/été 1.tmx")),
        ("client [2020].tmx", "client [2020].tmx"),
        ("tm\\**", "tm/a/b/c.tsv"),
        ("**/c.tsv", "tm/a/b/c.tsv"),
        ("ROOT/tm/../[ab].tmx", "a.tmx"),
    ],
)
def test_a_file_is_found_however_its_name_was_saved(tmp_path, pattern, name):
    plant(tmp_path, {name: "", "tm/a.png": "", "tm/.a.tmx.gz": "", ".old/c.tsv": ""})
    assert listed(tmp_path, pattern.replace("ROOT", str(tmp_path))) == ([name], [])


@pytest.mark.parametrize("name", ["a.tmx", "a" * 5000], ids=len)
def test_a_missing_file_is_named(tmp_path, name):
    assert f"names {name}, which is not a file" in listed(tmp_path, name)[1][0]


def test_a_search_without_end_is_given_up(tmp_path, monkeypatch):
    monkeypatch.setattr(listing, "MAX_NAMES", 1000)
    for name in "abc":
        (tmp_path / name).symlink_to(tmp_path)
    assert "more than 1,000 files and folders" in listed(tmp_path, "*/" * 30 + "*.tmx")[1][0]
