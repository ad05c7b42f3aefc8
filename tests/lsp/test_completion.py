import pytest
from lsprotocol import types

from lsp.bakery import BAKER, CATALOGUE, DOOR, DOUGH, HAPPY, LOAF, MEMORY


async def test_ghost_text_follows_the_typing(editor):
    await editor.start()
    await editor.open("fr/bread.md")
    assert await editor.accepted() == MEMORY[DOUGH]
    editor.type("La pâx")
    editor.type("t", erase=1)
    assert await editor.accepted() == MEMORY[DOUGH]
    editor.type(MEMORY[DOUGH][len("La pât") :] + "\n\nLe")
    assert await editor.accepted() == f"{MEMORY[DOUGH]}\n\n{MEMORY[BAKER]}"


async def test_ghost_text_in_a_catalogue(editor):
    await editor.start()
    entry = f'msgid "{DOOR}"\nmsgstr "'
    await editor.open("po/fr.po", CATALOGUE.replace(entry, f"{entry}La p$0"))
    assert await editor.accepted() == CATALOGUE.replace(entry, entry + MEMORY[DOOR])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
async def test_edits_land_on_the_right_character(editor, encoding):
    general = types.GeneralClientCapabilities(position_encodings=[encoding])
    assert (await editor.start(general=general)).position_encoding == encoding
    await editor.open("fr/happy.md", "😀 𠮷𠮷$0 Le pain ch")
    editor.type("", erase=1)
    editor.cursor = len(editor.text)
    assert (await editor.accepted()).rstrip() == MEMORY[HAPPY]
    editor.type("aud rend les gens heureux. Chaque")
    assert (await editor.definition()).range == editor.range_of(LOAF, f"{HAPPY} {LOAF}")


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
async def test_only_editors_line_ends_end_a_line(editor, line_end):
    await editor.start()
    first = f"La pâte\u2028repose\x85toute\fla nuit au frais.{line_end * 2}"
    await editor.open("fr/night.txt", f"{first}Le $0")
    editor.type("boul")
    assert await editor.accepted() == first + MEMORY[BAKER]


async def test_a_whole_text_and_an_edit_in_one_notification(editor):
    await editor.start()
    await editor.open("fr/bread.md", "Rien\n\nde cela$0")
    end = types.Position(0, 2)
    editor.send(
        types.TextDocumentContentChangeWholeDocument("La"),
        types.TextDocumentContentChangePartial(types.Range(end, end), " pâ"),
    )
    editor.text, editor.cursor = "La pâ", 5
    assert await editor.accepted() == MEMORY[DOUGH]


async def test_an_input_method_replaces_its_own_text(editor):
    await editor.start()
    await editor.open("fr/bread.md", "La p$0")
    editor.type("^")
    await editor.accepted()
    editor.type("â", erase=1)
    assert await editor.accepted() == MEMORY[DOUGH]


async def test_the_menu_keeps_the_servers_order(editor):
    announced = await editor.start()
    assert announced.completion_provider.trigger_characters is None
    await editor.open("fr/bread.md", "La p$0")
    menu = await editor.menu()
    texts = [editor.after(item.text_edit.range, item.text_edit.new_text) for item in menu.items]
    assert MEMORY[DOUGH].startswith(texts[0]) and texts[0].startswith("La pâte")
    assert len(texts) == len(set(texts)) > 1
    assert [item.sort_text for item in menu.items] == sorted(item.sort_text for item in menu.items)
    assert len({item.filter_text for item in menu.items}) == 1
    assert menu.is_incomplete


@pytest.mark.parametrize("name", ["notes.txt", "en/bread.md", "untitled:Untitled-1"])
async def test_other_documents_get_nothing(editor, name):
    await editor.start()
    await editor.open(name, "The d$0")
    editor.type("o")
    answers = [await ask() for ask in (editor.accepted, editor.menu, editor.hover)]
    assert answers == [None, None, None]
    assert await editor.definition() is None
    assert (await editor.source()).isTarget is False
    assert editor.client.messages == []
