import pytest

from enface.errors import EnfaceError
from enface.project.config import Config, DocumentRule
from enface.project.layout.survey import survey
from enface.project.project import Project
from trees import ENGLISH, FRENCH, GERMAN, fork, git, plant

DOCUSAURUS = "i18n/{lang}/docusaurus-plugin-content-docs/current/{path}"
COMMENTED = f"<!--\n{ENGLISH}-->\n{FRENCH}\n" * 3
CATALOGUE = 'msgid ""\nmsgstr "Language: fr\\n"\n\nmsgid "Lid"\nmsgstr ""\n'

# The files, of which the last is a translation into French, and the rule that they show.
PLAIN = [
    (
        {"content/en/a/b.md": "Lid", "content/fr/a/b.md": ""},
        DocumentRule("content/{lang}/{path}", "content/en/{path}"),
    ),
    (
        {"site/docs/a.mdx": ENGLISH, "site/" + DOCUSAURUS.format(lang="fr", path="a.mdx"): ""},
        DocumentRule(f"site/{DOCUSAURUS}", "site/docs/{path}"),
    ),
    ({"d/a.md": ENGLISH, "d/a.fr.md": ""}, DocumentRule("{path}.{lang}.md", "{path}.md")),
    ({"a.en.md": "Lid", "a.fr.md": ""}, DocumentRule("{path}.{lang}.md", "{path}.en.md")),
    ({"README.md": ENGLISH, "README_fr.md": ""}, DocumentRule("{path}_{lang}.md", "{path}.md")),
    ({"d/a.md": ENGLISH, "d/fr/a.md": FRENCH}, DocumentRule("d/{lang}/{path}", "d/{path}")),
    (
        {"source/a.txt": ENGLISH, "target/a.txt": FRENCH},
        DocumentRule("target/{path}", "source/{path}"),
    ),
    ({"src/a.md": COMMENTED}, DocumentRule("src/{path}.md", source_in_comments=True)),
    (
        {"c/en/a.md": ENGLISH, "c/fr/a.md": COMMENTED},
        DocumentRule("c/{lang}/{path}", source_in_comments=True),
    ),
    ({"po/fr.po": CATALOGUE}, DocumentRule("po/{lang}.po")),
    ({"l/fr/LC_MESSAGES/a/id.po": CATALOGUE}, DocumentRule("l/{lang}/{path}.po")),
    ({"messages.po": CATALOGUE}, DocumentRule("messages.po")),
]


@pytest.fixture
def tmp_path(tmp_path):
    """One level down, so that other tests' folders are not taken for sibling repositories."""
    (tmp_path / "work").mkdir()
    return tmp_path / "work"


@pytest.mark.parametrize(("files", "rule"), PLAIN)
def test_plain_layouts_need_no_configuration(tmp_path, files, rule):
    plant(tmp_path, {"node_modules/x/de.po": "", **files})
    before = sorted(tmp_path.rglob("*"))
    *sources, target = (tmp_path / name for name in files)
    project = Project.for_document(target, [tmp_path])
    assert project.config == survey(tmp_path, None, [])[0] == Config("en", ("fr",), (rule,))
    assert (project.root, project.targets()) == (tmp_path, [target])
    assert "from en into fr" in project.assumption
    assert [Project.for_document(source, [tmp_path]) for source in sources] == [None] * len(sources)
    assert sorted(tmp_path.rglob("*")) == before


def test_a_layout_above_the_workspace(tmp_path):
    plant(tmp_path, {"en/a.md": ENGLISH})
    for roots in ([], [tmp_path / "fr"]):
        project = Project.for_document(tmp_path / "fr/a.md", roots)
        assert (project.root, project.source_of(tmp_path / "fr/a.md").text) == (tmp_path, ENGLISH)


def test_names_that_only_look_like_languages(tmp_path):
    other = "The printers are on the first floor, and you can use them.\n"
    files = {"index.md": ENGLISH, "it/index.md": other, "user.md": "", "user-id.md": ""}
    plant(tmp_path, files)
    assert not any(Project.for_document(tmp_path / name, [tmp_path]) for name in files)


