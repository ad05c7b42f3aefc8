"""Which model a project gets, and how the model is told the language."""

import pytest

from enface.assets.neural import catalogue as neural_catalogue
from enface.assets.neural.cache import Slot
from enface.assets.neural.hub import is_hub_name
from enface.assets.neural.models import choose
from enface.errors import EnfaceError
from enface.neural.tasks import Tasks
from t5 import T5, project_with

pytestmark = pytest.mark.usefixtures("caches")


@pytest.mark.parametrize(
    ("model", "pair", "name", "size", "licence"),
    [
        ("auto", "en fr", "Helsinki-NLP/opus-mt-en-fr", 300, "Apache-2.0"),
        ("auto", "en-GB fr-CA", "Helsinki-NLP/opus-mt-en-fr", 300, "Apache-2.0"),
        ("auto", "en de", "Helsinki-NLP/opus-mt-en-de", 300, "CC-BY-4.0"),
        ("auto", "zh-Hant en", "Helsinki-NLP/opus-mt-zh-en", 315, "CC-BY-4.0"),
        ("opus-mt-en-ROMANCE", "en gl", "Helsinki-NLP/opus-mt-en-ROMANCE", 300, "Apache-2.0"),
        (T5, "en ro", T5, 243, "Apache-2.0"),
        ("t5-small", "en de", T5, 243, "Apache-2.0"),
        ("someone/their-model", "en de", "someone/their-model", None, None),
    ],
)
def test_models_to_download(tmp_path, caches, model, pair, name, size, licence):
    source, target = pair.split()
    choice = choose(project_with(model, tmp_path, target, source))
    assert (choice.name, choice.state, choice.folder) == (name, "needs-download", None)
    assert (choice.size_mb, choice.licence) == (size, licence)
    assert not caches.exists()


@pytest.mark.parametrize(
    ("model", "target", "state", "reason"),
    [
        ("off", "fr", "off", "turned off"),
        ("auto", "kab", "none", "no neural model for en to kab"),
        (T5, "es", "none", "does not translate en to es, only en-fr, en-de, en-ro"),
        ("model", "de", "none", "does not translate en to de, only en-fr"),
        ("model/inner", "fr", "none", "not a folder"),
        (".", "fr", "none", "holds no model"),
        ("../../elsewhere", "fr", "none", "not a folder"),
        ("a/../../b", "fr", "none", "not a folder"),
        ("owner/name@main", "fr", "none", "not a Hugging Face name"),
        ("x" * 5000, "fr", "none", "not a Hugging Face name"),
        (r"\\localhost\share\model", "fr", "none", "on the network"),
        ("//localhost/share/model", "fr", "none", "on the network"),
    ],
    ids=lambda value: value[:20],
)
def test_no_model(tmp_path, marian, model, target, state, reason):
    choice = choose(project_with(model, tmp_path, target))
    assert choice.state == state
    assert reason in choice.reason


def test_the_catalogue_prefers_opus_mt():
    for entry in neural_catalogue.entries():
        assert is_hub_name(entry.name)
        for pair in entry.pairs:
            best = neural_catalogue.best_for(*pair.split("-"))
            assert best.name.startswith("Helsinki-NLP/opus-mt-")
            assert best == entry or entry.name == T5


@pytest.mark.parametrize("origin", ["../../x", "/etc", "C:\\x", "..", "a/b", "\ud800", "CON"])
def test_every_slot_is_inside_the_cache(caches, origin):
    assert Slot.of(origin).folder.resolve().parents[1] == (caches / "enface").resolve()


CHINESE = Tasks(source="eng", target="zho", tags=[">>cmn<<", ">>cmn_Hant<<", ">>cmn_Hans<<"])
ROMANCE = Tasks(source="en", target="ROMANCE", tags=[">>pt_BR<<", ">>pt<<", ">>fr<<"])


@pytest.mark.parametrize(
    ("tasks", "target", "instruction"),
    [
        (CHINESE, "zh", ">>cmn_Hans<<"),
        (CHINESE, "zh-CN", ">>cmn_Hans<<"),
        (CHINESE, "zh-TW", ">>cmn_Hant<<"),
        (ROMANCE, "pt", ">>pt<<"),
        (ROMANCE, "pt-BR", ">>pt_BR<<"),
        (ROMANCE, "pt-AO", ">>pt<<"),
        (Tasks(source="eng", target="ara", tags=[">>arq<<", ">>ara<<"]), "ar-EG", ">>ara<<"),
        (Tasks(source="eng", target="ron", tags=[">>mol<<", ">>ron<<"]), "ro", ">>ron<<"),
        (Tasks(source="eng", target="zlw", tags=[">>ces<<", ">>pol<<"]), "pl", ">>pol<<"),
        (Tasks(source="eng", target="nld"), "nl-BE", ""),
        (Tasks(), "nl", ""),
    ],
)
def test_language_tags(tasks, target, instruction):
    assert tasks.instruction("en", target) == instruction


@pytest.mark.parametrize(
    ("tasks", "source", "target"),
    [(ROMANCE, "en", "de"), (CHINESE, "fr", "zh"), (Tasks(prefixes={}), "en", "fr")],
)
def test_other_pairs_are_refused(tasks, source, target):
    with pytest.raises(EnfaceError, match=f"does not translate {source} to {target}"):
        tasks.instruction(source, target)
