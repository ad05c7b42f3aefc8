import pytest

from editors.scenes import BAKING, ORDER, RESTING, furnish, with_own_suffix
from editors.vscode_driver import require_vscode, running_vscode
from editors.waiting import eventually
from enface.features.keylog.core.events import Accepted, Change, Cursor
from enface.features.keylog.core.replay import replayed
from lsp.bakery import BAKER, DOOR, DOUGH, FLOUR, HAPPY, LOAF, MEMORY
from lsp.logged import log_keys, logs_in


@pytest.fixture(scope="module")
def window(new_bakery, tmp_path_factory):
    require_vscode()
    with running_vscode(
        log_keys(furnish(with_own_suffix(new_bakery()))), tmp_path_factory.mktemp("vscode")
    ) as editor:
        yield editor


@pytest.fixture
def code(window):
    """The one window, which is slow to start, with no editor open."""
    yield window
    window.close_all()


def start(code, name="fr/bread.md", typed="La p", source=DOUGH):
    code.open(name)
    eventually(code.marked_in_view, source)  # the first waits for the extension
    eventually(lambda: code.ghost().rstrip(), MEMORY[source])
    code.type(typed)
    eventually(lambda: code.ghost().rstrip(), MEMORY[source].removeprefix(typed))


@pytest.mark.parametrize("name", ["fr/bread.md", "fr/night.mdx", "fr/night.txt"])
def test_accept_a_word_and_then_all(code, name):
    start(code, name)
    code.press("Control+ArrowRight")
    eventually(code.text, "La pâte")
    eventually(code.ghost, " repose toute la nuit au frais.")
    code.press("Tab")
    eventually(code.text, MEMORY[DOUGH])
    code.press("Enter", "Enter")
    code.type("Le b")
    eventually(code.marked_in_view, BAKER)
    eventually(code.ghost, MEMORY[BAKER][4:])
    assert code.menu() == []


def test_a_suffix_that_only_a_rule_names(code):
    code.open("fr/rest.page")
    code.type("# La p")
    eventually(lambda: code.ghost().rstrip(), MEMORY[DOUGH].removeprefix("La p"))


def test_a_catalogue_is_marked_in_place_and_in_the_view(code):
    code.open("po/fr.po")
    code.press(*["ArrowDown"] * 6, "End", "ArrowLeft")
    eventually(code.marked, DOOR)
    eventually(code.ghost, MEMORY[DOOR])
    code.type("La p")
    eventually(code.ghost, "orte du four est ouverte.")
    code.press("Control+ArrowRight")
    eventually(code.ghost, " du four est ouverte.")
    code.press("Tab")
    eventually(lambda: code.text().split("\n")[6], f'msgstr "{MEMORY[DOOR]}"')
    assert code.tabs() == [["fr.po"]]
    code.run("enface: Show or Hide the Source")
    eventually(code.marked_in_view, DOOR)
    code.press(*["ArrowDown"] * 3, "ArrowLeft")
    eventually(code.marked_in_view, FLOUR)
    code.run("enface: Show or Hide the Source")
    eventually(code.tabs, [["fr.po"]])


def test_characters_outside_the_basic_plane(code):
    start(code, "fr/happy.md", "😀 𠮷 Le p", HAPPY)
    code.type(MEMORY[HAPPY].removeprefix("😀 𠮷 Le p") + " Chaque p")
    eventually(code.marked_in_view, LOAF)
    eventually(code.ghost, MEMORY[LOAF].removeprefix("Chaque p"))
    assert code.menu() == []  # typing on quickly after a full stop must not open it
    code.press("Tab")
    eventually(code.text, f"{MEMORY[HAPPY]} {MEMORY[LOAF]}")


def test_tab_before_the_next_answer(code):
    start(code)
    code.press("x", "Tab")
    eventually(lambda: code.text()[:5], "La px")
    assert "âte" not in code.text()


def test_typing_through_never_takes_the_ghost_text_away(code):
    start(code, typed="La pâte r")
    code.page.evaluate("""() => {
        window.blankFrames = 0;
        const look = () => {
          window.blankFrames += !document.querySelector('.view-line [class*=ghost-text]');
          window.nextLook = requestAnimationFrame(look);
        };
        look();
    }""")
    for count, letter in enumerate("epose t", len("La pâte r") + 1):
        code.type(letter)
        eventually(code.ghost, MEMORY[DOUGH][count:])
    assert code.page.evaluate("cancelAnimationFrame(nextLook), blankFrames") == 0


