import subprocess
from pathlib import Path

import pytest

from editors.neovim_driver import running_neovim
from editors.scenes import BAKING, ORDER, RESTING, furnish
from editors.waiting import eventually
from enface.features.keylog.core.replay import replayed
from lsp.bakery import ENFACE, LOAF, MEMORY
from lsp.logged import log_keys, logs_in


@pytest.fixture(scope="module")
def window(new_bakery, tmp_path_factory):
    with running_neovim(log_keys(furnish(new_bakery())), tmp_path_factory.mktemp("nvim")) as editor:
        yield editor


@pytest.fixture
def nvim(window):
    yield window
    window.reset()


def test_a_match_is_shown_and_applied(nvim):
    nvim.open("fr/match.md")
    nvim.press("K")
    eventually(lambda: MEMORY[LOAF] in nvim.others(), True)
    nvim.choose("gra", "Apply the")
    eventually(nvim.text, MEMORY[LOAF])


@pytest.mark.parametrize(
    ("name", "code", "mended"),
    [("number", "number", BAKING.format(20)), ("revised", "source-changed", RESTING.format(3))],
)
def test_a_finding_is_mended_by_its_first_fix(nvim, name, code, mended):
    nvim.open(f"fr/{name}.md")
    eventually(lambda: code in nvim.diagnostics(), True)
    nvim.press("]d")
    nvim.choose("gra", "")
    eventually(lambda: nvim.api.current.line, mended)
    eventually(nvim.diagnostics, [])


def test_a_late_action_is_not_applied(nvim):
    nvim.open("fr/number.md")
    eventually(nvim.diagnostics, ["number"])
    # The text changes after the server has checked it, while its edit is on the way.
    nvim.lua("""
        local handlers = vim.lsp.get_clients({ name = 'enface' })[1].handlers
        local apply = handlers['workspace/applyEdit']
        handlers['workspace/applyEdit'] = function(...)
          handlers['workspace/applyEdit'] = apply
          vim.api.nvim_buf_set_text(0, 0, 0, 0, 0, { '> ' })
          return apply(...)
        end""")
    nvim.press("]d")
    nvim.choose("gra", "")
    eventually(lambda: "nothing was done" in nvim.messages(), True)
    assert nvim.text() == f"> {BAKING.format(30)}"


def test_a_fragment_is_translated(nvim):
    nvim.open("fr/fragment.md")
    nvim.press("0fbve<M-CR>")
    eventually(nvim.text, ORDER.format("sarrasin"))
    nvim.press("ccNous commandons du buckwheat<M-CR>")
    eventually(nvim.text, "Nous commandons du sarrasin")
    nvim.press(" chaque semaine.")
    eventually(nvim.text, ORDER.format("sarrasin"))
    # Last, because the choice is learnt.
    nvim.press(f"<Esc>cc{ORDER.format('buckwheat')}<Esc>")
    nvim.choose("0fbve:Enface alternatives<CR>", "blé noir")
    eventually(nvim.text, ORDER.format("blé noir"))


def test_the_concordance_opens_below(nvim):
    nvim.open("fr/number.md")
    for keys, found in [
        ("0fpve:Enface concordance<CR>", "pesé"),
        (":Enface concordance oven<CR>", "allume"),
    ]:
        nvim.press(keys)
        eventually(lambda found=found: found in nvim.text(), True)
        assert BAKING.format(30) in nvim.others()
        nvim.press("q")
        eventually(nvim.text, BAKING.format(30))


def test_the_concordance_shows_marks_as_they_were_written(nvim):
    (nvim.root / "en/stars.md").write_text("Sift the **spelt** with `a\\b`.")
    (nvim.root / "fr/stars.md").write_text("Tamisez l'**épeautre** avec `a\\b`.", "utf-8")
    subprocess.run([ENFACE, "train"], cwd=nvim.root, check=True)
    nvim.open("fr/stars.md")
    nvim.press(":Enface concordance spelt<CR>")
    eventually(lambda: nvim.api.current.buffer[2:3], ["Sift the **spelt** with `a\\b`."])
    assert nvim.marked(namespace="enface.page") == "spelt"


def test_the_status_line_follows_the_buffer_and_the_log(nvim):
    def line():
        return nvim.api.api.eval_statusline("%{v:lua.require'enface'.status()}", {})["str"]

    nvim.open("fr/bread.md")
    eventually(line, "en → fr  ● logging keys")
    nvim.press(":Enface pause<CR>")
    eventually(line, "en → fr  ○ log paused")
    nvim.press(":Enface resume<CR>")
    eventually(line, "en → fr  ● logging keys")
    nvim.open("notes.txt")
    assert line() == ""


def test_the_documents_are_listed_with_the_stale_first(nvim):
    nvim.open("fr/bread.md")
    nvim.press(":Enface documents<CR>")
    eventually(lambda: nvim.api.eval("&buftype"), "quickfix")
    assert nvim.api.current.line == " 50% of     14 words  fr/revised.md  stale: 1 changed"
    assert "  0% of     21 words  fr/bread.md" in nvim.text()
    nvim.press("<CR>")
    eventually(lambda: nvim.api.current.line, RESTING.format(2))


def test_the_report_is_made_and_opened(nvim):
    nvim.open("fr/night.txt")
    nvim.press("iLa pâte dort<Esc>")
    eventually(lambda: "La pâte dort\n" in map(replayed, logs_in(nvim.root)), True)
    nvim.lua("vim.ui.open = function(file) vim.g.opened = file end")
    nvim.press(":Enface report<CR>")
    eventually(lambda: "opened" in nvim.api.vars, True)
    assert "fr/night.txt" in Path(nvim.api.vars["opened"]).read_text("utf-8")