def test_a_target_language_that_nothing_shows(tmp_path):
    plant(tmp_path, {"source/a.md": ENGLISH, "target/a.md": ENGLISH})
    assert Project.for_document(tmp_path / "target/a.md", [tmp_path]).target_language == "und"
    with pytest.raises(EnfaceError, match="`enface init --to LANG`"):
        survey(tmp_path, None, [])
    assert survey(tmp_path, None, ["de"])[0].target_languages == ("de",)


def test_several_languages(tmp_path):
    plant(tmp_path, {"de/a.md": GERMAN, "fr/a.md": FRENCH, "pt_br/a.md": ""})
    with pytest.raises(EnfaceError, match="--from"):
        survey(tmp_path, None, [])
    rules = (DocumentRule("{lang}/{path}", "de/{path}"),)
    assert survey(tmp_path, "de", [])[0] == Config("de", ("fr", "pt-BR"), rules)
    assert survey(tmp_path, "de", ["pt"])[0] == Config("de", ("pt-BR",), rules)


@pytest.mark.parametrize(
    ("original", "translation", "rule"),
    [
        (
            "c/files/en-us",
            "files/fr",
            DocumentRule("files/{lang}/{path}", "../c/files/en-us/{path}"),
        ),
        ("book/src", "src", DocumentRule("{path}", "../book/{path}")),
    ],
)
def test_a_sibling_repository(tmp_path, original, translation, rule):
    plant(tmp_path, {f"{original}/a.md": ENGLISH, "other/README.md": GERMAN})
    root = plant(tmp_path / "ours", {f"{translation}/a.md": FRENCH, "README.md": ENGLISH})
    config, _ = survey(root, None, [])
    assert (config.documents, config.target_languages) == ((rule,), ("fr",))


def test_an_upstream_remote_does_not_hide_the_layout(tmp_path):
    fork(tmp_path, {**{f"en/{n}.md": ENGLISH for n in range(9)}, "fr/0.md": FRENCH})
    for targets in ([], ["de"]):
        assert survey(tmp_path, None, targets)[0].documents[0].target == "{lang}/{path}"


def test_a_fork_translated_in_place(tmp_path):
    root = fork(tmp_path / "docs", {f"src/{n}.md": ENGLISH for n in range(30)})
    expected = Config("en", ("fr",), (DocumentRule("{path}", "{path}", "upstream/main"),))
    assert survey(root, None, ["fr"])[0] == expected
    plant(root, {"src/17.md": FRENCH})
    assert survey(root, None, [])[0] == expected
    git(root, "branch", "original")
    git(root, "update-ref", "-d", "refs/remotes/upstream/main")
    assert survey(root, None, [])[0].documents[0].source_ref == "original"


@pytest.mark.parametrize(
    ("files", "target"),
    [
        ({}, "target/{path}"),
        ({"source/a.md": ENGLISH}, "target/{path}"),
        ({"content/en/a.md": ENGLISH}, "content/{lang}/{path}"),
        ({"docusaurus.config.js": "", "docs/a.md": ENGLISH}, DOCUSAURUS),
        ({"po/app.pot": ""}, "po/{lang}.po"),
        ({"a.md": ENGLISH}, "{path}.{lang}.md"),
    ],
)
def test_a_project_with_no_translation_yet(tmp_path, files, target):
    config, _ = survey(plant(tmp_path, files), "en", ["ja"])
    assert [rule.target for rule in config.documents] == [target]


def test_a_real_site(data):
    config, _ = survey(data / "trees/vue-en-fr", None, [])
    assert config == Config("en", ("fr",), (DocumentRule("{lang}/{path}", "en/{path}"),))


@pytest.mark.parametrize("targets", [[], ["fr"], ["de"]])
def test_catalogues_beside_pages(tmp_path, targets):
    plant(tmp_path, {"en/a.md": ENGLISH, "fr/a.md": FRENCH, "po/fr.po": CATALOGUE})
    rules = survey(tmp_path, None, targets)[0].documents
    assert [rule.target for rule in rules] == ["{lang}/{path}", "po/{lang}.po"]
