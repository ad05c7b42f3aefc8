"""History that is not what it seems: moved, squashed, refused or incomplete."""

import shutil

import pytest

import kettle as k
from editing import Session
from enface.features.revision.core.bitext import Bitext, Setting
from enface.features.revision.core.revision import Revision
from enface.features.revision.core.tracing import follow
from enface.formats.markdown import MARKDOWN
from enface.project.project import Project
from kettle import Tree
from trees import git, plant

STALE = [("source-changed", k.VOYANT)]
SIGNALE = k.VOYANT.replace("indique", "signale")
RETOUCHED = k.TARGET.replace(k.VOYANT, SIGNALE)


def move(tree, name="guide/b.md"):
    for side in ("source", "target"):
        (tree.root / side / name).parent.mkdir(exist_ok=True)
        (tree.root / side / "a.md").rename(tree.root / side / name)
    tree.name = f"target/{name}"
    return tree


def stale_tree(root, basis):
    tree = Tree(root)
    tree.commit() if basis == "history" else tree.run("confirm")
    return tree.write(k.BLUE)


@pytest.mark.parametrize("basis", ["history", "record"])
@pytest.mark.parametrize("name", ["b.md", "guide/a.md"])
def test_a_page_that_is_moved_stays_stale_and_is_not_learnt(tmp_path, basis, name):
    tree = stale_tree(tmp_path, basis)
    assert tree.stale() == STALE
    assert move(tree, name).stale() == STALE
    tree.run("train")
    with Project.find(tmp_path).open_store(read_only=True) as store:
        assert [unit.target for unit in store.exact(k.CORD)] == [k.CORDON]
        assert not store.exact(k.LAMP.replace("red", "blue"))


def test_records_go_on_under_the_new_name(tmp_path):
    tree = move(stale_tree(tmp_path, "record"))
    plant(tmp_path, {"source/guide/b.md": k.BLUE.replace("vinegar", "lemon")})
    tree.findings()[1].fixes[-1].effect()
    assert tree.stale() == STALE
    shutil.rmtree(tmp_path / ".enface/records/sources/target/a.md")
    assert tree.stale() == STALE


@pytest.mark.parametrize("basis", ["history", "record"])
def test_a_new_page_inherits_nothing_from_a_deleted_one(tmp_path, basis):
    tree = move(stale_tree(tmp_path, basis), "b.md")
    plant(tmp_path, {"source/b.md": f"{k.STORE}\n", "target/b.md": f"{k.RANGER}\n"})
    assert tree.stale() == []
    assert tree.run("check") == 0


def retouched_on_a_branch(root, monkeypatch, target=RETOUCHED):
    def on(day):
        for who in ("AUTHOR", "COMMITTER"):
            monkeypatch.setenv(f"GIT_{who}_DATE", f"2024-05-{day:02}T12:00:00Z")

    on(1)
    tree = Tree(root).commit()
    git(root, "checkout", "-b", "wording")
    on(2), tree.commit(target=target)
    git(root, "checkout", "main")
    on(3), tree.commit(k.BLUE)
    on(4)
    return tree


@pytest.mark.parametrize("trace", ["branch", "message", "message in a clone", "rebase"])
def test_a_retouch_is_as_old_as_the_branch_that_it_was_made_on(tmp_path, monkeypatch, trace):
    tree = retouched_on_a_branch(tmp_path / "site", monkeypatch)
    if trace == "rebase":
        git(tree.root, "cherry-pick", "wording")
    else:
        git(tree.root, "merge", "--squash", "wording")
        git(tree.root, "commit", "-mReword" if trace == "branch" else "--no-edit")
    if trace != "branch":
        git(tree.root, "branch", "-D", "wording")
    if trace == "message in a clone":
        git(tmp_path, "clone", tree.root.as_uri(), "clone")
        tree = Tree(tmp_path / "clone", None, None)
    assert tree.stale() == [("source-changed", SIGNALE)]


