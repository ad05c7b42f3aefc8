"""What is installed, paired and loaded, and how to mend what is not."""

import os
import platform
import shutil
import subprocess
import sys
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Literal, NamedTuple

from enface import __version__
from enface.errors import EnfaceError
from enface.formats.memory_file import is_memory_file
from enface.project.config import FILE_NAME
from enface.project.files import read_text
from enface.project.listed_files import listed_files
from enface.project.project import Project

_COMPILED = {
    "kenlm": "n-gram models",
    "numba": "training",
    "onnxruntime": "neural models",
    "sentencepiece": "neural models",
    "rapidfuzz": "matches",
    "Stemmer": "matches",
}
_LEAST_FREE_BYTES = 200 << 20
_MOST_LISTED = 5


class Health(NamedTuple):
    """A note is something that could work better; a problem keeps something from working."""

    level: Literal["ok", "note", "problem"]
    text: str
    cure: str = ""  # empty where the text names it


def installation() -> Iterator[Health]:
    from enface.neural.inference import load_runtime

    system = f"{platform.system()} {platform.machine()}"
    yield Health("ok", f"enface {__version__}, Python {platform.python_version()}, {system}")
    for module, job in _COMPILED.items():
        try:
            load_runtime() if module == "onnxruntime" else import_module(module)
        except (ImportError, OSError) as error:
            text = f"A library for {job} does not load ({module}): {error}"
            yield Health("problem", text, "Install enface again.")
    if shutil.which("enface") is None:
        program = shutil.which("enface", path=Path(sys.executable).parent) or "the program"
        cure = f"Add its folder to PATH, or name {program} in the editor's settings."
        yield Health("note", "`enface` is not on PATH, where the editors look for it.", cure)
    if shutil.which("git") is None:
        cure = "Install git, or use `enface confirm`."
        yield Health("note", "git is missing, so history cannot show what is stale.", cure)
    yield _server()


def projects_here(folder: Path) -> tuple[list[Project], Health]:
    try:
        projects = Project.all_in(folder)
    except EnfaceError as error:
        return [], Health("problem", str(error))
    if not projects:
        cure = "Run `enface init` in the project's folder."
        return [], Health("note", f"There is no {FILE_NAME} here or above.", cure)
    return projects, Health("ok", f"{projects[0].root / FILE_NAME} is valid.")


def health(project: Project) -> Iterator[Health]:
    for examine in (_documents, _listed, _state, _memory, _neural):
        try:
            yield from examine(project)
        except EnfaceError as error:
            yield Health("problem", str(error))


def _server() -> Health:
    request = b'{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}'
    ran = subprocess.run(
        [sys.executable, "-P", "-m", "enface", "serve"],
        input=b"Content-Length: %d\r\n\r\n%b" % (len(request), request),
        capture_output=True,
        check=False,
    )
    if ran.returncode == 0 and b'"capabilities"' in ran.stdout:
        return Health("ok", "The language server starts.")
    cause = ran.stderr.decode(errors="replace").strip().rpartition("\n")[2]
    text = f"The language server does not start: {cause}"
    return Health("problem", text, "Install enface again.")


def _documents(project: Project) -> Iterator[Health]:
    targets, faults = project.targets(), []
    for path in targets:
        try:
            read_text(path, (project.source_language, project.target_language))
            project.source_of(path)
        except EnfaceError as error:
            faults.append(str(error))
    if not targets:
        patterns = ", ".join(rule.target for rule in project.config.documents)
        cure = f"Create one, or correct the `[[documents]]` of {FILE_NAME}."
        yield Health("note", f"No translation matches {patterns or 'any pattern'}.", cure)
    elif paired := len(targets) - len(faults):
        yield Health("ok", f"Translations that can be read, with any source: {paired:,}")
    cure = "Mend or remove the file, or correct the patterns of `[[documents]]`."
    faults = list(dict.fromkeys(faults))
    yield from (Health("problem", fault, cure) for fault in faults[:_MOST_LISTED])
    if len(faults) > _MOST_LISTED:
        more = len(faults) - _MOST_LISTED
        yield Health("problem", f"{more:,} more cannot be read.", "`enface check` lists them all.")


def _listed(project: Project) -> Iterator[Health]:
    from enface.assets.glossaries import glossary_of, glossary_problems
    from enface.formats.memory_file import MemoryFile

    memories, problems = listed_files(project, "memories", project.config.memories, is_memory_file)
    for path in memories:
        try:
            file = MemoryFile(path, project.source_language, project.target_language)
            yield Health("ok", f"Pairs in {path.name}: {sum(1 for _ in file.pairs()):,}")
        except EnfaceError as error:
            problems.append(str(error))
    if glossary := glossary_of(project):
        yield Health("ok", f"Glossary terms: {len(glossary):,}")
    cure = f"Mend the file, or its name in {FILE_NAME}."
    yield from (Health("problem", text, cure) for text in (*problems, *glossary_problems(project)))


def _state(project: Project) -> Iterator[Health]:
    folder = project.state if project.state.exists() else project.root
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        text = f"{folder} cannot be written, so nothing is learnt."
        yield Health("problem", text, "Make it a writable folder.")
    elif (free := shutil.disk_usage(folder).free) < _LEAST_FREE_BYTES:
        yield Health("problem", f"Only {free >> 20} MB are free at {folder}.", "Make room there.")
    if project.config.keylog_enabled:
        yield Health("ok", f"Keystrokes are logged, as {FILE_NAME} asks.")


def _memory(project: Project) -> Iterator[Health]:
    from enface.jobs.training import memory_state
    from enface.learn.ngrams import kenlm_notice

    if (own := project.config.language_model) and (notice := kenlm_notice(own)):
        yield Health("problem", notice)
    with project.open_store(read_only=True) as store:
        store.verify()
    units, models = memory_state(project)
    if not units:
        cure = "`enface train` reads your translations, and `enface import FILE` adds older ones."
        yield Health("note", "The memory is empty.", cure)
    elif models == "current":
        yield Health("ok", f"Units in the memory: {units:,}. The models are current.")
    else:
        text = f"Units in the memory: {units:,}. The models are {models}."
        cure = "Run `enface train`, or leave it to the editor."
        yield Health("problem" if models == "damaged" else "note", text, cure)


def _neural(project: Project) -> Iterator[Health]:
    from enface.assets.neural.models import choose, load

    choice = choose(project)
    if choice.state == "ready":
        load(choice, project)
        yield Health("ok", f"The neural model {choice.name} loads.")
    else:
        cures = {
            "needs-download": "Run `enface train --download`.",
            "needs-conversion": "Run `enface train`.",
        }
        cure = cures.get(choice.state, "")
        yield Health("ok" if choice.state == "off" else "note", choice.reason, cure)
