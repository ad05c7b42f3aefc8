"""The real google-t5/t5-small, prepared once for all the tests that need it."""

import os
from functools import cache
from pathlib import Path
from unittest import mock

import pytest
from platformdirs import user_cache_path

from enface.assets.neural.models import choose, prepare
from enface.errors import EnfaceError
from enface.project.config import Config
from enface.project.project import Project

T5 = "google-t5/t5-small"


def project_with(model: str, root: Path, target: str = "fr", source: str = "en") -> Project:
    return Project(root, Config(source, (target,), neural_model=model), target)


def prepared_t5_cache() -> Path:
    """The value for ENFACE_CACHE under which t5-small is ready. It outlasts the test run."""
    folder = user_cache_path("enface-tests", appauthor=False)
    if failure := _prepare(folder):
        if os.environ.get("CI") == "true":
            pytest.fail(failure)
        pytest.skip(f"The tests need {T5}. {failure}")
    return folder


@cache
def _prepare(folder: Path) -> str | None:
    project = project_with(T5, folder)
    with mock.patch.dict(os.environ, ENFACE_CACHE=str(folder)):
        try:
            prepare(project, download=True, report=lambda step, done: None)
        except EnfaceError as error:
            if choose(project).state != "needs-download":
                raise
            return str(error)
    return None
