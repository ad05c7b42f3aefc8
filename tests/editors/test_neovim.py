from collections import Counter

import pytest

from editors.neovim_driver import PLUGIN, running_neovim
from editors.scenes import with_own_suffix
from editors.waiting import eventually
from lsp.bakery import BAKER, DOOR, DOUGH, FLOUR, HAPPY, LOAF, MEMORY, SOURCES


@pytest.fixture
def nvim(new_bakery, tmp_path):
    with running_neovim(new_bakery(), tmp_path) as editor:
        yield editor


def start(nvim, name="fr/bread.md", typed="La p", source=DOUGH):
    nvim.open(name)
    nvim.press(f"i{typed}")
    eventually(lambda: nvim.ghost().rstrip(), MEMORY[source].removeprefix(typed.lstrip("# ")))


@pytest.mark.parametrize("name", ["fr/bread.md", "fr/night.mdx", "fr/night.txt"])
def test_accept_a_word_and_then_all(nvim, name):
    start(nvim, name)
    nvim.press("<C-Right>")
    eventually(nvim.text, "La pâte")
    nvim.press("<C-Right><C-Right>")
    eventually(nvim.text, "La pâte repose toute")
    assert nvim.ghost() == " la nuit au frais."
    nvim.press("<Tab>")
    eventually(nvim.text, MEMORY[DOUGH])


def test_a_suffix_that_only_a_rule_names(new_bakery, tmp_path):
    with running_neovim(with_own_suffix(new_bakery()), tmp_path) as nvim:
        start(nvim, "fr/rest.page", "# La p", DOUGH)


def test_a_catalogue_is_marked_in_place_and_in_the_view(nvim):
    nvim.open("po/fr.po")
    nvim.press("7G$iLa p")
    eventually(nvim.ghost, "orte du four est ouverte.")
    nvim.press("<C-Right><Tab><Esc>")
    eventually(lambda: nvim.api.current.line, f'msgstr "{MEMORY[DOOR]}"')
    eventually(nvim.marked, DOOR)
    assert nvim.view() is None
    nvim.press(":Enface source<CR>")
    eventually(nvim.marked_in_view, DOOR)
    nvim.press("G$")
    eventually(nvim.marked_in_view, FLOUR)


def test_characters_outside_the_basic_plane(nvim):
    start(nvim, "fr/happy.md", "😀 𠮷 Le p", HAPPY)
    nvim.press("<Tab>")
    eventually(lambda: nvim.text().rstrip(), MEMORY[HAPPY])
    nvim.press(" Chaque")
    eventually(nvim.marked_in_view, LOAF)


def test_typing_through_never_takes_the_ghost_text_away(nvim):
    start(nvim)
    # Runs after the plugin's own handler, just before each redraw.
    nvim.lua("""
        _G.seen = {}
        vim.api.nvim_create_autocmd('TextChangedI', { callback = function()
          local namespace = vim.api.nvim_create_namespace('enface.ghost')
          local mark = vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true })[1]
          table.insert(seen, mark and mark[4].virt_text[1][1] or '')
        end })""")
    for count, letter in enumerate("âte ", 1):
        nvim.press(letter)
        eventually(lambda: nvim.lua("return #seen"), count)
    assert nvim.lua("return seen") == [MEMORY[DOUGH][start:] for start in range(5, 9)]


def test_tab_before_the_next_answer(nvim):
    nvim.open("fr/night.txt")
    cases = {"ât": MEMORY[DOUGH], "x": "La px\t", "<Left>": "La \tp", "<CR>": "La p\n\t"}
    for keys, text in cases.items():
        nvim.press("<Esc>ggcGLa p")
        eventually(nvim.ghost, MEMORY[DOUGH][4:])
        nvim.press(f"{keys}<Tab>")
        eventually(nvim.text, text)


