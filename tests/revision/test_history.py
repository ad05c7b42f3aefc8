import subprocess

import pytest

import kettle as k
from enface.project import git as plumbing
from kettle import Tree
from trees import LANGUAGES, git, plant

STALE = [("source-changed", k.VOYANT)]
REVISED = k.TARGET.replace("rouge", "bleu")
ELSEWHERE = k.TARGET.replace("le cordon", "le câble")


@pytest.fixture
def tree(tmp_path):
    return Tree(tmp_path / "site").commit()


def head(root):
    return subprocess.check_output(["git", "-C", root, "rev-parse", "HEAD"], text=True).strip()


def test_a_repository_needs_no_set_up(tree):
    assert tree.stale() == []
    assert tree.write(k.BLUE).stale() == STALE
    assert tree.commit().stale() == STALE
    assert tree.write(target=REVISED).stale() == []
    assert tree.commit().stale() == []
    assert not (tree.root / ".enface").exists()


def test_later_commits_to_the_translation_hide_nothing(tree):
    tree.commit(k.BLUE + f"\n{k.STORE}\n")
    tree.commit(target=ELSEWHERE).commit(target=ELSEWHERE.replace("chauffe", "chaufe"))
    tree.commit(target=tree.text.replace("froide", "claire").replace(". ", ".\n"))
    assert [code for code, _ in tree.stale()] == ["source-changed", "source-added"]


def test_each_paragraph_has_its_own_version(tree):
    tree.commit(k.BLUE).commit(target=REVISED)
    tree.commit(k.BLUE.replace("vinegar", "lemon").replace("blue", "green"))
    first, second = (finding.message for finding in tree.findings())
    assert "[-blue-]{+green+}" in first
    assert "[-vinegar-]{+lemon+}" in second


def test_a_revision_that_was_reverted_is_stale_again(tree):
    tree.commit(k.BLUE, REVISED).commit(k.BLUE + "\n<br>\n", REVISED + "\n<br>\n")
    assert tree.commit(target=k.TARGET + "\n<br>\n").stale() == STALE


def test_a_translation_made_on_a_branch_is_as_old_as_its_source_there(tmp_path):
    tree = Tree(tmp_path, target=None).commit()
    git(tree.root, "checkout", "-b", "french")
    tree.commit(target=k.TARGET)
    git(tree.root, "checkout", "main")
    tree.commit(k.BLUE)
    git(tree.root, "merge", "french")
    assert tree.stale() == STALE


@pytest.mark.parametrize("committed", [True, False])
def test_renames_are_followed(tree, committed):
    tree.commit(k.BLUE)
    for side in ("source", "target"):
        (tree.root / side / "guide").mkdir()
        git(tree.root, "mv", f"{side}/a.md", f"{side}/guide/é b.md")
    tree.name = "target/guide/é b.md"
    if committed:
        tree.commit()
    assert tree.stale() == STALE


def test_a_fork_is_measured_from_the_source_that_it_has_merged(tmp_path):
    tree = Tree(tmp_path, None, k.SOURCE, name="docs/a.md")
    rule = '[[documents]]\ntarget = "docs/{path}"\nsource-ref = "upstream"\n'
    plant(tmp_path, {"enface.toml": LANGUAGES + rule})
    tree.commit()
    git(tmp_path, "checkout", "-b", "upstream")
    tree.commit(target=k.BLUE)
    git(tmp_path, "checkout", "main")
    assert tree.commit(target=k.TARGET).stale() == STALE
    git(tmp_path, "merge", "-s", "ours", "upstream")
    assert tree.commit(target=ELSEWHERE).stale() == STALE
    assert tree.commit(target=ELSEWHERE.replace("rouge", "bleu")).stale() == []


def test_a_source_in_another_repository_goes_by_date(tmp_path, monkeypatch):
    def on(day):
        for who in ("AUTHOR", "COMMITTER"):
            monkeypatch.setenv(f"GIT_{who}_DATE", f"2024-05-{day:02}T12:00:00Z")

    english, french = Tree(tmp_path / "en", target=None), Tree(tmp_path / "fr", source=None)
    configuration = k.CONFIGURATION.replace('"source/', '"../en/source/')
    plant(french.root, {"enface.toml": configuration})
    on(1), english.commit(k.SOURCE.replace("vinegar", "lemon"))
    on(2), english.commit(k.SOURCE)
    on(3), french.commit()
    on(4), english.commit(k.BLUE)
    on(5), french.commit(target=ELSEWHERE)
    assert french.stale() == STALE


@pytest.mark.parametrize(
    "stamp",
    ["l10n:\n  sourceCommit: {}", "default_lang_commit: {} # patched", "source-commit: '{:.8}'"],
)
def test_a_stamp_comes_before_history(tmp_path, stamp):
    tree = Tree(tmp_path, target=None).commit()
    front = f"---\n{stamp.format(head(tmp_path))}\n---\n\n"
    tree.commit(k.BLUE)
    assert tree.write(target=front + k.TARGET).stale() == STALE
    assert tree.commit().stale() == STALE
    assert tree.commit(target=front + REVISED).stale() == []
    tree.write(target=f"---\n{stamp.format(head(tmp_path))}\n---\n\n{k.TARGET}")
    assert tree.stale() == []


