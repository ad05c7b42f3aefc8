"""What docs/architecture.md promises of a session's threads."""

import sqlite3
import subprocess
import threading
from contextlib import closing

import kettle as k
from enface.predict.completer import Completer
from enface.project.project import Project
from kettle import Tree
from trees import LANGUAGES, fork, git, plant

LOGGED = k.CONFIGURATION + "[keylog]\nenabled = true\n"
AT_A_REF = (
    f'{LANGUAGES}[[documents]]\ntarget = "target/{{path}}"\nsource-ref = "upstream/main"\n'
    '[neural]\nmodel = "off"\n'
)


def test_all_the_features_share_five_threads(tmp_path, start, monkeypatch):
    started, begin = [], threading.Thread.start
    monkeypatch.setattr(threading.Thread, "start", lambda t: started.append(t.name) or begin(t))
    Tree(tmp_path).commit()
    plant(tmp_path, {"enface.toml": 'glossaries = ["t.tsv"]\n' + LOGGED, "t.tsv": "lid\tcouvercle"})
    session = start(tmp_path)
    session.type(k.TARGET[:40])
    marked = k.TARGET.replace("le couvercle", "the $0cold water")
    session.hover(marked)
    for action in session.actions(marked).values():
        if not action.title.startswith("Choose"):
            session.take(marked, action)
    session.project.keylog.recorder.log_of(session.path, "", 0, True).journal.saved(1)
    session.save(k.TARGET)
    session.workspace.search(session.path, "lid").result(120)
    assert sorted(started) == ["background", "completion", "decoder", "requests", "writer"]


def test_the_answering_thread_runs_no_git_and_a_moved_ref_is_followed(tmp_path, start, monkeypatch):
    fork(tmp_path, {"target/a.md": k.SOURCE})
    plant(tmp_path, {"enface.toml": AT_A_REF})
    threads, run = set(), subprocess.run

    def watched(*arguments, **options):
        threads.add(threading.current_thread().name)
        return run(*arguments, **options)

    with monkeypatch.context() as patch:
        patch.setattr(subprocess, "run", watched)
        session = start(tmp_path)
        session.ghost("# La")
        view = session.workspace.source_at(session.path, 3).result(120)
        assert view.path.read_text() == k.SOURCE
    assert threads and threading.current_thread().name not in threads
    plant(tmp_path, {"target/a.md": "# The jug\n"})
    git(tmp_path, "commit", "-am", "Rename it")
    git(tmp_path, "update-ref", "refs/remotes/upstream/main", "HEAD")
    assert session.workspace.source_at(session.path, 3).result(120).sentence == "The jug"


def test_only_writing_teaches(tmp_path, start, monkeypatch):
    Tree(tmp_path, f"{k.CORD}\n\n{k.STORE}\n", "")
    session, learnt = start(tmp_path), []
    monkeypatch.setattr(Completer, "learn", lambda _, pair: learnt.append(pair.target))
    session.ghost(k.CORDON)
    text = f"{k.CORDON}\n\n"
    assert k.STORE in session.hover(text + "$0")
    session.actions(text + "$0")
    session.workspace.source_at(session.path, len(text)).result(120)
    assert learnt == []
    session.workspace.change(session.path, text + "\n", len(text) + 1)
    session.project.scheduler.completion.submit(int).result(120)
    assert learnt == [k.CORDON]


def test_a_memory_that_is_being_imported_into_holds_up_no_other_write(tmp_path, start):
    Tree(tmp_path, target="")
    session = start(tmp_path)
    with closing(sqlite3.connect(tmp_path / ".enface/memory.sqlite3")) as importing:
        importing.execute("BEGIN IMMEDIATE")
        session.save(k.TARGET)
        assert not session.project.scheduler.drain(1)
        assert session.project.scheduler.write(lambda: "written").result(30) == "written"
        session.workspace.close()
    session.workspace.drain()
    with Project.find(tmp_path).open_store(read_only=True) as store:
        assert [unit.target for unit in store.exact(k.CORD)] == [k.CORDON]
    assert session.messages == []
