"""Reads a gettext catalogue as pairs."""

from collections.abc import Iterator, Mapping

from enface.errors import EnfaceError
from enface.formats import po
from enface.formats.po_messages import Message, read_catalogue
from enface.formats.sides import Sides
from enface.languages.guess import guess_language, other_language
from enface.languages.tags import closeness, normalize_tag
from enface.text.decoding import whole
from enface.text.pairs import Pair


def read_po(chunks: Iterator[str], name: str, languages: tuple[str, str]) -> Iterator[Pair | str]:
    """A pair for each form of each message, or why it gives none."""
    text = whole(chunks, name)
    header = po.header(text)
    messages = [m for m in read_catalogue(text, name).messages if m.key != (None, "")]
    units = [unit for m in messages for unit in _units(m, header.get("plural-forms", ""))]
    backwards = _is_backwards(header, [u for u in units if isinstance(u, Pair)], name, languages)
    for unit in units:
        yield Pair(unit.target, unit.source) if backwards and isinstance(unit, Pair) else unit


def _units(message: Message, plural_forms: str) -> Iterator[Pair | str]:
    if message.obsolete or "fuzzy" in message.flags:
        yield "obsolete" if message.obsolete else "fuzzy"
        return
    plural = message.value("msgid_plural")
    singular = 0 if plural is None else po.singular_form(plural_forms, len(message.translations))
    for form, field in enumerate(message.translations):
        source = message.source if form == singular else plural or ""
        yield Pair(source.replace("\0", " "), field.value.replace("\0", " "))


def _is_backwards(
    header: Mapping[str, str], pairs: list[Pair], name: str, languages: tuple[str, str]
) -> bool:
    """A catalogue seldom states its source language, and may state none: its words tell."""
    stated = [
        normalize_tag(header.get(key, "").partition(".")[0])
        for key in ("x-source-language", "language")
    ]
    translated = [pair for pair in pairs if pair.target and pair.source != pair.target]
    texts = [" ".join(pair[side] for pair in translated) for side in (0, 1)]
    guessed = list(map(guess_language, texts))
    source, target = (tag or guess or "" for tag, guess in zip(stated, guessed, strict=True))
    backwards = closeness(target, languages[0]) > closeness(target, languages[1]) or (
        not target and closeness(source, languages[1]) > closeness(source, languages[0])
    )
    expected = languages[::-1] if backwards else languages
    for key, tag, text, wanted in zip(
        ("X-Source-Language", "Language"), stated, texts, expected, strict=True
    ):
        if not tag and other_language(text, wanted):
            raise EnfaceError(
                f"{name}: it seems to be from {source or '?'} into {target or '?'}, but the "
                f"project's languages are {' and '.join(languages)}. If that is wrong, "
                f'add "{key}: {wanted}\\n" to its header.'
            )
    sides = Sides(name, languages)
    sides.pick((tag or wanted, None) for tag, wanted in zip(stated, expected, strict=True))
    sides.require_both()
    return backwards
