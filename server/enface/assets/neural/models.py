"""Which neural model a project uses, and the way from its name to a loaded translator."""

import os
from dataclasses import dataclass, replace
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING, Literal

from enface.assets.neural import catalogue as neural_catalogue
from enface.assets.neural import hub as neural_hub
from enface.assets.neural.cache import Slot
from enface.errors import EnfaceError
from enface.neural.checkpoint import Checkpoint, DamagedFileError
from enface.neural.tasks import OtherPairError, Tasks
from enface.progress import Report
from enface.project.files import absolute, fingerprint
from enface.project.project import Project

if TYPE_CHECKING:
    from enface.neural.runtime import Translator


@dataclass(frozen=True)
class Choice:
    name: str
    state: Literal["off", "none", "needs-download", "needs-conversion", "ready"]
    reason: str = ""  # why there is no model to use yet; empty once it is ready
    size_mb: int | None = None  # of the download, where the catalogue has it
    licence: str | None = None
    folder: Path | None = None  # the converted model, once it is ready


@dataclass(frozen=True)
class _Model:
    """A model on the hub, or in the folder `local`."""

    project: Project
    name: str
    local: Path | None = None
    entry: neural_catalogue.Entry | None = None

    @property
    def slot(self) -> Slot:
        return Slot.of(str(self.local or self.name))

    def check_pair(self, tasks: Tasks) -> None:
        tasks.instruction(self.project.source_language, self.project.target_language, self.name)

    def checkpoint(self) -> Checkpoint | None:
        """None if some of it has to be downloaded."""
        folder = self.local or neural_hub.snapshot(self.name)
        if folder is None:
            return None
        try:
            checkpoint = Checkpoint.open(folder)
            self.check_pair(checkpoint.tasks())
            checkpoint.files()
        except OtherPairError:
            raise
        except EnfaceError:
            if self.local:
                raise
            return None
        return checkpoint

    def stamp(self) -> str:
        """Changes with a folder's files. A download stays good after the hub's cache is emptied."""
        return repr(fingerprint(Checkpoint.open(self.local).files())) if self.local else ""

    def choice(self) -> Choice:
        size, licence = (self.entry.size_mb, self.entry.licence) if self.entry else (None, None)
        ready = Choice(self.name, "ready", "", size, licence)
        if (converted := self.slot.current()) and converted.stamp == self.stamp():
            self.check_pair(converted.tasks)
            return replace(ready, folder=converted.folder)
        if self.checkpoint():
            reason = f"{self.name} has not been converted yet."
            return replace(ready, state="needs-conversion", reason=reason)
        about = "about " if self.entry and self.entry.approximate else ""
        reason = f"{self.name} has not been downloaded" + (f" ({about}{size} MB)." if size else ".")
        return replace(ready, state="needs-download", reason=reason)


def choose(project: Project) -> Choice:
    """Reads a few small files. Never uses the network, writes or fails."""
    name = project.config.neural_model
    if name == "off":
        return Choice(name, "off", "The neural model is turned off in enface.toml.")
    try:
        return _model(project).choice()
    except EnfaceError as error:
        return Choice(name, "none", str(error))
    except OSError as error:
        return Choice(name, "none", f"The model {name} cannot be read: {error.strerror}.")


def prepare(project: Project, download: bool, report: Report) -> Choice:
    """Makes the model ready, unless there is none or that takes a download which is not allowed.

    It fails for a folder that holds no usable model: there, unlike where the catalogue has
    nothing for the pair, the user has something to mend.
    """
    choice = choose(project)
    if choice.state == "none" and _names_folder(project):
        _model(project).stamp()
    if choice.state in ("off", "none") or (choice.state == "needs-download" and not download):
        return choice
    model = _model(project)
    slot = model.slot
    if (converted := slot.current()) and choice.state == "ready":
        if not converted.damaged_file():
            return choice
        slot.discard(converted)
    with slot.locked(lambda: report(f"Waiting for another enface to prepare {model.name}", 0.0)):
        if model.choice().state != "ready":
            _build(model, download, report)
    return choose(project)


def load(choice: Choice, project: Project, threads: int = 1) -> "Translator":
    """A damaged model is discarded, so that `choose` then asks for it to be prepared again."""
    if choice.folder is None:
        raise EnfaceError(choice.reason)
    slot = Slot(choice.folder.parent)
    converted = slot.current()
    if converted is None:
        raise EnfaceError(f"{choice.name} is no longer in {slot.folder}. Run `enface train`.")
    if damaged := converted.damaged_file():
        slot.discard(converted)
        raise EnfaceError(
            f"The model file {damaged} was damaged, and has been discarded. "
            "`enface train` prepares the model again."
        )
    try:
        from enface.neural.runtime import Translator

        return Translator(
            converted.folder, project.source_language, project.target_language, threads
        )
    except EnfaceError:
        raise
    except Exception as error:  # ONNX Runtime's own errors derive from nothing narrower
        raise EnfaceError(f"{choice.name} cannot be loaded: {error}") from error


def _build(model: _Model, download: bool, report: Report) -> None:
    def fetch(again: bool) -> Checkpoint:
        step = f"Downloading {model.name}"
        report(step, 0.0)
        return neural_hub.download(
            model.name,
            lambda checkpoint: model.check_pair(checkpoint.tasks()),
            lambda done: report(step, done),
            again,
        )

    def convert(checkpoint: Checkpoint) -> None:
        step = f"Converting {model.name}"
        report(step, 0.0)
        model.slot.fill(checkpoint, model.stamp(), lambda done: report(step, done))
        report(step, 1.0)

    checkpoint = model.checkpoint()
    if checkpoint is None and not download:
        return
    try:
        convert(checkpoint or fetch(again=False))
    except DamagedFileError as error:
        if model.local:
            raise
        if not download:
            raise EnfaceError(f"{error} `enface train --download` fetches it again.") from error
        convert(fetch(again=True))


def _names_folder(project: Project) -> bool:
    name = project.config.neural_model
    if name == "auto":
        return False
    if neural_catalogue.named(name):
        return os.path.isdir(project.root / name)  # noqa: PTH112  (Path.is_dir can raise)
    # `models/mine` has the form of a hub name too, but not if the project has `models`.
    return not neural_hub.is_hub_name(name) or os.path.lexists(project.root / name.split("/")[0])


def _model(project: Project) -> _Model:
    name = project.config.neural_model
    source, target = project.source_language, project.target_language
    if name == "auto":
        if best := neural_catalogue.best_for(source, target):
            return _Model(project, best.name, entry=best)
        raise EnfaceError(f"The catalogue has no neural model for {source} to {target}.")
    if _names_folder(project):
        # Merely looking at \\host\share would make Windows log in to that host.
        if PureWindowsPath(name).drive.startswith("\\\\") or name.startswith(("\\??", "/??")):
            raise EnfaceError(f"The model {name} is on the network. Name a folder on this machine.")
        folder = absolute(project.root / name.replace("\\", "/"))
        if not os.path.isdir(folder):  # noqa: PTH112
            raise EnfaceError(f"The model {name} is not a Hugging Face name, and not a folder.")
        return _Model(project, name, local=folder)
    entry = neural_catalogue.named(name)
    if entry and not entry.family and not entry.translates(source, target):
        pairs = ", ".join(entry.pairs)
        raise EnfaceError(f"{entry.name} does not translate {source} to {target}, only {pairs}.")
    return _Model(project, entry.name if entry else name, entry=entry)
