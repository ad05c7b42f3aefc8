"""`init` is right, or says what to do."""

import subprocess

import pytest

from enface.errors import EnfaceError
from enface.project.config import DocumentRule
from enface.project.layout.survey import survey
from enface.project.pairing import unbegun_targets
from enface.project.project import Project
from trees import ENGLISH, FOLDERS, FRENCH, GERMAN, LANGUAGES, fork, git, plant

ADDRESS = "https://example.org/team/docs"


def pages(text, count=12, first=0):
    return {f"src/{n}.md": f"{text}\n{n}\n" for n in range(first, count)}


def commit(root, files, message="Change"):
    plant(root, files)
    git(root, "add", ".")
    git(root, "commit", "-m", message)
    return subprocess.check_output(["git", "-C", root, "rev-parse", "HEAD"], text=True).strip()


@pytest.fixture
def lone_fork(tmp_path):
    """Translated, with no upstream remote, and with an old branch that is half translated."""
    root = fork(tmp_path / "site", pages(ENGLISH))
    git(root, "update-ref", "-d", "refs/remotes/upstream/main")
    commit(root, pages(FRENCH, 2))
    git(root, "update-ref", "refs/remotes/origin/old-work", "HEAD")
    commit(root, pages(FRENCH))
    return root


@pytest.mark.parametrize("german", [12, 3])
@pytest.mark.parametrize("name", ["other", "de.site"])
def test_another_team_s_fork_is_no_source(tmp_path, name, german):
    root = plant(tmp_path / "ours", pages(FRENCH))
    plant(tmp_path / name, pages(ENGLISH) | pages(GERMAN, german))
    with pytest.raises(EnfaceError, match="source was not found"):
        survey(root, None, [])
    plant(tmp_path / "the-original", pages(ENGLISH))
    assert survey(root, None, [])[0].documents[0].source == "../the-original/{path}"


@pytest.mark.parametrize(("source", "targets"), [(None, []), (None, ["fr"]), ("en", ["fr"])])
def test_a_fork_that_has_merged_nothing_is_told_what_to_run(lone_fork, source, targets):
    with pytest.raises(EnfaceError, match="git remote add upstream URL"):
        survey(lone_fork, source, targets)


def test_a_fork_takes_the_last_upstream_commit_that_it_merged(lone_fork):
    git(lone_fork, "branch", "theirs", "HEAD~2")
    for number in (12, 13):
        git(lone_fork, "checkout", "theirs")
        merged = commit(lone_fork, pages(ENGLISH, number + 1, number))
        git(lone_fork, "checkout", "main")
        git(lone_fork, "merge", "theirs", "-m", f"Merge branch 'main' of {ADDRESS}")
    git(lone_fork, "branch", "-D", "theirs")
    git(lone_fork, "checkout", "-b", "contribution")
    commit(lone_fork, pages(FRENCH, 13, 12))
    git(lone_fork, "checkout", "main")
    git(lone_fork, "merge", "--no-ff", "contribution", "-m", "Merge a translation")
    config, findings = survey(lone_fork, None, [])
    assert (config.source_language, config.target_languages) == ("en", ("fr",))
    assert config.documents[0].source_ref == merged
    assert f"git remote add upstream {ADDRESS}" in findings[-1]


def test_a_repository_s_own_files_are_left_out_of_a_site(tmp_path):
    plant(tmp_path / "en", pages(ENGLISH) | {"README.md": ENGLISH})
    root = plant(tmp_path / "ours", pages(FRENCH) | {"README.md": FRENCH})
    assert survey(root, None, [])[0].documents == (DocumentRule("src/{path}", "../en/src/{path}"),)


def test_catalogues_of_one_language_are_one_pattern(tmp_path):
    def catalogue(language):
        return f'msgid ""\nmsgstr "Language: {language}\\n"\n\nmsgid "Lid"\nmsgstr ""\n'

    files = {f"docs/{part}/{n}.po": catalogue("fr") for part in ("use", "care") for n in range(12)}
    files |= {"docs/use/io.po": catalogue("io"), "docs/top.po": catalogue("fr_CA")}
    config, _ = survey(plant(tmp_path, files), None, [])
    assert config.target_languages == ("fr",)
    assert config.documents == (DocumentRule("docs/{path}.po"),)


@pytest.mark.parametrize("name", ["page.{}.md", "lang/{}/page.md"])
def test_old_and_three_letter_codes_are_languages(tmp_path, name):
    files = {name.format(code): FRENCH for code in ("fr", "iw", "glg")}
    root = plant(tmp_path, {"page.md": ENGLISH, "page.nav.md": ENGLISH, **files})
    assert survey(root, None, [])[0].target_languages == ("fr", "glg", "iw")
    unbegun = unbegun_targets(root, survey(root, None, ["fr"])[0], "fr")
    assert not [path for path in unbegun if "iw" in path.parts or ".iw." in path.name]
    assert not [path for path in unbegun if "glg" in path.parts or ".glg." in path.name]


@pytest.mark.parametrize(
    ("pattern", "left"),
    [
        ("NOTES*", ["a.md", "drafts/b.md", "x/drafts/c.md"]),
        ("drafts/**", ["a.md", "notes.md", "x/drafts/c.md", "x/notes.md"]),
        ("**/drafts", ["a.md", "notes.md", "x/notes.md"]),
        ("target/x", ["a.md", "drafts/b.md", "notes.md"]),
    ],
)
def test_excluded_files_are_no_translations_and_no_work(tmp_path, pattern, left):
    names = ["a.md", "drafts/b.md", "notes.md", "x/drafts/c.md", "x/notes.md"]
    settings = f'{LANGUAGES}{FOLDERS}exclude = ["{pattern}"]\n'
    plant(tmp_path, {"enface.toml": settings} | {f"source/{name}": ENGLISH for name in names})
    project, wanted = Project.find(tmp_path), [tmp_path / "target" / name for name in left]
    assert unbegun_targets(tmp_path, project.config, "fr") == wanted
    plant(tmp_path, {f"target/{name}": FRENCH for name in names})
    assert project.targets() == wanted
    for name in set(names) - set(left):
        assert Project.for_document(tmp_path / "target" / name, [tmp_path]) is None


def test_a_book_in_a_format_that_cannot_be_read_is_refused(tmp_path):
    for folder, text in (("en", ENGLISH), ("ours", FRENCH)):
        plant(tmp_path / folder, {f"book/{n}.adoc": text for n in range(9)} | {"notes.md": text})
    with pytest.raises(EnfaceError, match=r"AsciiDoc \(9 files\)"):
        survey(tmp_path / "ours", None, [])
    plant(tmp_path / "ours", {"po/fr.po": 'msgid "Lid"\nmsgstr ""\n'})
    assert survey(tmp_path / "ours", None, [])[0].documents == (DocumentRule("po/{lang}.po"),)


def test_locale_files_that_are_left_out_are_named(tmp_path):
    files = {f"i18n/{tag}.json": "{}" for tag in ("en", "fr", "de", "es", "it", "pt-BR")}
    root = plant(tmp_path, {"a.md": ENGLISH, "a.fr.md": FRENCH, **files})
    assert "6 files in JSON" in survey(root, None, [])[1][-1]
