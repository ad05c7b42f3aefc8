"""Pages of React, Vue, the Rust book and the Contributor Covenant, before and after a revision."""

import re
import textwrap
from collections import Counter

import pytest

import kettle as k
from enface.features.revision.core.outcomes import outcomes
from kettle import Tree
from trees import plant

PAGES = [
    "en-fr/covenant_1.4-2.0",
    "en-fr/vue_guide_reusability_custom-directives",
    "en-ja/react_learn_start-a-new-react-project",
    "en-de/rustbook_ch09-01-unrecoverable-errors-with-panic",
]


@pytest.fixture(params=PAGES)
def page(request, data):
    language, folder = request.param[3:5], data / "revisions" / request.param
    names = "old.en.md", f"old.{language}.md", "new.en.md"
    return language, *((folder / name).read_text("utf-8") for name in names)


def test_update_loses_no_word_and_is_done_in_one_run(tmp_path, page):
    language, old, translation, new = page
    tree = Tree(tmp_path, old, translation.replace("\n", "\r\n"))
    plant(tmp_path, {"enface.toml": k.CONFIGURATION.replace('"fr"', f'"{language}"')})
    assert tree.commit().commit(new).stale()
    assert tree.run("update") == 0
    own, source, left = (set(re.findall(r"\w+", text)) for text in (translation, old, tree.text))
    assert own - source <= left
    assert "\n" not in tree.text.replace("\r\n", "")
    assert "source-added" not in dict(tree.stale())
    files = tree.files()
    tree.run("update")
    assert tree.files() == files


def test_rewrapping_is_no_change(page):
    language, old, translation, _ = page
    paragraphs = re.compile(r"(?<=\n\n)[A-Z](?:(?!\n\W|\n\d| [-+*>#<] ).)+?[.:](?=\n\n)", re.DOTALL)
    new = paragraphs.sub(
        lambda found: textwrap.fill(found[0], 44, break_long_words=False, break_on_hyphens=False),
        old,
    )
    assert new != old
    assert list(k.revised(old, translation, new, language=language).stale()) == []


def test_a_paragraph_that_replaced_a_translation_is_not_kept(data):
    folder = data / "revisions" / PAGES[1]
    old, translation = ((folder / f"old.{tag}.md").read_text("utf-8") for tag in ("en", "fr"))
    own = re.search(r"(?m)^Comme pour les composants, les directives.*", translation)[0]
    revision = k.revised(old, translation.replace(own, k.TARTRE), old)
    found = outcomes(revision, revision.source)
    assert [one.status for one in found if one.target == k.TARTRE] == ["unsure"]
    assert Counter(one.status for one in found)["kept"] == len(found) - 1
