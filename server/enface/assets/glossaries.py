"""The project's glossaries: read again when they change, and added to."""

import csv
import io
import re
import threading
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import filterfalse
from pathlib import Path

from enface.errors import EnfaceError
from enface.formats.glossary_file import TABLE_SUFFIXES, is_glossary_file, read_terms
from enface.formats.tables import defused, read_table
from enface.memory.glossary import Glossary, Term
from enface.project import guard
from enface.project.config import FILE_NAME
from enface.project.files import absolute, fingerprint, read_bytes, replacing
from enface.project.listed_files import expanded, is_pattern, listed_files
from enface.project.project import Project
from enface.text.decoding import decode, encode_like, memory_text

_LINE_END = re.compile(r"\r\n?|\n")

_loading = threading.Lock()  # several threads ask at once when a project opens


def glossary_files(project: Project) -> list[Path]:
    return _listed(project)[0]


def glossary_of(project: Project) -> Glossary:
    """The same object until a file changes. It reads files, so not for the answering thread."""
    return _current(project)[0]


def glossary_problems(project: Project) -> list[str]:
    """A message for each file that is missing or broken, and so gives no terms."""
    return [*_listed(project)[1], *_current(project)[1]]


def add_term(project: Project, source: str, target: str) -> Path:
    """Appends a row to the first table among the project's own glossaries, and returns its path."""
    source, target = (memory_text(re.sub(r"[\0- ]+", " ", text)) for text in (source, target))
    if not source or not target:
        raise EnfaceError("A term needs both a source and a translation.")
    path, languages = _own_table(project), (project.source_language, project.target_language)
    old = read_bytes(path) if path.exists() else b""
    if old and (source, target) in (term[:2] for term in read_terms(path, languages)):
        return path
    text, quoted = decode(old, str(path), languages), path.suffix.lower() == ".csv"
    table = read_table(iter([text]), str(path), languages, quoted, glossary=True)
    rows = [] if text.strip() else [languages]
    line_end = _line_end(text)
    added = io.StringIO(newline="")
    added.write(line_end * (text[-1:] not in "\r\n"))
    for row in (*rows, (source, target)):
        cells = [""] * table.columns.width
        cells[table.columns.source], cells[table.columns.target] = map(defused, row)
        if table.quoted:
            csv.writer(added, delimiter=table.delimiter, lineterminator=line_end).writerow(cells)
        else:
            added.write("\t".join(cells) + line_end)
    content = encode_like(text + added.getvalue(), old, str(path), languages)
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as file:
        file.write(content)
    return path


def _listed(project: Project) -> tuple[list[Path], list[str]]:
    return listed_files(project, "glossaries", project.config.glossaries, is_glossary_file)


def _current(project: Project) -> tuple[Glossary, list[str]]:
    files = tuple(glossary_files(project))
    languages = (project.source_language, project.target_language)
    with _loading:
        return _load(files, languages, tuple(fingerprint(files)))


@lru_cache(maxsize=8)
def _load(
    files: Sequence[Path], languages: tuple[str, str], _stamps: object
) -> tuple[Glossary, list[str]]:
    terms: list[Term] = []
    problems = []
    for path in files:
        try:
            terms += list(read_terms(path, languages, known=len(terms)))
        except EnfaceError as error:
            problems.append(str(error))
    return Glossary(terms, *languages), problems


def _own_table(project: Project) -> Path:
    """Never outside the project's folder, whatever a stranger's settings or links say."""
    names = [expanded(entry, project) for entry in project.config.glossaries]
    for name in (*map(str, glossary_files(project)), *filterfalse(is_pattern, names)):
        with suppress(EnfaceError):
            guard.refuse_other_host(project.root, name)
            path = absolute(project.root / name)
            place = guard.real(path) if path.is_symlink() else path
            guard.refuse_outside(project.root, place)
            if place.suffix.lower() in TABLE_SUFFIXES:
                return place
    raise EnfaceError(
        f"There is no TSV or CSV glossary in {project.root} to add the term to. "
        f'Name one in {FILE_NAME}, as in glossaries = ["terms.tsv"]; it need not exist yet.'
    )


def _line_end(text: str) -> str:
    return match[0] if (match := _LINE_END.search(text)) else "\n"
