"""Pages of the bakery for matches, checks, revision and fragments."""

import subprocess
from pathlib import Path

from lsp.bakery import BAKER, DOUGH, ENFACE, LOAF, MEMORY

BAKING = "Faites cuire le pain pendant {} minutes."
RESTING = "Laissez reposer la pâte {} heures."
ORDER = "Nous commandons du {} chaque semaine."
_PAGES = {
    "match.md": (LOAF.replace("by hand", "carefully by hand"), ""),
    "number.md": ("Bake the bread for 20 minutes.", BAKING.format(30)),
    "revised.md": (
        f"Let the dough rest for 2 hours.\n\n{BAKER}",
        f"{RESTING.format(2)}\n\n{MEMORY[BAKER]}",
    ),
    "fragment.md": ("We order buckwheat every week.", ORDER.format("buckwheat")),
}


def furnish(root: Path) -> Path:
    settings = root / "enface.toml"
    settings.write_text(f'glossaries = ["terms.tsv"]\n{settings.read_text()}')
    (root / "terms.tsv").write_text("buckwheat\tsarrasin\nbuckwheat\tblé noir\n", "utf-8")
    for name, texts in _PAGES.items():
        for language, text in zip(("en", "fr"), texts, strict=True):
            (root / language / name).write_text(text, "utf-8")
    subprocess.run([ENFACE, "confirm", "fr/revised.md"], cwd=root, check=True)
    source = root / "en/revised.md"
    source.write_text(source.read_text().replace("2 hours", "3 hours"))
    return root


def with_own_suffix(root: Path) -> Path:
    """`fr/rest.page` is Markdown, as only a rule says."""
    rule = 'source = "en/{path}.page"\ntarget = "fr/{path}.page"\nformat = "markdown"\n'
    settings = root / "enface.toml"
    settings.write_text(settings.read_text().replace("[[d", f"[[documents]]\n{rule}[[d", 1))
    (root / "en/rest.page").write_text(f"# {DOUGH}\n")
    (root / "fr/rest.page").write_text("")
    return root
