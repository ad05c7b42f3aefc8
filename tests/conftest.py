import os
from pathlib import Path

import huggingface_hub.constants  # noqa: F401  (it reads its variables once, so not during a test)
import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def own_model_cache(tmp_path_factory):
    """No test sees or changes the models of whoever runs it."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ENFACE_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def data():
    """The folder of public test data, which is not part of the project."""
    folder = os.environ.get("ENFACE_DATA")
    if not folder:
        pytest.skip("ENFACE_DATA is not set")
    return Path(folder)
