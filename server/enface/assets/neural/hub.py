"""Models on the Hugging Face hub: the only code in enface that uses the network."""

import errno
import io
import logging
import os
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from enface.errors import EnfaceError
from enface.neural.checkpoint import CONFIG, WEIGHTS, Checkpoint

_PART = r"[A-Za-z0-9](?:[\w.+-]{0,94}\w)?"
_NAME = re.compile(f"{_PART}/{_PART}", re.ASCII)
# The client starts again without end if a server keeps breaking off and cannot resume.
_MOST_RESTARTS = 3


def is_hub_name(name: str) -> bool:
    return bool(_NAME.fullmatch(name)) and ".." not in name and "--" not in name


def hub_cache() -> Path:
    """Where every Hugging Face client keeps its files; found here to spare a slow import."""
    variable = os.environ.get
    home = variable("HF_HOME") or Path(variable("XDG_CACHE_HOME") or "~/.cache", "huggingface")
    folder = variable("HF_HUB_CACHE") or variable("HUGGINGFACE_HUB_CACHE") or Path(home, "hub")
    return Path(os.path.expandvars(folder)).expanduser()


def snapshot(name: str) -> Path | None:
    """The folder with what has been downloaded of the model, by any program."""
    repository = hub_cache() / f"models--{name.replace('/', '--')}"
    try:
        commit = (repository / "refs" / "main").read_text("ascii").strip()
    except (OSError, ValueError):
        return None
    return repository / "snapshots" / commit if commit.isalnum() else None


def download(
    name: str,
    check: Callable[[Checkpoint], object],
    progress: Callable[[float], None],
    again: bool = False,
) -> Checkpoint:
    """`check` sees the small files first, and can refuse the model before its weights come."""
    with _client(name):
        weights, size = _weights(name)
        checkpoint = Checkpoint.open(_fetch(name, CONFIG, again).parent)
        fetched: set[str] = set()
        # One of these files may call for another.
        while wanted := [file for file in checkpoint.tokenizer_files() if file not in fetched]:
            _fetch(name, wanted[0], again)
            fetched.add(wanted[0])
        check(checkpoint)
        _fetch(name, weights, again, lambda done: progress(min(1.0, done / size) if size else 0.0))
        checkpoint.files()
        return checkpoint


def _weights(name: str) -> tuple[str, int | None]:
    from huggingface_hub import get_hf_file_metadata, hf_hub_url
    from huggingface_hub.errors import EntryNotFoundError

    for file in WEIGHTS:
        try:
            url = hf_hub_url(name, file, endpoint=_endpoint())
            return file, get_hf_file_metadata(url, token=False, endpoint=_endpoint()).size
        except EntryNotFoundError:
            continue
    raise EnfaceError(f"{name} holds no model: it has no {' or '.join(WEIGHTS)}.")


def _fetch(
    name: str, file: str, again: bool, on_bytes: Callable[[float], None] = lambda done: None
) -> Path:
    from huggingface_hub import hf_hub_download
    from huggingface_hub.errors import RemoteEntryNotFoundError
    from tqdm import tqdm

    class Progress(tqdm):  # type: ignore[misc]
        monitor_interval = 0  # or tqdm leaves a thread running
        restarts = 0

        def __init__(self, total: int | None = None, initial: int = 0, **_: object) -> None:
            super().__init__(total=total, initial=initial, file=io.StringIO(), disable=False)

        def update(self, n: float = 1) -> None:
            self.n += n
            self.restarts += n < 0
            if self.restarts >= _MOST_RESTARTS:
                raise ConnectionError("the connection keeps breaking off")
            on_bytes(self.n)

    try:
        path = hf_hub_download(
            name,
            file,
            cache_dir=hub_cache(),
            endpoint=_endpoint(),
            token=False,
            force_download=again,
            tqdm_class=Progress,
        )
    except RemoteEntryNotFoundError:
        raise EnfaceError(f"{name} holds no whole model: it has no {file}.") from None
    return Path(path)


def _endpoint() -> str | None:
    return os.environ.get("HF_ENDPOINT", "").rstrip("/") or None


@contextmanager
def _client(name: str) -> Iterator[None]:
    """Keeps the client from printing or reporting, and turns its failures into messages."""
    os.environ["HF_HUB_DISABLE_TELEMETRY"] = "1"
    from huggingface_hub import constants
    from huggingface_hub.errors import RepositoryNotFoundError
    from huggingface_hub.utils import logging as hub_logging

    constants.HF_HUB_DISABLE_TELEMETRY = True  # in case it was imported before
    verbosity = hub_logging.get_verbosity()
    hub_logging.set_verbosity(logging.CRITICAL)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except EnfaceError:
        raise
    except RepositoryNotFoundError:
        raise EnfaceError(
            f"There is no public model {name} on Hugging Face, and no such folder in the project."
        ) from None
    except Exception as error:  # its transports share no base class, and change between releases
        raise EnfaceError(f"{name} could not be downloaded: {_explain(error)}") from error
    finally:
        hub_logging.set_verbosity(verbosity)


def _explain(error: Exception) -> str:
    if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EACCES, errno.EROFS):
        return f"cannot write to {hub_cache()}: {error.strerror}."
    cause = str(error).partition("\n")[0].rstrip(".") or type(error).__name__
    return f"{cause}. Check the network connection, and try again."
