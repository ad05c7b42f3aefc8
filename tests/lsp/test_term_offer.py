from lsp.test_checks import actions, diagnostics, editing
from lsp.test_drafting import run
from trees import FOLDERS, LANGUAGES, plant

SOURCE = "Open the folder. Two folders may share a name.\n\n- Nobody can delete this *folder*.\n"
TARGET = (
    "Ouvrez le dossier. Deux dossiers peuvent partager un nom.\r\n\r\n"
    "- Personne ne peut supprimer ce *dossier*.\r\n"
)
SETTINGS = 'glossaries = ["terms.tsv"]\nkeylog.enabled = true\nneural.model = "off"\n'


async def test_a_repeated_replacement_is_offered_and_becomes_a_term(tmp_path):
    files = {"source/a.md": SOURCE, "target/a.md": TARGET}
    plant(tmp_path, {"enface.toml": LANGUAGES + SETTINGS + FOLDERS, **files})
    async with editing(tmp_path) as editor:
        while (place := editor.text.rfind("dossier")) >= 0:
            editor.cursor = place + len("dossier")
            editor.type("", erase=len("dossier"))
            for key in "répertoire":
                editor.type(key)
        editor.save()
        (offer,) = await diagnostics(editor, 1)
        assert (offer.code, offer.range.start.line) == ("new-term", 2)
        assert offer.message == (
            "You replaced “dossier” in 3 sentences. Add “folder” → “répertoire” to the glossary?"
        )
        offered = await actions(editor, offer)
        assert "Dismiss this new-term finding" in offered
        await run(editor, offered["Add “folder” → “répertoire” to the glossary"])
        await diagnostics(editor, 0)
    assert (tmp_path / "terms.tsv").read_text("utf-8") == "en\tfr\nfolder\trépertoire\n"
