"""Writes what the editors' plugins need to know of the table of formats.

    python clients/generate.py

The server's status names any further suffix that a project's rules use.
"""

import json
from pathlib import Path

from enface.formats.table import FORMATS, all_suffixes

_CLIENTS = Path(__file__).parent
_BUILT_IN = {"markdown", "plaintext"}  # languages that VS Code has; their settings are left alone
_PLAIN_TRANSLATION = {"id": "enface-text", "aliases": ["Plain Text Translation"]}
_SETTINGS = {
    # A menu that opens by itself hides the ghost text.
    "editor.quickSuggestions": {"other": "off", "comments": "off", "strings": "off"},
    "editor.unicodeHighlight.ambiguousCharacters": False,
    "editor.unicodeHighlight.invisibleCharacters": False,
}
_WRAPPING = {**_SETTINGS, "editor.wordWrap": "on"}


def generated() -> dict[Path, str]:
    suffixes = ", ".join(f"'{suffix}'" for suffix in all_suffixes())
    return {
        _CLIENTS / "nvim/lua/enface/suffixes.lua": (
            f"-- Written by clients/generate.py.\nreturn {{ {suffixes} }}\n"
        ),
        _CLIENTS / "vscode/src/suffixes.ts": (
            "// Written by clients/generate.py.\n"
            f"export const SUFFIXES = {json.dumps(all_suffixes())};\n"
        ),
        **dict([_manifest(), _schema()]),
    }


def _manifest() -> tuple[Path, str]:
    path = _CLIENTS / "vscode/package.json"
    manifest = json.loads(path.read_text("utf-8"))
    own = {row.language_id: row for row in reversed(FORMATS) if row.language_id not in _BUILT_IN}
    languages = [
        {"id": name, "aliases": [name.upper()], "extensions": row.suffixes}
        for name, row in own.items()
    ]
    settings = {
        f"[{name}]": _WRAPPING if row.pairing == "aligned" else _SETTINGS
        for name, row in own.items()
    }
    manifest["contributes"]["languages"] = [*languages, _PLAIN_TRANSLATION]
    manifest["contributes"]["configurationDefaults"] = {**settings, "[enface-text]": _WRAPPING}
    names = dict.fromkeys(row.language_id for row in FORMATS)
    events = [f"onLanguage:{name}" for name in names]
    manifest["activationEvents"] = [*events, "workspaceContains:enface.toml"]
    return path, _written(manifest)


def _schema() -> tuple[Path, str]:
    path = _CLIENTS / "vscode/enface.schema.json"
    schema = json.loads(path.read_text("utf-8"))
    rule = schema["properties"]["documents"]["items"]["properties"]
    rule["format"]["enum"] = [row.name for row in FORMATS]
    return path, _written(schema)


def _written(value: object) -> str:
    return json.dumps(value, indent=2, ensure_ascii=False) + "\n"


if __name__ == "__main__":
    for file, text in generated().items():
        file.write_text(text, "utf-8", newline="\n")
