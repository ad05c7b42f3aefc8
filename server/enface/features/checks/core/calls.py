"""Reads a shortcode, a macro or a template tag, and tells its identifiers from its labels."""

import regex

from enface.formats.syntaxes import LABEL_NAMES

CALL = regex.compile(
    r"\{\{[<%][^{}]{1,900}?[>%]\}\}|\{%[^{}]{1,900}?%\}|\{\{ ?\w{1,60}+\([^{}]{0,900}?\) ?\}\}"
)
_ARGUMENT = regex.compile(
    r"""(?:(?P<name>[\w-]++)\s*+=(?!=)\s*+)?(?:"(?P<text>[^"]*+)"|'(?P<text>[^']*+)'"""
    r"""|`(?P<text>[^`]*+)`|(?P<bare>[^\s"'`(),]++))"""
)
_LABEL_NAME = regex.compile(LABEL_NAMES, regex.IGNORECASE)
# Words, as opposed to a name or a path.
_WORDS = regex.compile(r"\S\s+\S|^\p{Lu}\p{Ll}*+$|(?![\0-\x7f])\p{L}")
_LANGUAGE_FOLDER = regex.compile(r"^/?[a-z]{2}(?:-[A-Za-z]{2,4})?(?=/)")


def call_key(call: str) -> tuple[str, ...]:
    """Its name, and the arguments that a translation must keep."""
    is_macro = call[1] == "{" and call[2] not in "<%"
    if not (arguments := list(_ARGUMENT.finditer(call.strip("{}<>%- \t\r\n").removesuffix("/")))):
        return ("",)
    name, *rest = arguments
    if is_macro:
        # A live sample is named after its heading, which is translated.
        page = [] if name[0].lower().startswith("embed") else rest[:1]
        return name[0].lower(), *(_value(one).lower().replace(" ", "_") for one in page)
    kept = [one for one in rest if not _is_label(one)]
    named = sorted(f"{one['name']}={_value(one)}" for one in kept if one["name"])
    return name[0], *(_value(one) for one in kept if not one["name"]), *named


def _is_label(argument: regex.Match[str]) -> bool:
    if _LABEL_NAME.fullmatch(name := argument["name"] or ""):
        return True
    is_identifier = name.lower().endswith(("id", "src", "href", "link", "class", "type"))
    return not is_identifier and _WORDS.search(argument["text"] or "") is not None


def _value(argument: regex.Match[str]) -> str:
    return _LANGUAGE_FOLDER.sub("", argument["text"] or argument["bare"] or "")
