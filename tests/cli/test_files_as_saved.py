"""Every command gives the clean files' result, however the files were saved."""

import json
import unicodedata

import pytest

from editing import Session
from enface.cli.main import main
from trees import plant

SOURCE = """---
title: The café kettle
---

# Making tea

Open the lid and check that the filter
is dry. Pour 2 litres of water into the kettle.

- Warm the cup at the café for 30 seconds.
- Serve the tea by the window.

```sh
brew --minutes 4
```

The summer season ends in September.
"""
TARGET = """---
title: La bouilloire du café
---

# Préparer le thé

Ouvrez le couvercle et vérifiez que le filtre
est sec. Versez 3 litres d'eau dans la bouilloire.

- Réchauffez la tasse au café pendant 30 secondes.
- Servez le thé près de la fenêtre.

```sh
brew --minutes 4
```

La saison chaude se termine en septembre.
"""
MESSAGES = 'msgid "Open the %s window."\nmsgstr "{}"\n\n#. Café\nmsgid "The tea"\nmsgstr "{}"\n'
HEADER = 'msgid ""\nmsgstr ""\n"Content-Type: text/plain; charset=UTF-8\\n"\n\n'
FILES = {
    "enface.toml": '# Été\nsource-language = "en"\ntarget-languages = ["fr"]\n'
    'memories = ["mémoires/*.tsv"]\nglossaries = ["termes-clés.csv"]\n'
    '[[documents]]\nsource = "en/{path}"\ntarget = "fr/{path}"\n'
    '[[documents]]\ntarget = "po/{lang}.po"\n[neural]\nmodel = "off"\n',
    "en/a.md": SOURCE,
    "fr/a.md": TARGET,
    "en/b.txt": "The tea is ready\nin 5 minutes.\n\nClose the window.\n",
    "fr/b.txt": "Le thé est prêt\nen 6 minutes.\n\nFermez la fenêtre.\n",
    "po/fr.po": HEADER + MESSAGES.format("Ouvrez la fenêtre.", "Le thé"),
    "po/messages.pot": HEADER + MESSAGES.format("", "") + '\nmsgid "Lid"\nmsgstr ""\n',
    "mémoires/old.tsv": "Dry the cup.\tSéchez la tasse.\n",
    "termes-clés.csv": "en,fr\ntea,thé\nwindow,fenêtre\nsummer,été\n",
    "new.md": SOURCE.replace("by the window", "in the garden") + "\nEnjoy the crème.\n",
}
COMMANDS = [
    "check --json",
    "status --json",
    "match --json Dry",
    "align en/a.md fr/a.md --json",
    "align en/b.txt fr/b.txt --lines --json",
    "draft en/a.md fr/a.md new.md --json",
]
# The encoding, the line end and the form of accents.
MANNERS = [
    ("utf-8-sig", "\r\n", "NFC"),
    ("utf-16", "\r\n", "NFC"),
    ("utf-16-be", "\n", "NFC"),
    ("cp1252", "\r\n", "NFC"),
    ("mac-roman", "\r", "NFC"),
    ("utf-8", "\n", "NFD"),
]


def saved(text, encoding, line_end, form):
    return unicodedata.normalize(form, text).replace("\n", line_end).encode(encoding)


def cleaned(value):
    if isinstance(value, str):
        return unicodedata.normalize("NFC", value.replace("\r\n", "\n").replace("\r", "\n"))
    if isinstance(value, dict):
        return {key: cleaned(item) for key, item in value.items() if key != "column"}
    return [cleaned(item) for item in value] if isinstance(value, list) else value


@pytest.fixture
def results(tmp_path, monkeypatch, capsys):
    def of(folder, manner, touched):
        """The outputs, and the files after an update. Only the `touched` are in that manner."""
        root, found = tmp_path / folder, {}

        def write(name, text):
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_bytes(saved(text, *manner) if touched(name) else text.encode())

        for name, text in FILES.items():
            write(name, text)
        monkeypatch.chdir(root)
        for command in COMMANDS:
            found[command] = main(command.split()), cleaned(json.loads(capsys.readouterr().out))
        assert [main(["export", "all.tsv"]), main(["confirm"])] == [0, 0]
        found["export"] = (root / "all.tsv").read_bytes()
        (root / "en/a.md").write_bytes((root / "new.md").read_bytes())
        assert main(["update"]) == 0
        capsys.readouterr()
        return found, {name: (root / name).read_bytes() for name in ("fr/a.md", "po/fr.po")}

    return of


@pytest.mark.parametrize(
    ("side", "manner"),
    [*(("translations", m) for m in MANNERS), *(("sources", m) for m in MANNERS[1::2])],
    ids=str,
)
def test_documents_memories_glossaries_and_settings(results, manner, side):
    expected, updated = results("clean", manner, lambda _: False)
    codes = [finding["code"] for finding in expected["check --json"][1]]
    assert codes == ["number", "term", "number", "placeholder"]
    assert b"Enjoy" in updated["fr/a.md"]
    assert b"Lid" in updated["po/fr.po"]

    def touched(name):
        return (name.startswith(("en/", "new")) or name.endswith(".pot")) == (side == "sources")

    found, files = results("saved", manner, touched)
    assert found == expected
    for name, content in files.items():
        if manner[2] == "NFD":  # new text comes as its source has it
            assert cleaned(content.decode()) == updated[name].decode()
        else:
            assert content == (
                saved(updated[name].decode(), *manner) if touched(name) else updated[name]
            )


def test_an_open_document(tmp_path):
    """An editor decodes it, but leaves its line ends, its accents and perhaps its mark."""

    def answers(root, line_end, form, mark):
        def spelt(text):
            return mark + saved(text, "utf-8", line_end, form).decode()

        files = {
            "enface.toml": FILES["enface.toml"].replace('"fr/', '"target/'),
            "en/a.md": spelt(SOURCE),
            "termes-clés.csv": spelt(FILES["termes-clés.csv"] + "café,bistrot\n"),
            "mémoires/a.tsv": "Warm the cup at the café for 30 seconds.\tRéchauffez la théière.\n",
        }
        session = Session(plant(root, files))
        try:
            begun = TARGET[: TARGET.index("Réchauffez")]
            return [
                session.hover(spelt(begun + "$0")),
                session.ghost(spelt(begun + "Réchauffez la thé")),
                [finding.message for finding in session.findings(spelt(TARGET))],
            ]
        finally:
            session.workspace.close()

    hover, ghost, findings = clean = answers(tmp_path / "clean", "\n", "NFC", "")
    assert ("100%" in hover, "bistrot" in hover, ghost[:4], bool(findings)) == (
        True,
        True,
        "ière",
        True,
    )
    assert cleaned(answers(tmp_path / "saved", "\r\n", "NFD", "\ufeff")) == clean