def test_an_input_method_composes_undisturbed(code):
    start(code)
    browser = code.page.context.new_cdp_session(code.page)
    for composing in ("^", "^a"):
        caret = {"selectionStart": len(composing), "selectionEnd": len(composing)}
        browser.send("Input.imeSetComposition", {"text": composing, **caret})
        eventually(code.text, f"La p{composing}")
    browser.send("Input.insertText", {"text": "â"})
    eventually(code.text, "La pâ")
    eventually(code.ghost, MEMORY[DOUGH][5:])


def test_no_stray_space_after_a_suggestion(code):
    code.open("fr/space.md")
    for keys, ending in {" x": " x", ",x": ",x", "\nx": "\nx", "x y": " x y"}.items():
        code.press("Control+a", "Backspace")
        code.page.keyboard.insert_text("```\n\n```")
        code.press("ArrowUp", "r")
        eventually(code.ghost, "ye ")
        code.press("Tab")
        code.type(keys)
        eventually(code.text, f"```\nrye{ending}\n```")


def test_the_menu_opens_on_request(code):
    start(code)
    code.press("Control+Space")
    eventually(lambda: len(code.menu()) > 1, True)
    code.press("Enter")
    eventually(lambda: code.text()[:7], "La pâte")
    assert MEMORY[DOUGH].startswith(code.text())


def test_hover_and_definition(code):
    start(code)
    code.press("Escape", "Control+k", "Control+i")
    eventually(lambda: DOUGH in code.hover().splitlines(), True)
    code.press("Escape", "F12")
    code.page.locator('.monaco-editor.focused[data-uri$="/en/bread.md"]').wait_for()


def test_the_view_can_be_hidden_and_shown(code):
    start(code)
    assert code.tabs() == [["bread.md"], ["bread (source).md"]]
    code.run("enface: Show or Hide the Source")
    eventually(code.tabs, [["bread.md"]])
    code.run("enface: Show or Hide the Source")
    eventually(code.marked_in_view, DOUGH)


def test_other_files_keep_their_own_menu(code):
    code.open("notes.txt")
    code.press("Control+End")
    code.type("flo")
    eventually(lambda: "flour" in code.menu(), True)
    assert (code.tabs(), code.ghost()) == ([["notes.txt"]], "")


def test_the_rest_of_the_sentence_is_drafted(code):
    start(code)
    code.act("Draft the rest of the sentence")
    eventually(code.text, MEMORY[DOUGH])


def test_the_log_replays_through_everything(code):
    def log():
        return next(log for log in logs_in(code.root) if log.document == "fr/logged.md")

    def replays():
        eventually(lambda: replayed(log()), code.text())

    page = code.root / "fr/logged.md"
    page.touch()
    (code.root / "en/logged.md").write_text(f"{DOUGH}\n")
    start(code, "fr/logged.md")
    eventually(code.log_state, "Logging keys")
    code.press("Control+ArrowRight")
    eventually(code.text, "La pâte")
    code.press("Tab")
    eventually(code.text, MEMORY[DOUGH])
    code.press("Shift+Home", "Control+c", "End", "Enter", "Control+v")
    eventually(code.text, f"{MEMORY[DOUGH]}\n{MEMORY[DOUGH]}")
    code.press("Control+z", "Control+y", "Home", "Shift+Alt+ArrowUp")
    code.type("😀")
    code.press("Escape", "Escape", "Control+End")
    browser = code.page.context.new_cdp_session(code.page)
    for composing in ("n", "に", "にほん"):
        caret = {"selectionStart": len(composing), "selectionEnd": len(composing)}
        browser.send("Input.imeSetComposition", {"text": composing, **caret})
    browser.send("Input.insertText", {"text": "日本"})
    eventually(code.text, f"😀{MEMORY[DOUGH]}\n😀{MEMORY[DOUGH]}日本")
    replays()

    code.page.locator('[id="enface.enface.log"]').click()
    eventually(code.log_state, "Log paused")
    code.press("Control+1")
    code.type("secret")
    code.press(*["Backspace"] * 7)
    code.run("enface: Resume the Keystroke Log")
    eventually(code.log_state, "Logging keys")
    code.press("Control+s")
    eventually(lambda: page.read_text("utf-8"), code.text())
    eventually(lambda: type(log().events[-1]).__name__, "Saved")
    page.write_text("Relu du disque.")
    code.run("File: Revert File")
    eventually(code.text, "Relu du disque.")
    replays()

    events = log().events
    assert (log().problems, log().exact_times, "secret" in repr(events)) == ([], True, False)
    causes = [event.cause for event in events if isinstance(event, Change) and event.cause]
    assert causes == ["suggestion", "suggestion", "undo", "redo", "repeat", "unlogged", "reload"]
    accepted = [(event.text, event.whole) for event in events if isinstance(event, Accepted)]
    assert accepted == [("âte", False), (MEMORY[DOUGH][7:], True)]
    assert (0, len(MEMORY[DOUGH])) in [(e.dot, e.mark) for e in events if isinstance(e, Cursor)]


