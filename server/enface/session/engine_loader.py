"""Makes an engine from whatever of a project can be read, and says what cannot."""

from collections.abc import Callable
from typing import NamedTuple

from enface.assets.memory.lookup import Lookup
from enface.assets.models.loading import Models, load_models
from enface.assets.models.model_files import Build, DamagedModelError, with_current_build
from enface.errors import EnfaceError
from enface.jobs import training
from enface.learn.ngrams import NgramModel, kenlm_notice
from enface.memory.store import Store
from enface.project.guard import refuse_other_host
from enface.project.project import Project
from enface.session.engine import Engine


class Contents(NamedTuple):
    """Changes whenever a new engine would differ from the last."""

    build: Build | None
    units: int
    last_id: int


class EngineLoader:
    def __init__(self, project: Project, complain: Callable[[str], None]) -> None:
        self._project, self._complain = project, complain
        self._own_ngrams = self._load_own_ngrams()
        self._build: Build | None = None
        self._lookup: Lookup | None = None
        self._models = load_models(None, self._own_ngrams)
        self.contents: Contents | None = None
        self.failed = False

    def load(self) -> Engine | None:
        """None if nothing has changed since the last call."""
        self.failed = False
        store = None
        try:
            store = self._project.open_store(read_only=True)
            contents = Contents(self._load_build(store), store.count(), store.last_id())
            if contents != self.contents:
                trained_until = contents.build.stamp.last_id if contents.build else 0
                engine = Engine(
                    self._project, self._models, store, trained_until, self._lookup_for(contents)
                )
                self.contents, store = contents, None
                return engine
        except EnfaceError as error:
            self.failed = True
            self._complain(str(error))
            if self.contents is None:
                self.contents = Contents(None, 0, 0)
                return Engine(self._project, Models(), None, 0)
        finally:
            if store:
                store.close()
        return None

    def _lookup_for(self, contents: Contents) -> Lookup | None:
        if contents.units <= training.MOST_TRAINED:
            return None
        self._lookup = self._lookup or Lookup(self._project, may_build=False)
        self._lookup.prepare()
        return self._lookup

    def _load_build(self, store: Store) -> Build | None:
        def adopt(build: Build | None) -> None:
            if build and build.stamp.store != store.identity():
                build = None  # its index would point at another memory's units
            if build != self._build:
                self._models, self._build = load_models(build, self._own_ngrams), build

        try:
            with_current_build(self._project.models_folder(), adopt)
        except DamagedModelError as error:
            self.failed = True
            self._complain(f"{error} It is being rebuilt from the memory.")
        return self._build

    def _load_own_ngrams(self) -> NgramModel | None:
        if notice := kenlm_notice(name := self._project.config.language_model):
            self._complain(notice)
        if notice or not name:
            return None
        path = self._project.root / name.replace("{lang}", self._project.target_language)
        try:
            refuse_other_host(self._project.root, name)
            return NgramModel(path, foreign=True)
        except EnfaceError as error:
            self._complain(f"{error}. The model trained on the memory is used in its place.")
            return None
