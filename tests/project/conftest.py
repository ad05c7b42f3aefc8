import pytest

from editing import Session
from enface.session import upkeep, workspace


@pytest.fixture
def start(monkeypatch):
    monkeypatch.setattr(upkeep, "_PAUSE_S", 0)
    monkeypatch.setattr(workspace, "_RECHECK_S", 0)
    sessions = []
    yield lambda root: sessions.append(Session(root)) or sessions[-1]
    for session in sessions:
        session.workspace.close()
        session.workspace.drain()
