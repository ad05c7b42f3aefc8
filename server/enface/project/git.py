"""Reads files and their history from git, without letting the repository run anything."""

import os
import re
import secrets
import subprocess
from collections.abc import Sequence
from pathlib import Path

from enface.errors import EnfaceError
from enface.project.files import MAX_DOCUMENT_BYTES

PARTIAL_CLONE = "A partial clone lacks old files: clone it again without `--filter`"

_PATIENCE_S = 30
# A repository's own configuration can name programs to run. These commands use no filter, hook or
# pager, and the rest closes the other ways: file monitors, and fetches on demand.
_PLUMBING = ("cat-file", "for-each-ref", "rev-list", "rev-parse", "diff-tree", "diff-index")
_SETTINGS = (
    "core.fsmonitor=",  # before git 2.36, `false` would be run as a program
    f"core.hooksPath={os.devnull}",
    "protocol.allow=never",
    "safe.bareRepository=explicit",  # a clone can hold one as plain files, with its configuration
)
_OPTIONS = ("--no-pager", *(part for setting in _SETTINGS for part in ("-c", setting)))
_ENVIRONMENT = {
    # A repository can define a transport under any name that it can guess, the empty one too.
    "GIT_ALLOW_PROTOCOL": secrets.token_hex(8),
    "GIT_NO_LAZY_FETCH": "1",
    "GIT_OPTIONAL_LOCKS": "0",
    "GIT_TERMINAL_PROMPT": "0",
    "GIT_LITERAL_PATHSPECS": "1",
}
# Set when enface is started from a hook, and meant for that hook's repository.
_INHERITED = (
    *("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX"),
    *("GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY"),
)


def is_safe_ref(ref: str) -> bool:
    """Whether git can take this for nothing but a revision."""
    return re.fullmatch(r"(?!-)[^\s:\x00-\x1f\x7f]+", ref) is not None


def read_at_ref(path: Path, ref: str) -> bytes:
    """The content at `ref` of a file that need not be in the working tree."""
    if not is_safe_ref(ref) or "\n" in str(path):
        raise EnfaceError(f'{path} cannot be read at "{ref}", which is no branch, tag or commit')
    folder = next(parent for parent in path.parents if parent.is_dir())
    # The names go through standard input, where nothing is an option.
    names = f"{ref}^{{tree}}\n{ref}:./{path.relative_to(folder).as_posix()}\n"
    tree, blob = run(folder, "cat-file", "--batch-check", stdin=os.fsencode(names)).splitlines()
    if not re.fullmatch(rb"[0-9a-f]+ tree \d+", tree):
        raise EnfaceError(
            f'The source ref "{ref}" is not in the git repository at {folder}. '
            "Fetch it, or correct `source-ref`."
        )
    found = re.fullmatch(rb"([0-9a-f]+) blob (\d+)", blob)
    if found is None:
        raise EnfaceError(f'The source {path} does not exist at the git ref "{ref}"')
    if int(found[2]) > MAX_DOCUMENT_BYTES:
        raise EnfaceError(f"{path} at {ref} is over the limit of {MAX_DOCUMENT_BYTES >> 20} MB")
    return run(folder, "cat-file", "blob", found[1].decode())


def commit_at(folder: Path, ref: str) -> str | None:
    """None where git does not know the ref."""
    try:
        found = objects(folder, [f"{ref}^{{commit}}"]) if is_safe_ref(ref) else [None]
    except EnfaceError:
        return None
    return found[0]


def objects(folder: Path, names: Sequence[str]) -> list[str | None]:
    """The id of each, such as `COMMIT:PATH`; None for one that is missing or too large to read."""
    asked = "".join(name.replace("\n", "?") + "\n" for name in names)
    lines = run(folder, "cat-file", "--batch-check", stdin=os.fsencode(asked)).split(b"\n")
    rows = (re.fullmatch(rb"([0-9a-f]+) (?:blob|commit) (\d+)", line) for line in lines[:-1])
    return [row[1].decode() if row and int(row[2]) <= MAX_DOCUMENT_BYTES else None for row in rows]


def contents(folder: Path, ids: Sequence[str]) -> list[bytes]:
    """Of objects that `objects` has found."""
    if not ids:
        return []
    output = run(folder, "cat-file", "--batch", stdin="".join(f"{one}\n" for one in ids).encode())
    found, position = [], 0
    for _ in ids:
        start = output.index(b"\n", position) + 1
        end = start + int(output[position:start].split()[2])
        found.append(output[start:end])
        position = end + 1
    return found


def other_refs(folder: Path) -> list[str]:
    """Branches and tags, except the current branch and its copies; none outside a repository."""
    try:
        listing = run(
            folder,
            *("for-each-ref", "--format=%(HEAD)\t%(refname:short)\t%(symref)"),
            *("refs/remotes", "refs/heads", "refs/tags"),
        )
    except EnfaceError:
        return []
    rows = [line.split("\t") for line in listing.decode(errors="replace").splitlines()]
    own = {own for head, name, _ in rows if head == "*" for own in (name, f"origin/{name}")}
    return [name for _, name, alias in rows if not alias and name not in own and is_safe_ref(name)]


def run(folder: Path, *arguments: str, stdin: bytes = b"", globs: bool = False) -> bytes:
    """With `globs`, the paths are patterns. The caller must then pass no name of a file."""
    if arguments[0] not in _PLUMBING:
        raise ValueError(f"`git {arguments[0]}` may run programs that a repository names")
    environment = {key: value for key, value in os.environ.items() if key not in _INHERITED}
    environment |= _ENVIRONMENT | ({"GIT_LITERAL_PATHSPECS": "0"} if globs else {})
    try:
        done = subprocess.run(
            [_executable(), "-C", str(folder), *_OPTIONS, *arguments],
            input=stdin,
            capture_output=True,
            env=environment,
            timeout=_PATIENCE_S,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise EnfaceError(f"git failed in {folder}: {error}") from None
    if done.returncode:
        cause, *rest = done.stderr.decode(errors="replace").strip().split("\n")
        cause += "".join(f". Try `{line.strip()}`" for line in rest if line.startswith("\tgit "))
        cause += f". {PARTIAL_CLONE}" * (b"promisor" in done.stderr)
        raise EnfaceError(f"git cannot read the source in {folder}: {cause}")
    return done.stdout


def is_installed() -> bool:
    try:
        return bool(_executable())
    except EnfaceError:
        return False


def _executable() -> str:
    """Never from the current folder, which Windows would search first."""
    for folder in os.get_exec_path():
        program = f"{folder}{os.sep}{'git.exe' if os.name == 'nt' else 'git'}"
        if os.access(program, os.X_OK) and Path(folder).is_absolute() and Path(program).is_file():
            return program
    raise EnfaceError("`source-ref` needs git, which is not on the PATH")
