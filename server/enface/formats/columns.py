"""Which columns of a table hold the source and the translation."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from enface.errors import EnfaceError
from enface.languages.guess import guess_language
from enface.languages.tags import closeness, known_tag, normalize_tag, primary, tag_named
from enface.text.decoding import memory_text

_HEADER_ROWS = 10  # a title and a few lines of notes may stand above the header
_LONGEST_HEADING = 40
# Model-written: what spreadsheets in several languages call the two sides, and a note.
_SIDES = (
    "source|src|original|msgid|term[eo]?|término|termine|begriff|quelle|quell|ausgangs|origen"
    "|origine|originale|origem|fuente|bron|оригинал|термин|原文|用語|术语|원문",
    "target|tgt|trg|translation|msgstr|cible|traduction|übersetzung|ziel|traducción|destino"
    "|traduzione|tradução|vertaling|doel|перевод|訳文|訳語|译文|번역",
)
_ROLES = tuple(
    re.compile(
        rf"(?:(?:texte?|terme|segment|langue) )?(?:{names})"
        r"(?:[ _-]?(?:text|segment|string|term|sentence|language|sprache))?(?![^\W_])"
    )
    for names in _SIDES
)
_NOTE = re.compile(
    r"not[aei]|[ck]omm?ent|remar|d[eé]finition|description|anmerk|bemerk|備考|备注|примеч"
)


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Columns(NamedTuple):
    source: int
    target: int
    note: int | None
    width: int
    first_row: int  # the index of the first row of data


def find_header(rows: Sequence[Row], languages: tuple[str, str]) -> Columns | None:
    """A row that names both languages, in any order, or says `source` and `target`."""
    for index, (_, cells) in enumerate(rows[:_HEADER_ROWS]):
        tags = [_language(cell, languages) for cell in cells]
        source, target = (_column(cells, tags, side, languages) for side in (0, 1))
        if source is not None and target is not None and source != target:
            return Columns(
                source, target, _note(cells, tags, source, target), len(cells), index + 1
            )
    return None


def find_columns(rows: Sequence[Row], name: str, languages: tuple[str, str]) -> Columns:
    """By the header; without one, the first two columns that are in use."""
    if header := find_header(rows, languages):
        return header
    table = [row for row in rows if len(row.cells) > 1]
    first = next((row for row in table if sum(map(bool, row.cells)) > 1), table[0])
    where = f"{name}, line {first.line}"
    cure = f"Add a header line that names the columns {languages[0]} and {languages[1]}."
    named = dict.fromkeys(_language(cell, languages) for cell in first.cells if cell != "id")
    if len(found := [tag for tag in named if tag]) > 1:
        raise EnfaceError(
            f"{where}: the header names {', '.join(found)}, but the project's languages are "
            f"{languages[0]} and {languages[1]}. If that line is a translation, add a header."
        )
    used = sorted({i for row in table for i, cell in enumerate(row.cells) if cell.strip()})
    source, target = used[:2] if len(used) > 1 else (0, 1)
    texts = [
        " ".join(row.cells[column] for row in table if column < len(row.cells))
        for column in (source, target)
    ]
    if len(used) > 2 and not all(any(map(str.isalpha, text)) for text in texts):
        raise EnfaceError(f"{where}: one of the first two columns holds no words. {cure}")
    guesses = [guess_language(text) for text in texts]
    if guesses[0] != guesses[1] and guesses == [primary(tag) for tag in reversed(languages)]:
        raise EnfaceError(f"{where}: the first column seems to be in {languages[1]}. {cure}")
    width = Counter(len(row.cells) for row in table).most_common(1)[0][0]
    return Columns(source, target, target + 1, max(width, target + 1), 0)


def _column(
    cells: list[str], tags: list[str | None], side: int, languages: tuple[str, str]
) -> int | None:
    scores = [
        score
        if tag and (score := closeness(tag, languages[side])) > closeness(tag, languages[1 - side])
        else 0
        for tag in tags
    ]
    if any(scores):
        return scores.index(max(scores))
    return next((i for i, cell in enumerate(cells) if _ROLES[side].fullmatch(_bare(cell))), None)


def _note(cells: list[str], tags: list[str | None], source: int, target: int) -> int | None:
    """The column that is called so, or else the next one that is no language's."""
    others = [i for i in range(len(cells)) if i not in (source, target) and not tags[i]]
    named = [i for i in others if _NOTE.match(_bare(cells[i]))]
    if max(source, target) == len(cells) - 1:
        others.append(len(cells))  # a header may leave it unnamed
    return next(iter(named + [i for i in others if i > max(source, target)]), None)


def _bare(cell: str) -> str:
    return memory_text(cell).strip('" :').lower()


def _language(cell: str, languages: tuple[str, str]) -> str | None:
    """That of a heading such as `fr`, `fr_CA`, `French`, `French (Canada)` or `Target (fr)`."""
    if len(cell.strip()) > _LONGEST_HEADING:
        return None
    heading = re.sub(r"[ _](?:term|text|translation)s?$", "", _bare(cell))
    for role in _ROLES:
        if prefix := role.match(heading):
            heading = heading[prefix.end() :].strip(" _-:")
    for part in reversed([part.strip() for part in re.split(r"[()\[\]]", heading)]):
        tag = normalize_tag(part)
        if tag and (tag in languages or known_tag(part) or _is_long_code(tag, languages)):
            return tag
        # memoQ writes English_United_States.
        if part and (tag := tag_named(part.partition("_")[0], languages)):
            return tag
    return None


def _is_long_code(tag: str, languages: tuple[str, str]) -> bool:
    """`fra` or `ger-CH`. Most such codes are words too, so only the project's languages count."""
    return re.fullmatch("[a-z]{3}(?:-[A-Z]{2})?", tag) is not None and any(
        closeness(tag, language) for language in languages
    )
