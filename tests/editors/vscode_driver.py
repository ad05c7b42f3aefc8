"""Drives real VS Code: code-server's workbench and extension host, in headless Chromium."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlencode

import pytest
from playwright.sync_api import Error as PlaywrightError
from playwright.sync_api import Locator, Page, sync_playwright

from editors.waiting import eventually

# Where .ci/install-editors puts them.
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "enface-editors"
NODE = CACHE / "bin" / "node"
CODE_SERVER = CACHE / "code-server" / "out" / "node" / "entry.js"
VSIX = Path(__file__).parents[2] / "clients" / "vscode" / "enface.vsix"

_SETTINGS = {
    "workbench.startupEditor": "none",
    "workbench.secondarySideBar.defaultVisibility": "hidden",
    "chat.disableAIFeatures": True,
    "git.enabled": False,
    "files.autoSave": "off",
    "editor.minimap.enabled": False,
    "security.workspace.trust.startupPrompt": "never",
}
_SERVER_FLAGS = (
    "--auth=none",
    "--bind-addr=127.0.0.1:0",
    "--disable-telemetry",
    "--disable-update-check",
    "--disable-getting-started-override",
    "--disable-proxy",
)
_SLOW_MS = 120_000
_ATTEMPT_MS = 6_000
_ATTEMPTS = 10
_LISTENING = re.compile(r"listening on http://(127\.0\.0\.1:\d+)")

# The editor draws its lines in any order, and spaces as no-break spaces.
_READ = """(group, what) => {
  const ghost = '.ghost-text-decoration, .ghost-text-decoration-preview, .ghost-text';
  const top = (element) => element.getBoundingClientRect().top;
  const lines = [...group.querySelectorAll('.view-line')].sort((a, b) => top(a) - top(b));
  const pieces = (line) => [...line.querySelectorAll('span')].filter((s) => !s.children.length);
  const isGhost = (piece) => piece.closest(ghost) !== null;
  const wanted = (piece) => isGhost(piece) === (what === 'ghost');
  return lines
    .filter((line) => pieces(line).some(wanted))
    .map((line) => pieces(line).filter(wanted).map((piece) => piece.textContent).join(''))
    .join('\\n').replaceAll('\\u00a0', ' ').replaceAll('\\u200c', '');
}"""
# Keys that are pressed in a webview may not reach the workbench.
_LEAVE_WEBVIEW = """() => document.activeElement?.tagName === 'IFRAME'
  && document.querySelector('.statusbar').focus()"""
_ROWS = """(rows) => rows.map((row) =>
  ['.label-name', '.label-description'].map((part) => row.querySelector(part)?.textContent))"""
# A mark is a box drawn behind the text, so what it marks is what lies inside the box.
_MARKED = """(group) => {
  const boxes = [...group.querySelectorAll('.view-overlays [class*="TextEditorDecorationType"]')]
    .map((box) => box.getBoundingClientRect()).sort((a, b) => a.top - b.top);
  const inside = (box, r) => r.x + r.width / 2 > box.left && r.x + r.width / 2 < box.right
    && r.y + r.height / 2 > box.top && r.y + r.height / 2 < box.bottom;
  const lines = group.querySelector('.view-lines');
  let text = '';
  for (const box of boxes) {
    const nodes = document.createTreeWalker(lines, NodeFilter.SHOW_TEXT);
    for (let node; (node = nodes.nextNode()); ) {
      for (let i = 0; i < node.length; i++) {
        const range = new Range();
        range.setStart(node, i);
        range.setEnd(node, i + 1);
        text += inside(box, range.getBoundingClientRect()) ? node.data[i] : '';
      }
    }
  }
  return text.replaceAll('\\u00a0', ' ');
}"""


def require_vscode() -> None:
    missing = [path.name for path in (NODE, CODE_SERVER, VSIX) if not path.exists()]
    missing += [] if shutil.which("chromium") else ["chromium"]
    if missing:
        give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        give_up(f"run .ci/install-editors first; missing: {', '.join(missing)}")


def _insist(attempt: Callable[[], None]) -> None:
    """A list closes when anything else takes the focus, as an editor that opens late does."""
    for _ in range(_ATTEMPTS - 1):
        with suppress(PlaywrightError):
            return attempt()
    return attempt()


class VSCode:
    def __init__(self, page: Page, root: Path) -> None:
        self.page = page
        self.root = root
        self._box = page.locator(".quick-input-box input")

    def _group(self, index: int) -> Locator:
        return self.page.locator(".editor-group-container").nth(index)

    def tabs(self) -> list[list[str]]:
        """The titles of the tabs in each editor group."""
        return self.page.locator(".editor-group-container").evaluate_all(
            "groups => groups.map(group => "
            "[...group.querySelectorAll('.tab')].map(tab => tab.dataset.resourceName))"
        )

    def _pick(self, query: str, label: str) -> None:
        exactly = re.compile(f"^{re.escape(label)}$")
        row = self.page.locator(".quick-input-list .label-name", has_text=exactly).first

        def attempt() -> None:
            self.page.evaluate(_LEAVE_WEBVIEW)
            self.press("F1")
            self._box.fill(query, timeout=_ATTEMPT_MS)
            row.wait_for(timeout=_ATTEMPT_MS)

        _insist(attempt)
        row.click()

    def run(self, command: str, file: Path | None = None) -> None:
        """`file` is for a command that asks for one."""
        self._pick(f">{command}", command)
        if file:
            self.page.locator(".quick-input-list .label-name", has_text="..").first.wait_for()
            self._box.fill(str(file))
            self.page.locator(".quick-input-list .label-name", has_text=file.name).wait_for()
            self.press("Enter")
        self._box.wait_for(state="hidden")

    def open(self, name: str) -> None:
        path = self.root / name
        self._pick(str(path), path.name)
        self.page.locator(f'.monaco-editor.focused[data-uri$="/{name}"]').wait_for()

    def press(self, *keys: str) -> None:
        for key in keys:
            self.page.keyboard.press(key)

    def type(self, text: str) -> None:
        self.page.keyboard.type(text)

    def text(self) -> str:
        return self._group(0).evaluate(_READ, "text")

    def ghost(self) -> str:
        return self._group(0).evaluate(_READ, "ghost")

    def marked(self, group: int = 0) -> str:
        return self._group(group).evaluate(_MARKED)

    def marked_in_view(self) -> str:
        return self.marked(1) if len(self.tabs()) > 1 else ""

    def menu(self) -> list[str]:
        rows = self.page.locator(".suggest-widget.visible .monaco-list-row .label-name")
        return rows.all_text_contents()

    def hover(self) -> str:
        return "".join(self.page.locator(".monaco-hover:visible").all_inner_texts())

    def squiggles(self) -> int:
        return self._group(0).locator(".squiggly-warning, .squiggly-error").count()

    def act(self, title: str) -> None:
        """Takes the first code action that holds the title."""
        rows = self.page.locator(".action-widget .monaco-list-row.action")

        def attempt() -> None:
            self.press("Escape", "Control+.")
            # A click would land on the sheet that VS Code lays over the list until the mouse moves.
            rows.filter(has_text=title).first.dispatch_event("click", timeout=_ATTEMPT_MS)

        _insist(attempt)

    def log_state(self) -> str:
        return "".join(self.page.locator('[id="enface.enface.log"]').all_inner_texts()).strip()

    def status(self) -> str:
        return "".join(self.page.locator('[id="enface.enface.status"]').all_inner_texts()).strip()

    def messages(self) -> list[str]:
        return self.page.locator(".notification-list-item-message").all_text_contents()

    def notification(self, message: str) -> Locator:
        """In the list of notifications, which keeps those that have faded."""
        if not self.page.locator(".notifications-center.visible").count():
            self.run("Notifications: Show Notifications")
        return self.page.locator(".notifications-center .notification-list-item", has_text=message)

    def answer(self, message: str, button: str) -> None:
        self.notification(message).get_by_role("button", name=button, exact=True).click()

    def trust(self) -> None:
        restricted = self.page.locator('[id="status.workspaceTrust"]')
        restricted.click()
        buttons = self.page.locator(".workspace-trust-editor .monaco-button")
        buttons.filter(has_text=re.compile("^Trust")).first.click()
        restricted.wait_for(state="detached")
        self.press("Escape")

    def documents(self) -> dict[str, str]:
        """The rows of the Translations view."""
        rows = self.page.locator(".customview-tree:visible .monaco-list-row")
        return dict(rows.evaluate_all(_ROWS))

    def webview_shows(self, text: str) -> bool:
        self.page.wait_for_timeout(100)  # Playwright hears of new frames only during a call
        with suppress(PlaywrightError):  # a frame is replaced as its page loads
            return any(frame.get_by_text(text).count() for frame in self.page.frames[1:])
        return False

    def close_all(self) -> None:
        self.press("Escape")
        unsaved = self.page.locator(".tab.dirty")
        for left in reversed(range(unsaved.count())):
            unsaved.first.click()
            self.run("View: Revert and Close Editor")
            eventually(unsaved.count, left)
        self.run("View: Close All Editors")
        eventually(self.tabs, [[]])

    def reload(self) -> None:
        self.page.reload()
        self.wait_for_explorer()

    def wait_for_explorer(self) -> None:
        self.page.locator(".explorer-folders-view .monaco-list-row").first.wait_for(
            timeout=_SLOW_MS
        )


@contextmanager
def _code_server(home: Path, variables: dict[str, str], flags: list[str]) -> Iterator[str]:
    """Runs code-server with the extension installed, and gives its address."""
    (home / "data" / "User").mkdir(parents=True)
    (home / "data" / "User" / "settings.json").write_text(json.dumps(_SETTINGS))
    (home / "config.yaml").write_text("{}")
    command = [NODE, CODE_SERVER, "--config", home / "config.yaml"]
    command += ["--user-data-dir", home / "data", "--extensions-dir", home / "extensions"]
    programs = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    env = os.environ | {"EXTENSIONS_GALLERY": "{}", "PATH": programs, "XDG_DATA_HOME": str(home)}
    env["VSCODE_CLI"] = "1"  # or it takes its PATH from a login shell
    env |= variables
    log = home / "code-server.log"
    with log.open("w") as output:
        install = [*command, "--install-extension", VSIX]
        subprocess.run(install, env=env, stderr=output, check=True, timeout=90)
        server = subprocess.Popen(
            [*command, *_SERVER_FLAGS, *flags],
            env=env,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
    try:
        eventually(lambda: bool(_LISTENING.search(log.read_text())), True)
        yield _LISTENING.search(log.read_text())[1]
    finally:
        os.killpg(server.pid, signal.SIGKILL)  # with its extension host and the language server
        server.wait()


@contextmanager
def running_vscode(
    root: Path, home: Path, variables: dict[str, str] | None = None, trusted: bool = True
) -> Iterator[VSCode]:
    flags = ["--disable-workspace-trust"] if trusted else []
    with _code_server(home, variables or {}, flags) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1900, "height": 700})
        page.goto(f"http://{address}/?{urlencode({'folder': root})}", timeout=_SLOW_MS)
        editor = VSCode(page, root)
        editor.wait_for_explorer()
        yield editor
        browser.close()
