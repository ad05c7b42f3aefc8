import shutil
import threading

import pytest

from editing import eventually
from enface.cli.main import main
from enface.predict.subwords import NeuralModel
from enface.session import pacing
from neural.checkpoints import make_marian
from t5 import T5, prepared_t5_cache
from trees import FOLDERS, LANGUAGES, plant

HOUSE = "The children are playing in the garden.\n"


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.setenv("ENFACE_CACHE", str(prepared_t5_cache()))
    # What is suggested must not depend on how busy the machine is.
    for limit in ("_NEURAL_PATIENCE_S", "_GROWING_S", "_GROWING_SURE_S"):
        monkeypatch.setattr(pacing, limit, 60)

    def make(source=HOUSE, model=T5, more=""):
        settings = f'{LANGUAGES}{FOLDERS}[neural]\nmodel = "{model}"\n{more}'
        return plant(tmp_path / "project", {"enface.toml": settings, "source/a.md": source})

    return make


@pytest.fixture
def no_models(project, tmp_path, monkeypatch):
    monkeypatch.setenv("ENFACE_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("HF_HUB_CACHE", str(tmp_path / "hub"))


def neural(session):
    return session.workspace.status()["projects"][0]["neural"]


def test_the_first_day_needs_no_memory(start, project):
    session = start(project())
    assert session.ghost("").startswith("Les enfants ")
    assert session.ghost("Les enfants s'am").startswith("usent")
    assert neural(session) == {"name": T5, "state": "ready", "reason": ""}


def test_markup_comes_through_a_draft(start, project):
    session = start(project("# Open the file with [this tool](t.md) or `x -y`. {#id}\n"))
    drafted = session.take("", *session.actions("$0", "refactor.rewrite.draft").values())
    assert drafted.startswith("# Ouvr")
    assert "le fichier avec [" in drafted
    assert drafted.endswith("outil](t.md) ou `x -y`. {#id}")


def test_a_gap_in_the_middle_is_filled_and_no_more(start, project):
    session = start(project())
    session.workspace.change(session.path, "Les enfants  dans le jardin.")
    assert session.workspace.suggest(session.path, len("Les enfants ")).result().text == "jouent"


@pytest.mark.parametrize(("noun", "article"), [("voiture", "une"), ("véhicule", "un")])
def test_a_gap_is_filled_to_agree_with_what_follows(start, project, noun, article):
    session = start(project("He bought a vehicle yesterday.\n"))
    session.workspace.change(session.path, f"Il a acheté  {noun} hier.")
    assert session.workspace.suggest(session.path, len("Il a acheté ")).result().text == article


def test_a_marian_folder_is_converted_and_asked(start, project, no_models):
    root = project("Hello Wolfgang.\n", model="./tiny")
    make_marian(root / "tiny")
    session = start(root)
    session.type("Bonjour Wo")
    assert (neural(session)["state"], session.messages) == ("ready", [])


def test_the_translators_term_wins_after_two_uses(start, project):
    sources = ["I like this garden.", "The garden is small.", "We are working in the garden."]
    session = start(project("\n\n".join(sources)))
    first, last = "J'aime ce potager.\n\nLe potager est petit.\n\n", "Nous travaillons dans le "
    assert session.ghost("a\n\nb\n\n" + last).startswith("jardin")
    assert session.type(first + last).startswith("potager")


def test_eagerness_trades_silence_for_length(start, project):
    source = "Whether such schemes pay off is anybody's guess, frankly.\n"
    shown = []
    for eagerness in (0, 1):
        session = start(project(source, more=f"[completion]\neagerness = {eagerness}\n"))
        text = "Nul ne sait vraiment si de tels projets sont rentables."
        shown.append(sum(len(session.ghost(text[:end])) for end in range(len(text))))
    assert shown[0] < 0.7 * shown[1]


def test_a_model_that_hangs_holds_up_neither_hover_nor_completion(start, project, monkeypatch):
    session = start(project("The children are playing with Wolfgang.\n"))
    release = threading.Event()
    monkeypatch.setattr(NeuralModel, "ask", lambda *_: release.wait(60) and [])
    text = "Les enfants jouent avec Wo"
    session.workspace.change(session.path, text)
    answer = session.workspace.suggest(session.path, len(text))
    assert session.workspace.source_at(session.path, 0).result().sentence.startswith("The children")
    assert not answer.done()
    monkeypatch.setattr(pacing, "_NEURAL_PATIENCE_S", 0.1)
    assert answer.result(30).text.startswith("Wolfgang")
    release.set()


def test_the_next_sentence_is_encoded_in_a_pause(start, project, monkeypatch):
    from enface.neural.runtime import Translator

    encoded, begin = [], Translator.begin
    monkeypatch.setattr(Translator, "begin", lambda t, text: encoded.append(text) or begin(t, text))
    start(project(HOUSE + "\n```\ncode\n```\n\nIt is raining.")).ghost("Les enfants jouent dans")
    eventually(lambda: "It is raining." in encoded)


def test_a_model_that_breaks_is_reported_once_and_left_out(start, project, monkeypatch):
    session = start(project("Hello Wolfgang.\n"))
    monkeypatch.setattr(NeuralModel, "ask", lambda *_: 1 / 0)
    assert session.type("Bonjour Wo").startswith("lfgang")
    (message,) = session.messages
    assert "goes on without the neural model" in message
    assert neural(session)["state"] == "failed"


def test_a_folder_without_a_model_is_named(start, project):
    root = plant(project("Hello Wolfgang.\n", model="./mine"), {"mine/notes.txt": ""})
    session = start(root)
    (message,) = session.messages
    assert "config.json" in message
    assert session.ghost("Bonjour Wo").startswith("lfgang")


def test_a_damaged_cache_is_reported_and_converted_again(start, project, tmp_path, monkeypatch):
    root, cache = project(), shutil.copytree(prepared_t5_cache(), tmp_path / "cache")
    monkeypatch.setenv("ENFACE_CACHE", str(cache))
    for path in cache.rglob("*.onnx"):
        path.write_bytes(b"cut")
    session = start(root)
    (message,) = session.messages
    assert "damaged" in message
    assert session.ghost("").startswith("Les enfants")


def test_a_download_is_asked_for_and_a_refusal_is_remembered(start, project, no_models):
    session = start(project())
    eventually(lambda: session.questions)
    ((question, answered),) = session.questions
    assert "243 MB" in question
    answered("No")
    assert neural(session)["state"] == "not downloaded"
    assert "enface train --download" in neural(session)["reason"]
    assert start(project()).questions == []


def test_a_yes_starts_the_download_and_a_failure_is_told(start, project, no_models, monkeypatch):
    monkeypatch.setenv("HF_HUB_OFFLINE", "1")
    session = start(project("Hello Wolfgang.\n"))
    eventually(lambda: session.questions)
    session.questions[0][1]("Download")
    eventually(lambda: session.messages)
    assert "download" in session.messages[0]
    assert session.ghost("Bonjour Wo").startswith("lfgang")


def test_with_no_terminal_train_downloads_nothing(
    project, no_models, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(project())
    assert main(["train"]) == 0
    assert "`--download` fetches it" in capsys.readouterr().out
    assert not (tmp_path / "hub").exists()
