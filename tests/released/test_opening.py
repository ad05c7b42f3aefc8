"""A project that an earlier release made opens whole. `make_project.py` tells how."""

import json
import shutil
from pathlib import Path

import pytest

from released.client import Editor, enface

RELEASED = Path(__file__).parent / "50c47b9"
DELETED = "Water the soil, not the leaves."
CORRECTED = "Sharpen the spade."
FRAGMENT = "Voici \tthe shed\t.\n"


def copy(folder):
    root = shutil.copytree(RELEASED, folder / "garden")
    (root / ".enface/gitignore").rename(root / ".enface/.gitignore")
    return root


@pytest.fixture
def root(tmp_path):
    return copy(tmp_path)


@pytest.fixture(scope="module")
def trained_once(tmp_path_factory):
    root = copy(tmp_path_factory.mktemp("trained"))
    enface(root, "train")
    return root


@pytest.fixture
def trained(trained_once, tmp_path):
    return shutil.copytree(trained_once, tmp_path / "trained")


def units(root):
    enface(root, "export", "all.tsv")
    return [tuple(line.split("\t")) for line in (root / "all.tsv").read_text("utf-8").splitlines()]


def translations(root, source):
    return [target for known, target in units(root) if known == source]


def findings(root):
    found = json.loads(enface(root, "check", "--json", status=1).stdout)
    return [(one["file"], one["code"], one["message"]) for one in found]


def test_the_memory_has_its_imported_and_its_harvested_units(root):
    found = units(root)
    assert len(found) == 35
    assert ("Close the gate.", "Fermez la grille.") in found
    # No page has this source any more, so it cannot have been harvested anew.
    old = "Check the young plants every day."
    assert (old, "Vérifiez les jeunes plantes chaque jour.") in found
    best = json.loads(enface(root, "match", "--json", "Close the gate.").stdout)[0]
    assert (best["target"], best["score"]) == ("Fermez la grille.", 1)


def test_a_correction_and_a_deletion_outlast_a_training_and_can_be_undone(trained):
    assert translations(trained, CORRECTED) == ["Affûtez la bêche."]
    assert translations(trained, DELETED) == []
    for source in (CORRECTED, DELETED):
        enface(trained, "unit", "restore", source)
    assert "Affûtez le pique." in translations(trained, CORRECTED)
    assert translations(trained, DELETED) == ["Arrosez le sol, pas les feuilles."]


def test_the_records_of_a_save_and_of_confirm_show_what_is_stale(root):
    (saved, saved_code, first), (confirmed, confirmed_code, second) = findings(root)
    assert (saved, confirmed) == ("fr/sowing.md", "fr/watering.md")
    assert saved_code == confirmed_code == "source-changed"
    assert "Tomatoes" in first
    assert "every day" in second


def test_a_dismissed_finding_stays_away(root):
    assert "number" not in [code for _, code, _ in findings(root)]
    shutil.rmtree(root / ".enface/records/dismissed")
    assert "number" in [code for _, code, _ in findings(root)]


def test_a_chosen_translation_of_a_fragment_comes_first(trained):
    assert enface(trained, "fragment", given=FRAGMENT).stdout == "Voici la cabane.\n"
    (trained / ".enface/fragments-en_fr.json").unlink()
    assert enface(trained, "fragment", given=FRAGMENT).stdout == "Voici la remise.\n"


def test_the_keystroke_log_replays_to_the_saved_page(root):
    (log,) = root.glob(".enface/logs/*-sowing-*")
    series = enface(root, "log", "series", log).stdout.splitlines()
    assert "patientez" not in series[0]
    assert len(series) == len("patientez") + 2  # and the deletion, and the number
    assert "1 000 graines" in series[-1]
    assert "patientez une semaine" in series[-1]
    found = json.loads(enface(root, "log", "replacements", "--json", log).stdout)
    assert ("attendez", "patientez") in [(one["old"], one["new"]) for one in found]


def test_the_server_uses_it_all_and_loses_nothing(trained):
    (trained / "en/tools.md").write_text(f"{CORRECTED}\n")
    (trained / "fr/tools.md").touch()
    with Editor(trained, "fr/sowing.md") as editor:
        assert editor.problems == []
        assert editor.findings() == ["source-changed"]
    with Editor(trained, "fr/tools.md") as editor:
        editor.type("Affûtez la b")
        assert "êche" in editor.suggestion()
    for pattern in ("logs/*", "records/dismissed/*/*", "fragments-*"):
        for file in (RELEASED / ".enface").glob(pattern):
            assert (trained / file.relative_to(RELEASED)).read_bytes() == file.read_bytes()
    assert len(list(trained.glob(".enface/logs/*-tools-*"))) == 1  # as enface.toml asks
