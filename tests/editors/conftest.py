import shutil
import subprocess

import pytest

from lsp.bakery import ENFACE, write_project


@pytest.fixture(scope="session")
def new_bakery(tmp_path_factory):
    """Makes copies of a trained project, so that no editor waits for a build."""
    trained = write_project(tmp_path_factory.mktemp("trained"))
    subprocess.run([ENFACE, "train"], cwd=trained, check=True)
    return lambda: shutil.copytree(trained, tmp_path_factory.mktemp("copy") / "bakery")
