import gc
import shutil

import pytest

import garden
from editing import eventually
from enface.formats.document import Document
from enface.jobs.training import train
from enface.project.project import Project
from enface.session import workspace
from enface.text.pairs import Pair
from trees import FOLDERS, LANGUAGES, plant

SOURCE = "My sister buys the wheelbarrow.\n\nOur neighbour sells a wheelbarrow.\n"
FIRST = "Ma sœur achète la brouette.\n\n"


@pytest.fixture
def empty(tmp_path):
    return plant(tmp_path / "empty", {"enface.toml": LANGUAGES + FOLDERS, "source/a.md": SOURCE})


@pytest.fixture(scope="module")
def model_project(tmp_path_factory):
    files = {"enface.toml": LANGUAGES + FOLDERS, "source/a.md": SOURCE}
    project = Project.find(plant(tmp_path_factory.mktemp("garden"), files))
    with project.open_store() as store:
        store.add("garden.tsv", garden.MEMORY)
    train(project, lambda *_: None)
    return project.root


@pytest.fixture
def root(model_project, tmp_path):
    return shutil.copytree(model_project, tmp_path / "garden")


def test_an_empty_memory_learns_from_the_first_sentence(start, empty):
    session = start(empty)
    assert session.type(FIRST + "Notre voisin vend une b").startswith("rouette")
    assert session.messages == []


def test_what_was_saved_is_known_after_a_restart(start, root):
    first = start(root)
    first.save(FIRST)
    eventually(lambda: first.units() == len(garden.MEMORY) + 1)
    first.workspace.close()
    assert start(root).ghost(FIRST + "Notre voisin vend une b").startswith("rouette")


def test_a_translation_that_was_saved_and_then_deleted_is_forgotten(start, root):
    session = start(root)
    session.type(FIRST)
    session.save(FIRST)
    eventually(lambda: session.units() == len(garden.MEMORY) + 1)
    assert session.ghost("") == FIRST.strip()
    session.save("")
    eventually(lambda: session.units() == len(garden.MEMORY))
    assert "brouette" not in session.ghost("Ma sœur achète la b")


def test_an_import_beside_the_editor_is_trained_on(start, empty):
    session = start(empty)
    project = Project.find(empty)
    with project.open_store() as store:
        store.add("garden.tsv", garden.MEMORY)
    eventually(lambda: session.workspace.status()["projects"][0]["model"] == "ready")
    assert list(project.models_folder().glob("build-*/target.arpa"))
    assert session.ghost("Ma s").startswith("œur")


def test_a_damaged_model_gives_one_message_and_is_rebuilt(start, root):
    next(root.rglob("target.arpa")).write_text("cut sh")
    session = start(root)
    (message,) = session.messages
    assert "target.arpa is damaged" in message
    assert session.ghost("Ma s").startswith("œur")


def test_a_damaged_memory_gives_one_message_and_is_left_alone(start, root):
    memory = root / ".enface" / "memory.sqlite3"
    memory.write_bytes(b"not a database" * 100)
    session = start(root)
    (message,) = session.messages
    assert "memory.sqlite3 is damaged" in message
    assert session.type(FIRST + "Notre voisin vend une b").startswith("rouette")
    assert memory.read_bytes() == b"not a database" * 100


def test_a_wrong_configuration_gives_one_message_until_it_is_mended(start, root):
    plant(root, {"enface.toml": "source-langage = 'en'"})
    session = start(root)
    assert session.type("Ma s") == ""
    (message,) = session.messages
    assert "source-langage" in message
    plant(root, {"enface.toml": LANGUAGES + FOLDERS})
    eventually(lambda: session.ghost("Ma s").startswith("œur"))
    assert session.workspace.status()["problems"] == []


def test_all_documents_follow_a_new_configuration_at_once(start, root, monkeypatch):
    session = start(root)
    monkeypatch.setattr(workspace, "_RECHECK_S", 3600)
    plant(root, {"enface.toml": LANGUAGES + FOLDERS + "[completion]\neagerness = 1\n"})
    session.workspace.open(root / "target" / "b.md", "")
    session.workspace.suggest(session.path, 0).result(timeout=30)
    assert len(session.workspace.status()["projects"]) == 1


def test_a_missing_source_gives_one_message_and_is_read_when_it_comes(start, root):
    (root / "source" / "a.md").unlink()
    plant(root, {"target/a.md": ""})
    session = start(root)
    assert session.type("Le j") == ""
    (message,) = session.messages
    assert "a.md is missing" in message
    plant(root, {"source/a.md": "The gardener draws."})
    assert session.ghost("Le j").startswith("ardinier")
    plant(root, {"source/a.md": "The yellow one, now."})
    assert session.workspace.source_at(session.path, 0).result().sentence == "The yellow one, now."


def test_a_users_own_ngram_model_is_queried(start, root, tmp_path):
    def chance_of_flower():
        session = start(root)
        session.workspace.change(session.path, "Voici le f")
        found = session.workspace.alternatives(session.path, len("Voici le f")).result()
        assert session.messages == []
        return next(int(c.detail.partition("%")[0]) for c in found if c.text == "fleur")

    plant(root, {"source/a.md": "Here is the thing."})
    chances = []
    for word in ("fruit", "fleur"):
        own = [Pair("x", f"Voici le {word}")] * 50
        garden.trial(tmp_path / word, own)
        shutil.copy(next((tmp_path / word).rglob("target.arpa")), root / "own.arpa")
        setting = '[completion]\nlanguage-model = "own.arpa"\n'
        plant(root, {"enface.toml": LANGUAGES + FOLDERS + setting})
        chances.append(chance_of_flower())
    assert chances[0] < chances[1]


def test_an_unreadable_ngram_model_is_named_and_done_without(start, root):
    setting = '[completion]\nlanguage-model = "own.arpa"\n'
    plant(root, {"enface.toml": LANGUAGES + FOLDERS + setting, "own.arpa": "nonsense"})
    session = start(root)
    (message,) = session.messages
    assert "own.arpa" in message
    assert session.ghost("Ma s").startswith("œur")


def test_training_runs_no_code_of_the_project(start, empty, monkeypatch):
    plant(empty, {"json.py": "open('ran', 'w')"})
    monkeypatch.chdir(empty)
    assert start(empty).messages == []
    assert not (empty / "ran").exists()


def test_nothing_is_kept_of_a_closed_document(start, tmp_path):
    def kept():
        gc.collect()
        texts = (one.text for one in gc.get_objects() if issubclass(type(one), Document))
        return any("quinze dahlias" in text for text in texts)

    settings = LANGUAGES + FOLDERS + '[neural]\nmodel = "off"\n'
    session = start(plant(tmp_path, {"enface.toml": settings, "source/a.md": "Fifteen dahlias."}))
    session.save("Voici quinze dahlias.")
    session.findings("Voici quinze dahlias.")
    session.reviews.clear()
    assert kept()
    session.workspace.close_document(session.path)
    eventually(lambda: not kept())