@pytest.mark.parametrize("scope", ["", "<buffer>"])
def test_tab_does_what_it_did_when_there_is_no_ghost_text(nvim, scope):
    nvim.open("fr/bread.md")
    nvim.api.command(f"inoremap {scope} <expr> <Tab> '<' .. 'tab>'")
    nvim.press("iLa p")
    eventually(nvim.ghost, MEMORY[DOUGH][4:])
    nvim.press("x<Tab><Esc>A<Tab>")
    eventually(nvim.text, "La px<tab><tab>")


def test_a_composed_character_is_typed_through(nvim):
    start(nvim)
    nvim.press("<C-k>a>")
    eventually(nvim.ghost, MEMORY[DOUGH][5:])
    assert nvim.text() == "La pâ"


def test_undo_and_repeat_take_the_whole_insertion(nvim):
    start(nvim)
    eventually(nvim.marked_in_view, DOUGH)
    nvim.press("<C-Right><Tab><CR><CR>Le b")
    eventually(nvim.marked_in_view, BAKER)
    eventually(nvim.ghost, MEMORY[BAKER][4:])
    nvim.press("<Tab><Esc>")
    both = f"{MEMORY[DOUGH]}\n\n{MEMORY[BAKER]}"
    for keys, text in [("", both), ("u", ""), (".", both)]:
        nvim.press(keys)
        eventually(nvim.text, text)


def test_several_lines_go_in_as_they_are(nvim):
    typed = f"{MEMORY[LOAF]}\n\n```py"
    whole = SOURCES["code.md"].replace(LOAF, MEMORY[LOAF]).rstrip()
    nvim.open("fr/code.md")
    nvim.press("i" + typed.replace("\n", "<CR>"))
    eventually(nvim.ghost, whole.removeprefix(typed))
    for keys, text in [("<Tab><Esc>", whole), ("u", ""), (".", whole)]:
        nvim.press(keys)
        eventually(nvim.text, text)


def test_windows_line_ends_and_hard_wrapping(nvim):
    page = nvim.root / "fr/bread.md"
    page.write_bytes(f"{MEMORY[DOUGH]}\r\n\r\nLe b\r\n".encode())
    nvim.open("fr/bread.md")
    nvim.press(":setlocal textwidth=30<CR>GA")
    eventually(nvim.ghost, MEMORY[BAKER][4:])
    nvim.press("<Tab><Esc>:write<CR>")
    wrapped = f"{MEMORY[DOUGH]}\r\n\r\nLe boulanger allume le four\r\navant le jour.\r\n"
    eventually(page.read_bytes, wrapped.encode())


def test_no_stray_space_after_a_suggestion(nvim):
    nvim.open("fr/space.md")
    cases = {" ": " ", "  ": "  ", ",": ",", ".": ".", "<CR>": "\n", "x ": " x ", " .": " ."}
    for keys, ending in cases.items():
        nvim.press("<Esc>ggcG```<CR>```<Esc>O")
        eventually(nvim.ghost, "rye ")
        nvim.press(f"<Tab>{keys}")
        eventually(nvim.text, f"```\nrye{ending}\n```")


def test_the_menu_opens_on_request_only(nvim):
    start(nvim)
    assert nvim.menu() == []
    nvim.api.command("set completeopt=menuone,noinsert")
    nvim.press("<C-x><C-o>")
    eventually(lambda: len(nvim.menu()) > 1, True)
    assert nvim.ghost() == ""
    nvim.press("<C-e>")
    eventually(nvim.ghost, MEMORY[DOUGH][4:])
    nvim.press("<C-x><C-o>")
    eventually(lambda: len(nvim.menu()) > 1, True)
    nvim.press("<C-y>")
    eventually(lambda: nvim.text()[:7], "La pâte")
    assert MEMORY[DOUGH].startswith(nvim.text())


