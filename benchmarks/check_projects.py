"""The Vue tree and Git's catalogue as projects, for the benchmarks of the checks."""

import shutil
from pathlib import Path

from corpora import data_folder

_START = 'source-language = "en"\ntarget-languages = ["fr"]\n[neural]\nmodel = "off"\n'
_RULES = {
    "vue": '[[documents]]\nsource = "en/{path}"\ntarget = "fr/{path}"\n',
    "git": '[[documents]]\ntarget = "{lang}.po"\n',
}
_FOLDERS = {"vue": "trees/vue-en-fr", "git": "po-releases/git-v2.43.0"}

CODES = ("number", "placeholder", "markup", "term", "untranslated", "inconsistent")


def projects(folder: Path) -> dict[str, Path]:
    """Those that are already there are kept, with their models."""
    for name, rule in _RULES.items():
        if not (root := folder / name).exists():
            shutil.copytree(data_folder() / _FOLDERS[name], root, copy_function=shutil.copyfile)
            root.chmod(0o755)
            (root / "enface.toml").write_text(_START + rule)
    return {name: folder / name for name in _RULES}
