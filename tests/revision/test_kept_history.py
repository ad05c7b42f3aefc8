"""What is not worked out again, and that it is right all the same."""

from functools import partial

import pytest

import kettle as k
from enface.features.revision import diffs, repository
from enface.formats.document import Document
from enface.formats.markdown import MARKDOWN
from enface.jobs.check_cache import Keys
from enface.project import git as plumbing
from enface.project.project import Project
from kettle import Tree
from trees import LANGUAGES, fork, git, plant

STALE = [("source-changed", k.VOYANT)]


def key(root, name="target/a.md"):
    return Keys(Project.find(root), []).of(root / name)


def test_a_pages_key_rests_on_its_own_commits(tmp_path):
    tree = Tree(tmp_path).commit()
    before = key(tmp_path)
    plant(tmp_path, {"source/b.md": k.STORE, "target/b.md": k.RANGER})
    tree.commit()
    assert key(tmp_path) == before
    tree.commit(k.BLUE).commit(k.SOURCE)
    assert key(tmp_path) not in (before, None)


def test_in_a_fork_it_rests_on_its_own_source_at_the_ref(tmp_path):
    rule = '[[documents]]\ntarget = "docs/{path}"\nsource-ref = "upstream"\n'
    fork(tmp_path, {"enface.toml": LANGUAGES + rule, "docs/a.md": k.SOURCE, "docs/b.md": k.FILL})
    git(tmp_path, "branch", "upstream")
    tree = Tree(tmp_path, None, None, "docs/a.md")
    plant(tmp_path, {"enface.toml": LANGUAGES + rule})
    tree.commit(target=k.TARGET)
    keys = [key(tmp_path, "docs/a.md")]
    for name in ("docs/b.md", "docs/a.md"):
        git(tmp_path, "checkout", "upstream")
        plant(tmp_path, {name: k.BLUE})
        tree.commit()
        git(tmp_path, "checkout", "main")
        keys.append(key(tmp_path, "docs/a.md"))
    assert keys[0] == keys[1] != keys[2]
    git(tmp_path, "checkout", "upstream")
    git(tmp_path, "rm", "docs/a.md")
    tree.commit()
    git(tmp_path, "checkout", "main")
    assert key(tmp_path, "docs/a.md") is None


@pytest.mark.parametrize("damaged", [False, True])
def test_a_later_run_asks_git_only_about_new_commits(tmp_path, monkeypatch, damaged):
    monkeypatch.setattr(diffs, "_WORTH_KEEPING_S", 1e-9)
    tree = Tree(tmp_path).commit().commit(k.BLUE)
    key(tmp_path)
    for file in (tmp_path / ".enface" / "cache").glob("git-*") if damaged else ():
        file.write_bytes(file.read_bytes().replace(b"a.md", b"b.md"))
    repository._diffs.cache_clear()
    tree.commit()
    asked, run = set(), plumbing.run

    def noted(folder, *arguments, stdin=b"", **more):
        if arguments[0] == "diff-tree":
            asked.update(line for line in stdin.splitlines() if b" " not in line)
        return run(folder, *arguments, stdin=stdin, **more)

    monkeypatch.setattr(plumbing, "run", noted)
    assert tree.stale() == STALE
    assert len(asked) == (3 if damaged else 1)


def test_a_copy_of_an_old_source_was_made_from_that_source(tmp_path):
    tree = Tree(tmp_path, target=None).commit().commit(k.BLUE).commit(target=k.SOURCE)
    assert [code for code, _ in tree.stale()] == ["source-changed"]


def test_versions_are_read_as_if_each_were_the_first():
    read, opening = MARKDOWN.read, f"{k.FILL}\n{k.LID}\n"
    endings = (
        "\n# Care\n\nEnd\n",
        "===\n\nEnd\n",
        f"{k.LAMP}\n\nEnd\n",
        "\n```\n",
        "\n```\nheat\n```\n",
    )
    for text in [start + opening + end for start in ("", "- Item\n\n") for end in endings] * 2:
        quick, plain = Document(read, text), Document(partial(read), text)
        assert (quick.blocks, quick.starts) == (plain.blocks, plain.starts)
