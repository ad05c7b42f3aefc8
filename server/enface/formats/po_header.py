"""The header of a merged catalogue."""

import re

from enface.formats.po_messages import Field, Message, Style

_FROM_THE_TEMPLATE = ("Report-Msgid-Bugs-To", "POT-Creation-Date")
_UTF8 = "text/plain; charset=UTF-8"


def merged_header(old: Message, template: Message | None, style: Style) -> Field:
    """The translator's header, with the two lines that describe the template."""
    header = old.translations[0]
    for name in _FROM_THE_TEMPLATE if template else ():
        if template and (value := _value(template.translations[0], name)):
            header = _with(header, name, value, style)
    return header


def first_header(template: Message, language: str, style: Style) -> Field:
    """For a catalogue that had none."""
    from babel import UnknownLocaleError
    from babel.messages.plurals import get_plural

    header = _with(template.translations[0], "Language", language.replace("-", "_"), style)
    try:
        header = _with(header, "Plural-Forms", str(get_plural(language.split("-")[0])), style)
    except (UnknownLocaleError, ValueError):
        header = _with(header, "Plural-Forms", "nplurals=2; plural=(n != 1);", style)
    return in_utf8(header, style)


def in_utf8(header: Field, style: Style) -> Field:
    return _with(header, "Content-Type", _UTF8, style)


def with_plural_forms(header: Field, language: str, style: Style) -> Field:
    """`msgfmt --check` asks for them once a message with a plural has a translation."""
    if plural_count(header) is not None:
        return header
    blank = Message(0, [], [], {}, {"msgstr": Field("", [])})
    forms = _value(first_header(blank, language, style), "Plural-Forms")
    return _with(header, "Plural-Forms", forms or "", style)


def plural_count(header: Field) -> int | None:
    declared = re.search(r"nplurals\s*=\s*([1-9]\d?)\b", _value(header, "Plural-Forms") or "")
    return int(declared[1]) if declared else None


def can_hold(header: Field, text: str) -> bool:
    """Whether the declared character set has every character of the text."""
    charset = re.search(r"charset=([\w.:-]+)", _value(header, "Content-Type") or "")
    try:
        text.encode(charset[1] if charset else "utf-8", "strict" if charset else "replace")
    except (LookupError, UnicodeError):
        return text.isascii()
    return True


def _line_of(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?im)^{name}:(.*)\n?")


def _value(header: Field, name: str) -> str | None:
    found = _line_of(name).search(header.value)
    return found[1].strip() if found else None


def _with(header: Field, name: str, value: str, style: Style) -> Field:
    """Writes one line of the header anew, and leaves the others as they are wrapped."""
    if _value(header, name) == value:
        return header
    line = f"{name}: {value}\n"
    whole, found = _line_of(name).subn(lambda _: line, header.value, count=1)
    if not found:
        whole += "\n" * (whole[-1:] not in ("", "\n")) + line
    lines = header.lines
    first = next((n for n, old in enumerate(lines) if old.startswith(f'"{name}:')), None)
    if first is None or not lines[first - 1].endswith(('\\n"', ' ""')):
        return Field(whole, style.field("msgstr", whole))
    last = next((n for n in range(first, len(lines)) if "\\n" in lines[n]), len(lines) - 1)
    if lines[last].count("\\n") != 1 or not lines[last].endswith('\\n"'):
        return Field(whole, style.field("msgstr", whole))
    written = style.field("msgstr", line + "\n")[1:-1]
    return Field(whole, [*lines[:first], *written, *lines[last + 1 :]])
