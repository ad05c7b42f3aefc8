"""KenLM is compiled, and may not load. All that needs no n-gram model still works."""

import json
import os

import pytest

from garden import MEMORY, as_tsv
from released.client import Editor, enface
from trees import FOLDERS, LANGUAGES, plant

CAUSE = "libstdc++ is too old"
SETTINGS = f'{LANGUAGES}memories = ["memory.tsv"]\n{FOLDERS}[neural]\nmodel = "off"\n'
OWN_MODEL = '[completion]\nlanguage-model = "own.arpa"\n'


@pytest.fixture(scope="module", params=["ImportError", "OSError"])
def root(request, tmp_path_factory):
    library = plant(
        tmp_path_factory.mktemp("lib"), {"kenlm.py": f"raise {request.param}({CAUSE!r})"}
    )
    files = {
        "enface.toml": SETTINGS,
        "memory.tsv": as_tsv(MEMORY),
        "source/a.md": "My sister buys the flower.\n",
        "target/a.md": "",
    }
    root = plant(tmp_path_factory.mktemp("garden"), files)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(library), prepend=os.pathsep)
        assert "Trained on" in enface(root, "train").stdout
        yield root


@pytest.fixture
def own_model(root):
    plant(root, {"enface.toml": SETTINGS + OWN_MODEL, "own.arpa": ""})
    yield
    plant(root, {"enface.toml": SETTINGS})


def problems(root):
    lines = enface(root, "doctor", status=2).stdout.splitlines()
    assert any("The language server starts." in line for line in lines)
    return [line for line in lines if line.startswith("  problem")]


def test_doctor_names_it(root):
    (problem,) = problems(root)
    assert "kenlm" in problem
    assert CAUSE in problem


def test_commands_that_do_not_miss_it_say_nothing(root):
    source, target = MEMORY[0]
    matched = enface(root, "match", source)
    assert target in matched.stdout
    checked = enface(root, "check", status=1)
    assert "has no translation" in checked.stdout
    for ran in (matched, checked, enface(root, "concordance", "flower")):
        assert CAUSE not in ran.stderr


def test_fragments_are_translated_with_one_notice(root):
    ran = enface(root, "fragment", given="Il vend \tthe flower\t.\n" * 2)
    assert ran.stdout == "Il vend la fleur.\n" * 2
    assert ran.stderr.count(CAUSE) == 1


def test_evaluations_give_no_figure_that_needs_it(root):
    assert CAUSE in enface(root, "eval", "typing", status=2).stderr
    assert CAUSE in enface(root, "eval", "fragments", "--systems", "lm", status=2).stderr
    plant(root, {"test.tsv": "Il vend \tthe flower\t.\tla fleur\n"})
    ran = enface(root, "eval", "fragments", "test.tsv", "--json", "--systems", "mlf,l1r1+lm")
    assert list(json.loads(ran.stdout)["systems"]) == ["mlf"]
    assert ran.stderr.count(CAUSE) == 1


def test_the_server_completes_from_its_other_evidence(root):
    with Editor(root, "target/a.md") as editor:
        editor.type("Ma sœur a")
        assert "chète" in editor.suggestion()


def test_the_server_says_so_once(root):
    with Editor(root, "target/a.md") as editor:
        assert sum(CAUSE in message for message in editor.messages) == 1


@pytest.mark.usefixtures("own_model")
def test_a_language_model_of_ones_own_is_said_to_be_unused(root):
    assert "own.arpa is not used" in problems(root)[1]
    with Editor(root, "target/a.md") as editor:
        (problem,) = editor.problems
    assert "own.arpa" in problem
    assert CAUSE in problem