def enter(code, name):
    code.open(name)
    eventually(code.log_state, "Logging keys")


def test_a_match_is_shown_and_applied(code):
    enter(code, "fr/match.md")
    code.type("C")
    code.press("Escape", "Control+k", "Control+i")
    eventually(lambda: MEMORY[LOAF] in code.hover(), True)
    code.act("Apply the")
    eventually(code.text, MEMORY[LOAF])


@pytest.mark.parametrize(
    ("name", "mended"), [("number", BAKING.format(20)), ("revised", RESTING.format(3))]
)
def test_a_finding_is_mended_by_its_first_fix(code, name, mended):
    enter(code, f"fr/{name}.md")
    eventually(lambda: code.squiggles() > 0, True)
    code.press("Alt+F8")
    code.page.locator(".marker-widget").wait_for()
    code.act("")
    eventually(lambda: code.text().split("\n")[0], mended)
    eventually(code.squiggles, 0)


def test_a_fragment_is_translated_and_looked_up(code):
    enter(code, "fr/fragment.md")
    word = ["Home", *["Control+ArrowRight"] * 3, "ArrowRight", "Control+Shift+ArrowRight"]
    code.press(*word, "Alt+Enter")
    eventually(code.text, ORDER.format("sarrasin"))
    code.press("Control+z", *word, "Shift+Alt+Enter")
    code.page.locator(".quick-input-list .label-name", has_text="blé noir").first.click()
    eventually(code.text, ORDER.format("blé noir"))

    code.press("Control+a")
    code.type("four")
    code.press("Control+a")
    code.run("enface: Search the Memory (Concordance)")
    eventually(lambda: code.webview_shows("allume"), True)
    assert code.text() == "four"


def test_the_documents_show_their_progress_and_what_is_stale(code):
    def remark(name):
        return lambda: code.documents().get(name)

    (code.root / "en/a-new.md").write_text(f"{DOUGH}\n\n{BAKER}\n")
    enter(code, "fr/bread.md")
    eventually(code.status, "en → fr")
    code.page.locator('[id="enface.enface.status"]').click()
    code.page.locator(".quick-input-list .label-name", has_text="Show the Documents").click()
    eventually(remark("revised.md"), "50% · stale: 1 changed")
    assert remark("a-new.md")() == "0% · not begun"
    assert remark("French")().endswith("% · 1 stale")

    code.page.locator(".customview-tree .label-name", has_text="a-new.md").click()
    code.page.get_by_role("button", name="Create", exact=True).click()
    code.page.locator('.monaco-editor.focused[data-uri$="/fr/a-new.md"]').wait_for()
    eventually(remark("a-new.md"), "0%")
    code.page.keyboard.insert_text(f"{MEMORY[DOUGH]}\n")
    code.press("Control+s")
    eventually(remark("a-new.md"), "53%")
    code.run("View: Show Explorer")  # or each later save would be counted


def test_the_keys_of_the_configuration_are_completed_and_explained(code):
    code.open("enface.toml")
    code.press("Control+End", "Control+Space")
    eventually(lambda: {"alternate-minutes", "[completion]"} <= set(code.menu()), True)
    assert "eagerness" not in code.menu()
    code.type("alt")
    eventually(code.menu, ["alternate-minutes"])
    code.press("Enter")
    eventually(lambda: code.text().endswith("alternate-minutes = "), True)
    code.press("Control+k", "Control+i")
    eventually(lambda: "with and without suggestions" in code.hover(), True)


def test_the_report_is_made_and_opened(code):
    enter(code, "fr/night.txt")
    code.type("La pâte dort")
    eventually(code.text, "La pâte dort")
    eventually(lambda: replayed(logs_in(code.root)[-1]), "La pâte dort")
    code.run("enface: Open the Keystroke Report")
    eventually(lambda: code.webview_shows("fr/night.txt"), True)


def test_a_memory_is_imported_and_the_doctor_is_consulted(code, tmp_path):
    (tmp_path / "more.tsv").write_text("The shop opens at six.\tLa boutique ouvre à six heures.\n")
    enter(code, "fr/bread.md")
    code.run("enface: Import Translations", tmp_path / "more.tsv")
    eventually(lambda: any("1 added" in text for text in code.messages()), True)
    code.run("enface: Diagnose Problems")
    eventually(lambda: code.text().startswith("Installation"), True)