@pytest.mark.parametrize("commit", ["1234567" * 5 + "89abc", "--output=x", "HEAD"])
def test_a_stamp_that_names_no_commit_is_said_so_and_history_is_used(tmp_path, commit):
    tree = Tree(tmp_path, target=f"---\nsourceCommit: {commit}\n---\n\n{k.TARGET}").commit()
    assert tree.stale() == [("source-changed", commit)]
    assert tree.commit(k.BLUE).stale() == [("source-changed", commit), *STALE]
    tree.run("confirm")
    assert tree.stale() == []


def test_a_shallow_clone_that_lacks_the_stamp_is_never_up_to_date(tree, tmp_path):
    tree.commit(k.BLUE, f"---\nsourceCommit: {head(tree.root)}\n---\n\n{k.TARGET}")
    git(tmp_path, "clone", "--depth=1", tree.root.as_uri(), "clone")
    (finding,) = Tree(tmp_path / "clone", None, None).findings()
    assert finding.severity == "warning"
    assert "shallow" in finding.message


def test_a_shallow_clone_without_a_stamp_says_that_it_cannot_tell(tree, tmp_path):
    git(tmp_path, "clone", "--depth=1", tree.commit(k.BLUE).root.as_uri(), "clone")
    (finding,) = Tree(tmp_path / "clone", None, None).findings()
    assert (finding.severity, "shallow" in finding.message) == ("information", True)


def test_a_record_comes_before_all_else(tree):
    tree.commit(k.BLUE).run("confirm")
    assert tree.stale() == []


COMMENTED = (
    "---\ntitle: La bouilloire\n---\n<!--\ntitle: The kettle\nreviewers:\n- ada\n-->\n\n"
    "<!-- overview -->\n\n"
    f"<!--\n{k.FILL}\n{k.LID} {k.LAMP}\n-->\n{k.REMPLIR} {k.COUVERCLE} {k.VOYANT}\n\n"
    f"```\nheat\n```\n\n<!--\n## Care\n\n{k.SCALE}\n-->\n## Entretien\n\n{k.TARTRE}\n"
)
ORIGINAL = (
    "---\ntitle: The kettle\nreviewers:\n- ada\n---\n\n<!-- overview -->\n\n"
    f"{k.FILL} {k.LID} {k.LAMP}\n\n```\nheat\n```\n\n## Care\n\n{k.SCALE}\n"
)


def test_the_source_in_comments_is_compared_with_the_source_file(tmp_path):
    tree = Tree(tmp_path, ORIGINAL, COMMENTED)
    assert tree.stale() == []
    tree.write(
        ORIGINAL.replace("red", "blue").replace("The kettle", "The big kettle") + f"\n{k.CORD}\n"
    )
    expected = [("source-changed", "La bouilloire"), *STALE, ("source-added", "")]
    assert tree.commit().stale() == expected
    tree.run("update")
    assert tree.stale() == expected[:2]
    assert f"{k.LAMP.replace('red', 'blue')}\n-->\n{k.REMPLIR}" in tree.text


@pytest.mark.parametrize("basis", ["confirm", "commit"])
def test_a_comment_that_changes_makes_its_translation_stale(tmp_path, basis):
    tree = Tree(tmp_path, None, COMMENTED)
    rule = '[[documents]]\ntarget = "target/{path}"\nsource-in-comments = true\n'
    plant(tmp_path, {"enface.toml": LANGUAGES + rule})
    tree.commit() if basis == "commit" else tree.run("confirm")
    assert tree.stale() == []
    assert tree.write(target=COMMENTED.replace("red", "blue")).stale() == STALE
    tree.run("update")
    assert tree.stale() == STALE


def test_a_repositorys_configuration_runs_nothing(tree):
    tree.commit(k.BLUE).commit(target=ELSEWHERE)
    git(tree.root, "mv", "target/a.md", "target/b.md")
    git(tree.root, "mv", "source/a.md", "source/b.md")
    tree.name, witness = "target/b.md", tree.root / "ran"
    plant(tree.root, {".gitattributes": "* diff=own filter=own\n"})
    settings = "diff.external diff.own.textconv filter.own.clean core.fsmonitor core.pager"
    for setting in settings.split():
        git(tree.root, "config", setting, f"touch '{witness}'; cat")
    assert tree.stale() == STALE
    assert not witness.exists()


def test_pages_whose_source_never_changed_share_their_git_processes(tree, monkeypatch):
    for number in range(12):
        plant(tree.root, {f"source/{number}.md": k.FILL, f"target/{number}.md": k.REMPLIR})
    tree.commit()
    calls, run = [], plumbing.run
    monkeypatch.setattr(plumbing, "run", lambda *a, **more: calls.append(a) or run(*a, **more))
    for number in range(12):
        tree.name = f"target/{number}.md"
        assert tree.stale() == []
    assert len(calls) <= 3


def test_an_early_revision_hides_no_later_change_in_a_long_history(tree):
    tree.commit(k.BLUE, REVISED)
    green = k.BLUE.replace("blue", "green")
    for months in range(4, 20):
        tree.commit(*(text.replace("3 m", f"{months} m") for text in (green, REVISED)))
    (finding,) = tree.findings()
    assert "[-blue-]{+green+}" in finding.message
