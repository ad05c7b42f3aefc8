import shutil

import pytest

import garden
from enface.align.focus import Focus
from enface.assets.models import model_files
from enface.assets.models.model_files import current_build
from enface.assets.snapshot import Assets
from enface.cli.main import main
from enface.jobs import training
from enface.jobs.training import train
from enface.project.project import Project
from enface.session.engine_loader import EngineLoader
from enface.spans import Span
from enface.text.pairs import Pair
from trees import FOLDERS, LANGUAGES, plant


@pytest.fixture
def project(tmp_path):
    files = {"enface.toml": LANGUAGES + 'memories = ["tm.tsv"]\n' + FOLDERS}
    return Project.find(plant(tmp_path / "p", files | {"tm.tsv": garden.as_tsv(garden.MEMORY)}))


def trained(project, **options):
    return train(project, lambda *_: None, **options)


def test_a_huge_memory_is_thinned_and_a_small_one_beside_it_is_not(project, monkeypatch):
    own = len(garden.MEMORY)
    monkeypatch.setattr(training, "MOST_TRAINED", 3 * own)
    with project.open_store() as store:
        store.add("huge", (Pair(f"Plot {n} is dry.", f"Le lot {n} est sec.") for n in range(900)))
    assert trained(project).trained
    with project.open_store() as store:
        sources = [unit.source for unit in store.get(store.sample(3 * own))]
    plots = [int(source.split()[1]) for source in sources if source.startswith("Plot")]
    assert (len(sources) - len(plots), len(plots)) == (own, 2 * own)
    assert plots[0] < 90 < 810 < plots[-1]
    assert not trained(project).trained


def test_a_close_match_that_training_left_out_is_still_suggested(project, monkeypatch):
    monkeypatch.setattr(training, "MOST_TRAINED", len(garden.MEMORY) + 1)
    rests = [Pair(f"Rest {n}.", f"Repos {n}.") for n in range(900)]
    left_out = Pair("Our llama hums a quiet tune at dusk.", "Notre lama fredonne au crépuscule.")
    with project.open_store() as store:
        store.add("huge", [*rests[:2], left_out, *rests[2:]])
    trained(project)
    engine = EngineLoader(project, pytest.fail).load()
    assert "llama" not in engine.assets.statistics.source.ids
    focus = Focus(Span(0, 0), left_out.source.replace("dusk", "dawn"), "Notre l")
    assert engine.completer.suggest(focus, True).startswith("ama")


def test_models_that_are_replaced_while_they_are_read_are_read_anew(project, monkeypatch):
    def overtaken(build):
        monkeypatch.undo()
        with project.open_store() as store:
            store.add("more", [Pair("The llama hums.", "Le lama fredonne.")])
        trained(project)

    trained(project)
    monkeypatch.setattr(model_files.Build, "verify", overtaken)
    assert "llama" in Assets.load(project).statistics.source.ids


def test_a_moved_project_needs_no_training(project, tmp_path):
    assert trained(project).trained
    moved = Project.find(shutil.move(project.root, tmp_path / "elsewhere"))
    assert not trained(moved).trained
    stored = b"".join(path.read_bytes() for path in moved.state.rglob("*") if path.is_file())
    assert str(tmp_path).encode() not in stored


def test_a_few_new_units_wait_unless_the_user_asks(project):
    trained(project)
    with project.open_store() as store:
        store.add("few.tsv", [Pair("One more.", "Un de plus.")])
    assert not trained(project, thorough=False).trained
    assert trained(project).trained
    assert len(list(project.models_folder().glob("build-*"))) == 1


def test_removed_units_make_the_models_stale(project):
    trained(project)
    plant(project.root, {"tm.tsv": garden.as_tsv(garden.MEMORY[:50])})
    assert trained(project, thorough=False).trained
    assert current_build(project.models_folder()).stamp.units == 50


@pytest.mark.parametrize("name", ["current.msgpack", "target.arpa", "words.count.npy"])
@pytest.mark.parametrize("damage", [lambda b: b[: len(b) // 2], lambda b: b"", lambda b: b[::-1]])
def test_damaged_models_are_named_and_rebuilt(project, name, damage):
    trained(project)
    path = next(project.models_folder().rglob(name))
    path.write_bytes(damage(path.read_bytes()))
    outcome = trained(project)
    assert outcome.trained
    assert name in outcome.repaired


def test_models_of_another_format_are_rebuilt_without_a_word(project, monkeypatch):
    trained(project)
    monkeypatch.setattr(model_files, "FORMAT_VERSION", model_files.FORMAT_VERSION + 1)
    outcome = trained(project)
    assert (outcome.trained, outcome.repaired) == (True, None)


def test_an_empty_memory_is_no_error(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(plant(tmp_path, {"enface.toml": LANGUAGES + FOLDERS}))
    assert main(["train"]) == 0
    assert "The memory is empty" in capsys.readouterr().out


def test_a_missing_source_is_reported_and_the_rest_is_learnt(project, monkeypatch, capsys):
    monkeypatch.chdir(plant(project.root, {"target/orphan.md": "Bonjour."}))
    assert main(["train"]) == 2
    output = capsys.readouterr()
    assert "orphan.md is missing" in output.err
    assert f"Trained on {len(garden.MEMORY)} units" in output.out
