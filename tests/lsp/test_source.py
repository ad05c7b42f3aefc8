from lsprotocol import types

from lsp.bakery import BAKER, CATALOGUE, DOUGH, FLOUR, MEMORY, SOURCES

IN_SECOND_PARAGRAPH = f"{MEMORY[DOUGH]}\n\nLe boul$0"


def hover_formats(*kinds):
    hover = types.HoverClientCapabilities(content_format=kinds)
    return {"text_document": types.TextDocumentClientCapabilities(hover=hover)}


async def test_hover_is_plain_text_unless_markdown_is_preferred(editor):
    await editor.start(**hover_formats("plaintext", "markdown"))
    await editor.open("fr/marks.md")
    assert await editor.hover() == types.MarkupContent("plaintext", SOURCES["marks.md"].strip())


async def test_hover_in_markdown_shows_markup_as_text(editor):
    await editor.start(**hover_formats("markdown"))
    await editor.open("fr/marks.md")
    escaped = r"Use \*rye\* and \[salt\](salt.md) \<b\>now\</b\>."
    assert await editor.hover() == types.MarkupContent("markdown", escaped)


async def test_definition_is_the_source_sentence(editor):
    await editor.start()
    await editor.open("fr/bread.md", IN_SECOND_PARAGRAPH)
    assert await editor.definition() == types.Location(
        (editor.root / "en/bread.md").as_uri(), editor.range_of(BAKER, SOURCES["bread.md"])
    )


async def test_the_source_text_is_sent_once_for_each_revision(editor):
    await editor.start()
    await editor.open("fr/bread.md", IN_SECOND_PARAGRAPH)
    first = (await editor.source()).source
    assert (first.uri, first.text) == ((editor.root / "en/bread.md").as_uri(), SOURCES["bread.md"])
    again = (await editor.source(revision=first.revision)).source
    assert again._fields == ("uri", "range", "revision")
    assert again.range == ((2, 0), (2, len(BAKER)))

    translation = (editor.uri, editor.text, editor.cursor)
    await editor.open("en/bread.md", SOURCES["bread.md"].replace("dawn", "dawn$0"))
    editor.type("five", erase=4)
    editor.save()
    editor.uri, editor.text, editor.cursor = translation
    edited = (await editor.source(revision=first.revision)).source
    assert edited.text == SOURCES["bread.md"].replace("dawn", "five")


async def test_a_catalogue_is_its_own_source(editor):
    await editor.start()
    await editor.open("po/fr.po", CATALOGUE[:-2] + '$0"\n')
    assert await editor.definition() == types.Location(
        editor.uri, editor.range_of(FLOUR, CATALOGUE)
    )
    answer = await editor.source()
    assert answer.isTarget is True
    assert answer.source._fields == ("uri", "range")
    assert answer.source.uri == editor.uri
