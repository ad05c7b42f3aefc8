import time
from itertools import groupby
from random import Random

import pytest

from editors.neovim_driver import running_neovim
from editors.waiting import eventually
from enface.features.keylog.core.effort import effort
from enface.features.keylog.core.events import Accepted, Change, Cursor
from enface.features.keylog.core.replay import replayed
from lsp.bakery import DOUGH, MEMORY
from lsp.logged import log_keys, logs_in

KEYS = [
    *("ié😀 a<Esc>", "A<CR>日本<BS>語<Esc>", "o<C-k>a>e\u0301<Esc>", "Oun deux<C-w><Esc>"),
    *("dd", "yyp", "ggdG", "u", "<C-r>", "x", "J", "~", ".", ">>", "gg", "G", "vjd", "ywP"),
    *("gg<C-v>GI- <Esc>", ":%s/a/à<C-v><C-m>/ge<CR>", ":sort<CR>", "Gdk", "gqq", "ggVGcz<Esc>"),
]


@pytest.fixture
def nvim(new_bakery, tmp_path):
    with running_neovim(log_keys(new_bakery()), tmp_path) as editor:
        yield editor


def the_log(nvim, line_end="\n"):
    def difference():
        text = (nvim.text() + "\n").replace("\n", line_end)
        texts = [replayed(log) for log in logs_in(nvim.root)]
        return None if texts == [text] else (text, texts)

    eventually(difference, None)
    (log,) = logs_in(nvim.root)
    assert (log.problems, log.exact_times) == ([], True)
    return log


def test_the_log_replays_through_everything(nvim):
    page = nvim.root / "fr/bread.md"
    page.write_text("Sans fin de ligne")
    nvim.open("fr/bread.md")
    eventually(nvim.winbar, "● logging keys")
    for keys in ("oa<Esc>", "u", "<C-r>", "yyp", "ru", "ggvl<Esc>"):
        nvim.press(keys)
        the_log(nvim)
    nvim.api.api.paste("collé\nici", False, -1)
    nvim.api.command("write")
    for text, reloading in [("Relu 😀\n", "edit!"), ("Relu deux fois\n", "checktime")]:
        page.write_text(text, "utf-8")
        nvim.api.command(reloading)
        eventually(nvim.text, text.strip())
        log = the_log(nvim)
    causes = [event.cause for event in log.events if isinstance(event, Change)]
    assert " ".join(cause or "key" for cause, _ in groupby(causes)) == (
        "key undo redo paste key paste reload"
    )

    chance = Random(0)
    for _ in range(10):
        for keys in chance.choices(KEYS, k=20):
            nvim.press(keys)
            nvim.text()
        the_log(nvim)
    nvim.press("ggdGiun<CR>deux<Esc>:set fileformat=dos<CR>oet<Esc>")
    the_log(nvim, "\r\n")


def test_suggestions_times_and_selections_are_the_editors(nvim):
    nvim.open("fr/bread.md")
    nvim.press("iL")
    eventually(lambda: nvim.ghost().rstrip(), MEMORY[DOUGH][1:])
    nvim.press("a<C-Right>")
    eventually(nvim.text, "La pâte")
    nvim.press("<Tab>")
    eventually(lambda: nvim.text().rstrip(), MEMORY[DOUGH])
    nvim.press("<Esc>0ve")
    eventually(lambda: _places(the_log(nvim))[-1:], [(2, 0)])
    log = the_log(nvim)
    accepted = [(e.text.rstrip(), e.whole) for e in log.events if isinstance(e, Accepted)]
    assert accepted == [(" pâte", False), (MEMORY[DOUGH][7:], True)]
    assert effort([log]).keys_saved == len(nvim.text()) - 4

    with nvim.server_stopped():
        nvim.press("<Esc>A1")
        time.sleep(0.3)
        nvim.press("2")
        nvim.text()
    first, second = [event for event in the_log(nvim).events if isinstance(event, Change)][-2:]
    assert second.time - first.time >= 200


def _places(log):
    return [(event.dot, event.mark) for event in log.events if isinstance(event, Cursor)]


def test_the_log_is_paused_and_resumed(nvim):
    nvim.open("fr/bread.md")
    nvim.press("iLa<Esc>:Enface pause<CR>")
    eventually(nvim.winbar, "○ log paused")
    nvim.press("A secret<C-w>p<Esc>:Enface resume<CR>")
    eventually(nvim.winbar, "● logging keys")
    assert "secret" not in repr(the_log(nvim))
    nvim.open("notes.txt")
    assert nvim.winbar() == ""
