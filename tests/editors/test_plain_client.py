"""A client that knows nothing of enface: Neovim's own, set up as the manual says."""

import re
from pathlib import Path

import pytest

from editors.neovim_driver import running_neovim
from editors.scenes import BAKING, ORDER, RESTING, furnish
from editors.waiting import eventually
from enface.features.keylog.core.replay import replayed
from lsp.bakery import DOUGH, LOAF, MEMORY
from lsp.logged import log_keys, logs_in

MANUAL = Path(__file__).parents[2] / "docs" / "other-editors.md"


@pytest.fixture(scope="module")
def window(new_bakery, tmp_path_factory):
    root, state = log_keys(furnish(new_bakery())), tmp_path_factory.mktemp("nvim")
    with running_neovim(root, state, with_plugin=False) as editor:
        editor.lua(re.search(r"```lua\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)[1])
        assert not editor.api.funcs.exists(":Enface")
        yield editor


@pytest.fixture
def nvim(window):
    yield window
    window.reset()


def test_the_menu_completes_and_the_source_is_found(nvim):
    nvim.open("fr/bread.md")
    nvim.api.command("setlocal completeopt=menuone,noinsert")
    nvim.press("iLa p<C-x><C-o>")
    eventually(lambda: len(nvim.menu()) > 1, True)
    nvim.press("<C-y>")
    eventually(lambda: nvim.text()[:7], "La pâte")
    nvim.press("<Esc>:write<CR><C-]>")
    eventually(lambda: nvim.api.current.line, DOUGH)


def test_a_match_is_shown_and_applied(nvim):
    nvim.open("fr/match.md")
    nvim.press("K")
    eventually(lambda: MEMORY[LOAF].rstrip(".") in nvim.others(), True)
    nvim.choose("gra", "Apply the")
    eventually(nvim.text, MEMORY[LOAF])


def test_a_stale_sentence_is_repaired(nvim):
    nvim.open("fr/revised.md")
    eventually(lambda: "source-changed" in nvim.diagnostics(), True)
    nvim.press("]d")
    nvim.choose("gra", "")
    eventually(lambda: nvim.api.current.line, RESTING.format(3))


def test_a_fragment_is_translated(nvim):
    nvim.open("fr/fragment.md")
    nvim.choose("0fbvegra", "Translate")  # the title names the translation only if that is ready
    eventually(nvim.text, ORDER.format("sarrasin"))


def test_edits_are_logged_until_an_action_pauses_that(nvim):
    def logged():
        return [replayed(log) for log in logs_in(nvim.root) if log.document == "fr/number.md"]

    nvim.open("fr/number.md")
    nvim.press("IEnsuite : <Esc>")
    eventually(lambda: [text.strip() for text in logged()], [f"Ensuite : {BAKING.format(30)}"])
    nvim.choose("gra", "Pause the keystroke log")
    eventually(lambda: "The keystroke log is paused" in nvim.messages(), True)
