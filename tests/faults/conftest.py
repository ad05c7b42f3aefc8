import logging
import os
import shutil
from pathlib import Path

import pytest

from faults import workshop
from project.conftest import start

__all__ = ["start"]


@pytest.fixture(scope="session")
def built_workshop(tmp_path_factory):
    """A run that another has started takes over its project."""
    if given := os.environ.get("ENFACE_TEST_WORKSHOP"):
        return Path(given)
    return workshop.build(tmp_path_factory.mktemp("workshop"))


@pytest.fixture
def root(built_workshop, tmp_path):
    return shutil.copytree(built_workshop, tmp_path / "site")


@pytest.fixture(autouse=True)
def no_swallowed_fault(caplog):
    """The server's threads log what they did not expect, and carry on."""
    yield
    records = caplog.get_records("call")
    assert not [record for record in records if record.levelno >= logging.ERROR]
