import os
import stat

import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.errors import EnfaceError
from enface.project.pairing import Pattern
from enface.project.project import Project
from trees import ENGLISH, FOLDERS, FRENCH, LANGUAGES, fork, git, plant

SEVERAL = 'source-language = "en"\ntarget-languages = ["fr", "pt-BR"]\n'
IN_PLACE = LANGUAGES + '[[documents]]\ntarget = "{path}"\nsource-ref = "upstream/main"\n'
posix = pytest.mark.skipif(os.name == "nt", reason="needs symbolic links and a shell")


def rule(source, target):
    return f'[[documents]]\nsource = "{source}"\ntarget = "{target}"\n'


@pytest.mark.parametrize(
    ("source", "target", "original", "file", "language"),
    [
        ("en/{path}", "{lang}/{path}", "en/a/b.md", "fr/a/b.md", "fr"),
        ("d/{lang}/{path}.md", "d/{lang}/{path}.md", "d/en/a.md", "d/pt_br/a.md", "pt-BR"),
        ("{path}.md", "{path}.{lang}.md", "a/v1.2.MD", "a/v1.2.FR.MD", "fr"),
        ("./{path}", "../{lang}/{path}", "a [1].md", "../fr/a [1].md", "fr"),
        ("README.md", "README.{lang}.md", "README.md", "README.fr.md", "fr"),
    ],
)
def test_pairing(tmp_path, source, target, original, file, language):
    root = plant(tmp_path / "p", {"enface.toml": SEVERAL + rule(source, target), original: ENGLISH})
    project = Project.for_document(root / file, [root])
    assert (project.root, project.target_language, project.assumption) == (root, language, None)
    assert project.source_of(root / file).text == ENGLISH
    assert project.format_of(root / file).name == "markdown"
    assert Project.for_document(root / original, [root]) is None
    assert project.targets() == []
    plant(root, {file: FRENCH})
    assert [path.resolve() for path in project.targets()] == [(root / file).resolve()]
    assert not project.state.exists()


@given(st.lists(st.text("ab.é {}+", min_size=1).filter(lambda s: s.strip(". ")), min_size=1))
def test_a_filled_pattern_matches(tmp_path_factory, parts):
    pattern = Pattern(tmp_path_factory.getbasetemp(), "../x/{path}.{lang}.md", "fr")
    assert pattern.match(pattern.fill("/".join(parts))) == "/".join(parts)


def test_a_source_may_appear_later(tmp_path):
    project = Project.find(plant(tmp_path, {"enface.toml": LANGUAGES + FOLDERS}))
    with pytest.raises(EnfaceError, match=r"source of target/a\.md is missing.*source.a\.md"):
        project.source_of(tmp_path / "target/a.md")
    plant(tmp_path, {"source/a.md": ENGLISH})
    assert project.source_of(tmp_path / "target/a.md").path == tmp_path / "source/a.md"


def test_a_target_is_never_a_source(tmp_path):
    config = LANGUAGES + rule("{path}.md", "{path}.{lang}.md")
    project = Project.find(plant(tmp_path, {"enface.toml": config, "a.fr.md": FRENCH}))
    with pytest.raises(EnfaceError, match="matches a `target` pattern too"):
        project.source_of(tmp_path / "a.fr.fr.md")


def test_finding_the_project_and_its_language(tmp_path):
    with pytest.raises(EnfaceError, match="enface init"):
        Project.find(tmp_path)
    assert Project.all_in(tmp_path) == []
    plant(tmp_path, {"enface.toml": SEVERAL})
    assert [project.target_language for project in Project.all_in(tmp_path)] == ["fr", "pt-BR"]
    assert Project.find(tmp_path / "a/b", "PT").target_language == "pt-BR"
    for language in (None, "de"):
        with pytest.raises(EnfaceError, match="--to"):
            Project.find(tmp_path, language)


def test_a_wrong_configuration_troubles_only_its_own_documents(tmp_path):
    plant(tmp_path, {"bad/enface.toml": "?", "good/enface.toml": LANGUAGES + FOLDERS})
    roots = [tmp_path / "bad", tmp_path / "good"]
    assert Project.for_document(tmp_path / "good/target/a.md", roots).root == tmp_path / "good"
    assert Project.for_document(tmp_path / "good/notes.md", roots) is None
    with pytest.raises(EnfaceError, match="not valid TOML"):
        Project.for_document(tmp_path / "bad/a.md", roots)


def test_a_source_at_a_git_ref(tmp_path):
    fork(tmp_path, {"site/guide/été.md": ENGLISH})
    root = plant(tmp_path / "site", {"enface.toml": IN_PLACE, "guide/été.md": FRENCH})
    project = Project.find(root)
    source = project.source_of(root / "guide/été.md")
    assert not project.state.exists()
    project.keep_copy(source)
    copy = project.copy_path(source)
    assert source.text == copy.read_text() == ENGLISH
    assert copy.is_relative_to(project.state)
    assert not copy.stat().st_mode & stat.S_IWUSR
    assert Project.for_document(copy, [root]) is None
    with pytest.raises(EnfaceError, match=r"new\.md does not exist at the git ref"):
        project.source_of(root / "unmade/new.md")
    git(root, "update-ref", "-d", "refs/remotes/upstream/main")
    with pytest.raises(EnfaceError, match='"upstream/main" is not in the git repository'):
        project.source_of(root / "guide/été.md")


@posix
def test_reading_a_ref_runs_nothing_that_the_repository_names(tmp_path):
    fork(tmp_path, {"a.md": ENGLISH, ".gitattributes": "* filter=x diff=x\n"})
    project = Project.find(plant(tmp_path, {"enface.toml": IN_PLACE}))
    for key in ("core.fsmonitor", "filter.x.smudge", "diff.x.textconv", "remote.o.uploadpack"):
        git(tmp_path, "config", key, f"touch {tmp_path}/ran;")
    assert project.source_of(tmp_path / "a.md").text == ENGLISH
    # A partial clone would fetch an object that it lacks.
    git(tmp_path, "config", "remote.o.url", str(tmp_path))
    git(tmp_path, "config", "remote.o.promisor", "true")
    git(tmp_path, "config", "protocol.file.allow", "always")
    for loose in tmp_path.glob(".git/objects/??/*"):
        loose.unlink()
    with pytest.raises(EnfaceError):
        project.source_of(tmp_path / "a.md")
    assert not (tmp_path / "ran").exists()


def test_git_sees_only_the_records_in_the_state(tmp_path):
    project = Project.find(fork(tmp_path, {"enface.toml": LANGUAGES}))
    project.open_store().close()
    plant(project.state, {"records/a.txt": "kept"})
    git(tmp_path, "add", ".")
    git(tmp_path, "clean", "-fdx")
    assert [path.name for path in project.state.rglob("*")] == ["records", "a.txt"]


@posix
def test_the_state_is_not_written_through_a_link(tmp_path):
    project = Project.find(plant(tmp_path / "p", {"enface.toml": LANGUAGES}))
    project.state.symlink_to(tmp_path)
    with pytest.raises(EnfaceError, match="symbolic link"):
        project.open_store()


@posix
def test_a_project_reached_through_a_link(tmp_path):
    root = plant(tmp_path / "p", {"enface.toml": LANGUAGES + FOLDERS, "source/a.md": ENGLISH})
    (tmp_path / "link").symlink_to(root)
    assert Project.find(root).source_of(tmp_path / "link/target/a.md").text == ENGLISH
