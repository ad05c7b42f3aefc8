import shutil
import subprocess

import pytest
import pytest_lsp

from lsp.bakery import ENFACE, write_project
from lsp.typing_client import Editor


@pytest.fixture(scope="session")
def trained_bakery(tmp_path_factory):
    root = write_project(tmp_path_factory.mktemp("bakery"))
    subprocess.run([ENFACE, "train"], cwd=root, check=True)
    return root


@pytest.fixture
def root(trained_bakery, tmp_path):
    # Every test also shows that URIs are escaped and unescaped.
    return shutil.copytree(trained_bakery, tmp_path / "pâte à pain #1")


@pytest_lsp.fixture(config=pytest_lsp.ClientServerConfig([ENFACE, "serve", "--stdio"]))
async def client(lsp_client: pytest_lsp.LanguageClient):
    yield
    if lsp_client.capabilities is None:  # the test failed before `initialize`
        lsp_client.exit(None)
    await lsp_client.shutdown_session()


@pytest.fixture
def editor(client, root):
    return Editor(client, root)
