"""A small project for the tests of the protocol and of the editors.

Its memory holds the sentences of its documents, so the server offers each translation whole.
"""

import shutil
import sys
from pathlib import Path

ENFACE = shutil.which("enface", path=Path(sys.executable).parent)

MEMORY = {
    "The dough rests overnight in a cold room.": "La pâte repose toute la nuit au frais.",
    "The baker lights the oven before dawn.": "Le boulanger allume le four avant le jour.",
    "Every loaf is weighed by hand.": "Chaque pain est pesé à la main.",
    "😀 𠮷 Warm bread makes people happy.": "😀 𠮷 Le pain chaud rend les gens heureux.",
    "The oven door is open.": "La porte du four est ouverte.",
    "The flour bin is empty.": "Le bac à farine est vide.",
}
DOUGH, BAKER, LOAF, HAPPY, DOOR, FLOUR = MEMORY

SOURCES = {
    "bread.md": f"{DOUGH}\n\n{BAKER}\n\n{LOAF}\n",
    "happy.md": f"{HAPPY} {LOAF}\n",
    "night.txt": f"{DOUGH}\n\n{BAKER}\n",
    "night.mdx": f"{DOUGH}\n\n{BAKER}\n",
    # Code is offered as it stands, so this suggestion ends with a space whatever the models say.
    "space.md": "```\nrye \n```\n",
    "code.md": f"{LOAF}\n\n```python\nif hot:\n    bake()\n\tcool()\n```\n",
    "marks.md": "Use *rye* and [salt](salt.md) <b>now</b>.\n",
}
CATALOGUE = f"""\
msgid ""
msgstr ""
"Language: fr\\n"
"Content-Type: text/plain; charset=UTF-8\\n"

msgid "{DOOR}"
msgstr ""

msgid "{FLOUR}"
msgstr ""
"""
CONFIGURATION = """\
source-language = "en"
target-languages = ["fr"]
memories = ["memory.tsv"]

[[documents]]
source = "en/{path}"
target = "fr/{path}"

[[documents]]
target = "po/{lang}.po"

[neural]
model = "off"
"""


def write_project(root: Path) -> Path:
    files = {
        "enface.toml": CONFIGURATION,
        "memory.tsv": "".join(f"{source}\t{target}\n" for source, target in MEMORY.items()),
        "po/fr.po": CATALOGUE,
        "notes.txt": "Order more flour.\n",
        **{f"en/{name}": text for name, text in SOURCES.items()},
        **{f"fr/{name}": "" for name in SOURCES},
    }
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(text.encode())
    return root