def test_a_squashed_revision_of_the_new_source_is_up_to_date(tmp_path):
    tree = Tree(tmp_path).commit().commit(k.BLUE)
    git(tmp_path, "checkout", "-b", "revision")
    tree.commit(target=k.TARGET.replace("rouge", "bleu"))
    git(tmp_path, "checkout", "main")
    git(tmp_path, "merge", "--squash", "revision")
    git(tmp_path, "commit", "--no-edit")
    assert tree.stale() == []


@pytest.mark.parametrize(
    ("old", "new", "count"), [("indique", "signale", 1), ("rouge", "bleu", 0), ("rouge", "azur", 0)]
)
def test_the_lexicon_tells_an_edit_that_passed_the_change_by(old, new, count):
    lexicon = {"red": {"rouge": 0.9}, "blue": {"bleu": 0.9}}
    setting = Setting(MARKDOWN, "en", "fr", lambda key: lexicon.get(key, {}))
    present = Bitext(setting, k.BLUE, k.TARGET.replace(old, new))
    pairing = follow(Bitext(setting, k.SOURCE, k.TARGET).pairing, present)
    assert len(list(Revision(present, pairing).stale())) == count


def test_an_edit_that_a_merge_threw_away_revises_nothing(tmp_path):
    tree = Tree(tmp_path).commit().commit(k.BLUE)
    git(tmp_path, "checkout", "-b", "draft")
    tree.commit(k.BLUE + "\n<br>\n", k.TARGET.replace(k.TARTRE, k.RANGER).replace("rouge", "bleu"))
    git(tmp_path, "checkout", "main")
    git(tmp_path, "merge", "-s", "ours", "draft")
    assert tree.stale() == STALE


def refused(root):
    tree = Tree(root).commit().commit(k.BLUE)
    git(root, "config", "core.repositoryformatversion", "99")
    return tree


def test_a_repository_that_git_refuses_does_not_pass_until_it_is_confirmed(tmp_path, capsys):
    tree = refused(tmp_path)
    for _ in range(2):
        assert tree.run("check") == 2
        assert "found 99" in capsys.readouterr().err
    assert tree.run("confirm") == 0
    assert tree.run("check") == 0


def test_the_editor_is_told_once_that_git_refuses(tmp_path):
    refused(tmp_path)
    editing = Session(tmp_path)
    for text in (k.TARGET, RETOUCHED):
        editing.findings(text)
    editing.workspace.close()
    assert len([message for message in editing.messages if "found 99" in message]) == 1


def partial_clone(tree, limit):
    git(tree.root, "config", "uploadpack.allowFilter", "true")
    git(tree.root.parent, "clone", f"--filter={limit}", tree.root.as_uri(), "clone")
    return Tree(tree.root.parent / "clone", None, None)


def test_a_partial_clone_that_lacks_the_old_source_does_not_pass(tmp_path, capsys):
    clone = partial_clone(Tree(tmp_path / "site").commit().commit(k.BLUE), "blob:none")
    assert clone.run("check") == 2
    assert "partial clone" in capsys.readouterr().err


def test_a_partial_clone_that_lacks_only_images_is_examined(tmp_path):
    tree = Tree(tmp_path / "site")
    plant(tree.root, {"old.png": "a" * 5000})
    tree.commit().commit(k.BLUE)
    (tree.root / "old.png").unlink()
    plant(tree.root, {"new.png": "b" * 5000})
    clone = partial_clone(move(tree).commit(), "blob:limit=2k")
    clone.name = tree.name
    assert clone.stale() == STALE


@pytest.mark.parametrize("case", ["no commit", "new page", "empty folder", "not installed"])
def test_having_no_history_is_no_failure(tmp_path, monkeypatch, capsys, case):
    tree = Tree(tmp_path, None, None)
    if case == "no commit":
        git(tmp_path, "init")
    elif case == "empty folder":
        (tmp_path / ".git").mkdir()
    else:
        tree.commit()
    if case == "not installed":
        monkeypatch.setenv("PATH", "")
    assert tree.write(k.SOURCE, k.TARGET).run("check") == 0
    assert ("git is not on the PATH" in capsys.readouterr().err) == (case == "not installed")
