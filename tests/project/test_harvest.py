import shutil

from enface.align.focus import no_translations
from enface.jobs.harvest import harvest
from enface.memory.store import Store
from enface.project.project import Project
from trees import ENGLISH, FOLDERS, FRENCH, LANGUAGES, fork, plant

SENTENCE = (ENGLISH.strip(), FRENCH.strip())
FILES = {
    "enface.toml": LANGUAGES + 'memories = ["tm/*.tsv"]\n' + FOLDERS,
    "tm/a.TSV": "Cup\tTasse\n",
    "source/a.md": ENGLISH,
    "target/a.md": FRENCH,
    "target/logo.png": "\0",
    "target/b.po": 'msgid "Lid"\nmsgstr "Couvercle"\n',
}


def harvested(project):
    problems = harvest(project, no_translations, lambda step, fraction: None)
    with project.open_store(read_only=True) as store:
        return list(store.units()), problems


def test_the_store_follows_the_files(tmp_path):
    project = Project.find(plant(tmp_path, FILES))
    expected = [(1, "Cup", "Tasse"), (2, *SENTENCE), (3, "Lid", "Couvercle")]
    assert harvested(project) == (expected, [])
    plant(tmp_path, {"tm/a.TSV": "Cup\tGobelet\n"})
    (tmp_path / "target/a.md").unlink()
    (tmp_path / "target/b.po").rename(tmp_path / "target/c.po")
    assert harvested(project) == ([(3, "Lid", "Couvercle"), (4, "Cup", "Gobelet")], [])


def test_a_moved_project_is_not_read_again(tmp_path, monkeypatch):
    before = harvested(Project.find(plant(tmp_path / "a", FILES)))
    shutil.copytree(tmp_path / "a", tmp_path / "b", copy_function=shutil.copyfile)
    monkeypatch.delattr(Store, "replace")
    assert harvested(Project.find(tmp_path / "b")) == before
    assert str(tmp_path).encode() not in (tmp_path / "b/.enface/memory.sqlite3").read_bytes()


def test_a_bad_file_keeps_its_units_and_stops_nothing(tmp_path):
    project = Project.find(plant(tmp_path, FILES))
    before, _ = harvested(project)
    (tmp_path / "source/a.md").unlink()
    plant(tmp_path, {"tm/a.TSV": "no tab\n", "tm/b.tsv": "Tea\tThé\n"})
    units, (memory, document) = harvested(project)
    assert units == [*before, (4, "Tea", "Thé")]
    assert "a.TSV, line 1" in memory
    assert "target/a.md is missing" in document


def test_sources_at_a_ref_and_in_comments_but_no_free_writing(tmp_path):
    config = LANGUAGES + 'memories = ["gone.tmx"]\n'
    config += '[[documents]]\ntarget = "a.md"\nsource-ref = "upstream/main"\n'
    config += '[[documents]]\ntarget = "b.md"\nsource-in-comments = true\n'
    config += '[[documents]]\ntarget = "{path}"\n'
    commented = "<!--\nThe water is hot.\n-->\nL'eau est chaude.\n"
    fork(tmp_path, {"a.md": ENGLISH})
    plant(tmp_path, {"enface.toml": config, "a.md": FRENCH, "b.md": commented, "c.md": "Libre."})
    units, (problem,) = harvested(Project.find(tmp_path))
    assert units == [(1, *SENTENCE), (2, "The water is hot.", "L'eau est chaude.")]
    assert "gone.tmx" in problem


def test_assumed_layouts_share_a_store(tmp_path):
    plant(tmp_path, {"en/a.md": ENGLISH, "fr/a.md": FRENCH, "po/fr.po": FILES["target/b.po"]})
    harvested(Project.for_document(tmp_path / "fr/a.md", [tmp_path]))
    units, _ = harvested(Project.for_document(tmp_path / "po/fr.po", [tmp_path]))
    assert units == [(1, *SENTENCE), (2, "Lid", "Couvercle")]


def test_a_slow_harvest_does_not_undo_a_later_save(tmp_path, monkeypatch):
    files = {"enface.toml": LANGUAGES + FOLDERS, "source/a.md": ENGLISH, "target/a.md": ""}
    project, locator = Project.find(plant(tmp_path, files)), Project.locator

    def overtaken(*arguments):
        monkeypatch.undo()
        plant(tmp_path, {"target/a.md": FRENCH})
        harvested(project)
        return locator(*arguments)

    monkeypatch.setattr(Project, "locator", overtaken)
    assert harvested(project) == ([(1, *SENTENCE)], [])