def test_the_view_follows_the_cursor_and_stays_closed_once_closed(nvim):
    (nvim.root / "fr/bread.md").write_text(f"{MEMORY[DOUGH]}\n\n{MEMORY[BAKER]}\n", "utf-8")
    nvim.open("fr/bread.md")
    eventually(nvim.marked_in_view, DOUGH)
    nvim.press("G")
    eventually(nvim.marked_in_view, BAKER)
    nvim.press("<C-w>ogg")
    eventually(lambda: nvim.api.current.window.cursor[0], 1)
    nvim.open("fr/night.txt")
    eventually(lambda: nvim.api.current.buffer.vars.get("enface_translation"), True)
    assert nvim.view() is None
    nvim.press(":Enface source<CR>")
    eventually(nvim.marked_in_view, DOUGH)
    nvim.open("notes.txt")
    eventually(nvim.view, None)


def test_quitting_the_translation_takes_the_view_along(nvim):
    nvim.api.command("tabnew")
    nvim.open("fr/bread.md")
    eventually(nvim.marked_in_view, DOUGH)
    nvim.press(":q<CR>")
    eventually(lambda: len(nvim.api.windows), 1)


def test_hover_and_definition(nvim):
    start(nvim)
    nvim.press("<Esc>K")
    eventually(lambda: [DOUGH] in [window.buffer[:1] for window in nvim.api.windows], True)
    nvim.press("<C-]>")
    eventually(lambda: nvim.api.current.buffer.name, str(nvim.root / "en" / "bread.md"))
    assert nvim.api.current.line == DOUGH


def test_other_files_are_left_alone(nvim):
    nvim.open("notes.txt")
    nvim.press("A<Tab>")
    eventually(nvim.text, "Order more flour.\t")
    assert (nvim.view(), nvim.ghost(), nvim.api.funcs.maparg("K", "n")) == (None, "", "")
    assert nvim.api.eval("&omnifunc .. &tagfunc") == ""


def test_keys_that_are_mapped_already_are_left_alone(nvim):
    def mappings():
        api = nvim.api.api
        return Counter(
            f"{mode} {mapping['lhs']}"
            for mode in "nix"
            for mapping in (*api.get_keymap(mode), *api.buf_get_keymap(0, mode))
        )

    nvim.api.command("nnoremap K k| inoremap <M-CR> <CR>")
    nvim.api.command("set filetype=markdown")
    before = mappings()
    start(nvim)
    nvim.press("<Esc>")
    eventually(lambda: sorted(mappings() - before), ["n <M-CR>", "x <M-CR>"])


def test_a_missing_program_is_reported_and_can_be_mended(nvim):
    nvim.lua("require('enface').setup({ command = 'no-enface' })")
    nvim.api.command("edit fr/bread.md")
    eventually(nvim.messages, 'enface: "no-enface" was not found; see :help enface-install')
    nvim.lua("require('enface').setup()")
    nvim.press(":Enface restart<CR>i")
    eventually(nvim.ghost, MEMORY[DOUGH])
    nvim.press("<Esc>:Enface restart<CR>iLa")
    eventually(nvim.ghost, MEMORY[DOUGH][2:])


def test_health_and_help(nvim):
    nvim.open("fr/bread.md")
    nvim.api.command("checkhealth enface")
    eventually(lambda: f"en to fr, {len(MEMORY)} units, model ready" in nvim.text(), True)
    assert "ERROR" not in nvim.text()
    nvim.api.command("help enface-install")
    assert nvim.api.current.buffer.name == str(PLUGIN / "doc" / "enface.txt")


@pytest.mark.parametrize("keys", ["<C-o>gra", "<Esc>gra"])
def test_the_rest_of_the_sentence_is_drafted(nvim, keys):
    start(nvim)
    nvim.choose(keys, "Draft the rest")
    eventually(nvim.text, MEMORY[DOUGH])


def test_a_download_can_be_refused(nvim, tmp_path):
    settings = nvim.root / "enface.toml"
    settings.write_text(settings.read_text().replace('"off"', '"garden/never-fetched"'))
    nvim.api.command(f"let $ENFACE_CACHE = '{tmp_path}' | edit fr/bread.md")
    eventually(nvim.is_asking, True)
    nvim.press("2<CR>")
    eventually(lambda: len(list(tmp_path.rglob("refused"))), 1)
    start(nvim)
