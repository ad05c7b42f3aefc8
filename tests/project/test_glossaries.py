import pytest

from enface.assets.glossaries import add_term, glossary_of, glossary_problems
from enface.errors import EnfaceError
from enface.project.project import Project
from trees import FOLDERS, LANGUAGES, plant


def project_with(root, listed, files):
    settings = f'{LANGUAGES}glossaries = {listed!r}\n{FOLDERS}[neural]\nmodel = "off"\n'
    return Project.find(plant(root, {"enface.toml": settings, **files}))


def test_a_broken_glossary_is_reported_and_the_others_work(tmp_path):
    files = {"g/a.csv": 'cup,tasse\n"tea,thé\n', "g/b.TSV": "lid\tcouvercle\n", "g/c.png": "x"}
    project = project_with(tmp_path, ["g/*", "{lang}.tbx"], files)
    assert [term.source for term in glossary_of(project).terms] == ["lid"]
    missing, broken = glossary_problems(project)
    assert "`glossaries` names fr.tbx" in missing
    assert "a.csv, line 2" in broken


def test_the_glossary_follows_its_files(tmp_path):
    project = project_with(tmp_path, ["*.tsv"], {"a.tsv": "lid\tcouvercle\n"})
    assert glossary_of(project) is glossary_of(project)
    plant(tmp_path, {"a.tsv": "lid\tcapot\n", "b.tsv": "lid\tbouchon\n"})
    assert [term.target for term in glossary_of(project).lookup("lids")] == ["capot", "bouchon"]


@pytest.mark.parametrize(
    ("name", "encoding", "before", "added"),
    [
        ("a.tsv", "utf-8", None, "en\tfr\ngreen, tea\tthé\n"),
        ("a.tsv", "utf-16", "cup\ttasse\r\n", "green, tea\tthé\r\n"),
        ("a.txt", "cp1252", "coffee\tcafé", "\ngreen, tea\tthé\n"),
        ("a.csv", "utf-8-sig", "note;fr;en\n", ";thé;green, tea\n"),
        ("a.csv", "utf-8", "cup,tasse\n", '"green, tea",thé\n'),
    ],
)
def test_a_term_is_added_in_the_files_own_manner(tmp_path, name, encoding, before, added):
    project = project_with(tmp_path, ["a.tbx", name], {})
    if before:
        (tmp_path / name).write_bytes(before.encode(encoding))
    for _ in range(2):
        assert add_term(project, "green,\ttea", "thé\n") == tmp_path / name
    assert (tmp_path / name).read_bytes() == ((before or "") + added).encode(encoding)
    assert glossary_of(project).lookup("green, tea")[0].target == "thé"


@pytest.mark.parametrize("listed", [[], ["../a.tsv"], ["link.tsv"]])
def test_no_term_is_written_outside_the_project(tmp_path, listed):
    project = project_with(plant(tmp_path, {"a.tsv": "cup\ttasse\n"}) / "project", listed, {})
    (project.root / "link.tsv").symlink_to(tmp_path / "a.tsv")
    with pytest.raises(EnfaceError, match="no TSV or CSV glossary"):
        add_term(project, "tea", "thé")
    assert (tmp_path / "a.tsv").read_text() == "cup\ttasse\n"


def test_the_hover_shows_the_terms_of_the_sentence(tmp_path, start):
    files = {
        "source/a.md": "Open the lids and the lid.\n\nDry the filter.\n",
        "a.tsv": "lid\tcouvercle\nlid\tcapot\nfilter\tfiltre\tOf paper\n",
        "b.tbx": "<martif>",
    }
    project_with(tmp_path, ["a.tsv", "b.tbx"], files)
    session = start(tmp_path)
    assert session.hover("$0").endswith(".\n\nlid → [couvercle], [capot]")
    assert session.hover("Ouvrez les couvercles.\n\n$0").endswith("[filtre] · Of paper")
    plant(tmp_path, {"a.tsv": "open\touvrir\n"})
    assert session.hover("$0").endswith(".\n\nopen → [ouvrir]")
    assert sum("b.tbx, line 1" in message for message in session.messages) == 1
