"""Drives a real, headless Neovim that has nothing but the plugin on its runtime path."""

import os
import shutil
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import pynvim

from editors.waiting import eventually

PLUGIN = Path(__file__).parents[2] / "clients" / "nvim"
PROGRAMS = Path(sys.executable).parent

_INSTALL = f"vim.opt.runtimepath:append(vim.fn.expand('{PLUGIN}'))"  # as the manual says
_GHOST = """
local namespace = vim.api.nvim_create_namespace('enface.ghost')
local mark = vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true })[1]
if not mark then return '' end
local lines = { mark[4].virt_text, unpack(mark[4].virt_lines or {}) }
return vim.iter(lines):map(function(line) return line[1] and line[1][1] or '' end):join('\\n')
"""
_MARKED = """
local win, name = ...
local buf, namespace = vim.api.nvim_win_get_buf(win), vim.api.nvim_create_namespace(name)
local mark = vim.api.nvim_buf_get_extmarks(buf, namespace, 0, -1, { details = true })[1]
if not mark then return '' end
local last = mark[4]
local lines = vim.api.nvim_buf_get_text(buf, mark[2], mark[3], last.end_row, last.end_col, {})
return table.concat(lines, '\\n')
"""
_CHOOSE = """
local title, select = ..., vim.ui.select
vim.ui.select = function(items, options, choose)
  vim.ui.select = select
  choose(vim.iter(items):find(function(item)
    return options.format_item(item):find(title, 1, true) ~= nil
  end))
end
"""
_READY = """
local client = vim.lsp.get_clients({ name = 'enface', bufnr = 0 })[1]
local params = { command = 'enface.status' }
local answer = client and client:request_sync('workspace/executeCommand', params, 5000)
if not answer or not answer.result.ready then return false end
-- The plugin sets its keys when its own such request is answered, which is before this one.
client:request_sync('enface/source', vim.lsp.util.make_position_params(0, 'utf-8'), 60000)
return true
"""


class Neovim:
    def __init__(self, root: Path, state: Path, with_plugin: bool) -> None:
        self.root = root
        settings = {
            "PATH": f"{PROGRAMS}{os.pathsep}{os.environ['PATH']}",
            "XDG_STATE_HOME": str(state),
            "XDG_CACHE_HOME": str(state),
        }
        arguments = [shutil.which("nvim", path=PROGRAMS), "--embed", "--headless", "--clean", "-n"]
        for name, value in settings.items():
            arguments += ["--cmd", f"let ${name} = '{value}'"]
        arguments += ["--cmd", f"lua {_INSTALL}"] * with_plugin
        self.api = pynvim.attach("child", argv=arguments)
        self.api.api.set_current_dir(str(root))
        self.api.command("set columns=140 lines=30")

    def close(self) -> None:
        with suppress(EOFError, OSError):
            self.api.input("<Esc>:qall!<CR>")
            self.api.eval("1")
        self.api.close()

    def reset(self) -> None:
        self.press("<Esc><Esc>:silent! only! | silent! %bwipeout!<CR>")

    def open(self, name: str) -> None:
        self.api.command(f"edit {name}")
        eventually(lambda: self.lua(_READY), True)

    def lua(self, code: str, *arguments: object):
        return self.api.exec_lua(code, *arguments)

    def press(self, keys: str) -> None:
        self.api.input(keys)

    def is_asking(self) -> bool:
        return self.api.api.get_mode()["mode"] == "c"

    def text(self) -> str:
        return "\n".join(self.api.current.buffer[:])

    def ghost(self) -> str:
        return self.lua(_GHOST)

    def marked(self, window: int = 0, namespace: str = "enface.source") -> str:
        return self.lua(_MARKED, window, namespace)

    def view(self) -> int | None:
        """The other window."""
        current = self.api.current
        others = [window for window in current.tabpage.windows if window != current.window]
        return others[0].handle if others else None

    def marked_in_view(self) -> str:
        view = self.view()
        return self.marked(view) if view else ""

    def menu(self) -> list[str]:
        if not self.api.funcs.pumvisible():
            return []
        return [item["word"] for item in self.api.funcs.complete_info(["items"])["items"]]

    def messages(self) -> str:
        return self.api.command_output("messages")

    def choose(self, keys: str, title: str) -> None:
        """Presses keys that open a list, and takes its first item that holds the title."""
        self.lua(_CHOOSE, title)
        self.press(keys)

    def winbar(self) -> str:
        return self.api.api.eval_statusline(self.api.eval("&winbar"), {})["str"].strip()

    def others(self) -> str:
        """The text in the other windows, floating ones too."""
        windows = [window for window in self.api.windows if window != self.api.current.window]
        return "\n".join(line for window in windows for line in window.buffer[:])

    def diagnostics(self) -> list[str]:
        return self.lua("return vim.tbl_map(function(d) return d.code end, vim.diagnostic.get(0))")

    @contextmanager
    def server_stopped(self) -> Iterator[None]:
        """As if the server were very busy."""
        (server,) = self.api.api.get_proc_children(self.api.funcs.getpid())
        os.kill(server, signal.SIGSTOP)
        try:
            yield
        finally:
            os.kill(server, signal.SIGCONT)


@contextmanager
def running_neovim(root: Path, state: Path, with_plugin: bool = True) -> Iterator[Neovim]:
    editor = Neovim(root, state, with_plugin)
    try:
        yield editor
        editor.press("<Esc>")
        assert "stack traceback" not in editor.messages()
    finally:
        editor.close()
        print(*(log.read_text() for log in state.glob("nvim/lsp.log")))  # noqa: T201
