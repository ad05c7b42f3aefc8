import json
import re
import textwrap
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

import kettle as k
from enface.cli.main import main
from enface.features.revision.core.draft import write_draft
from enface.features.revision.core.outcomes import outcomes
from enface.text.edits import edited
from trees import plant

MARK = re.compile(r"<!-- enface: .*?\n-->\n*", re.DOTALL)


def draft(new, old=k.SOURCE, translation=k.TARGET, **more):
    return write_draft(k.revised(old, translation, new, **more), whole=True).text


def changes(new, old=k.SOURCE, translation=k.TARGET, **more):
    found = (stale.change for stale in k.revised(old, translation, new, **more).stale())
    return [(change.code, change.span.of(translation)) for change in found]


def structure(text):
    tokens = MarkdownIt().enable("table").parse(text)
    return [(t.type, t.tag, t.level) for t in tokens if not t.content.startswith("<!-- enface")]


def wrapped(text, width):
    return "\n\n".join(textwrap.fill(part, width) for part in text.split("\n\n")) + "\n"


@pytest.mark.parametrize(
    "new",
    [
        wrapped(k.SOURCE, 30),
        k.SOURCE.replace("\n", "\r\n"),
        k.SOURCE.replace(". ", ".  "),
        k.SOURCE.replace(f" {k.LAMP}", f"\n\n{k.LAMP}"),
        k.SOURCE.replace(f"{k.SCALE}\n\n", f"{k.SCALE} "),
    ],
    ids=["rewrapped", "line ends", "spaces", "split", "joined"],
)
def test_layout_is_no_change(new):
    translation = wrapped(k.TARGET, 45)
    assert changes(new, translation=translation) == []
    assert draft(new, translation=translation) == translation


def test_style_and_composition_of_accents_are_no_change():
    old = k.SOURCE.replace("cold water", '*cold* "café" water')
    new = unicodedata.normalize("NFD", k.SOURCE.replace("cold water", "_cold_ “café” water"))
    assert changes(new, old) == []


def test_a_moved_paragraph_takes_its_translation_along():
    new = k.SOURCE.replace(f"\n\n{k.CORD}", "").replace("## Care", f"{k.CORD}\n\n## Care")
    moved = k.TARGET.replace(f"\n\n{k.CORDON}", "").replace("## E", f"{k.CORDON}\n\n## E")
    assert changes(new) == []
    assert draft(new) == moved


def test_the_translators_own_order_is_kept():
    names = ["`alpha` opens", "`beta` closes", "`gamma` waits", "`delta` stops", "`omega` ends"]
    old = "".join(f"- {name} [it](https://example.org/{name[1:5]})\n" for name in names)
    own = "".join(sorted(re.sub(r"` \w+ \[it", "` : [voir", old).splitlines(keepends=True)))
    assert draft(f"{old}\n{k.CORD}\n", old, own).replace(f"\n{k.CORD}\n", "") == own


def test_a_changed_sentence_is_marked_alone_and_its_translation_stays():
    assert changes(k.BLUE) == [("source-changed", k.VOYANT)]
    text = draft(k.BLUE)
    (mark,) = MARK.findall(text)
    assert all(part in mark for part in (k.LAMP, k.LAMP.replace("red", "blue"), k.VOYANT))
    assert k.COUVERCLE not in mark
    assert MARK.sub("", text) == k.TARGET


def test_a_shared_translation_is_shown_with_all_its_old_source():
    shared = "Fermez bien le couvercle avant d'appuyer sur le bouton, et un voyant rouge indique que l'eau chauffe."  # noqa: E501
    translation = k.TARGET.replace(f"{k.COUVERCLE} {k.VOYANT}", shared)
    (mark,) = MARK.findall(draft(k.BLUE, translation=translation))
    assert f"old source: {k.LID} {k.LAMP}" in mark
    assert f"old translation: {shared}" in mark


@pytest.mark.parametrize(
    ("old", "new"), [("3 m", "6 m"), ("scale.md", "limescale.md"), ("## ", "### ")]
)
def test_safe_repairs(old, new):
    assert draft(k.SOURCE.replace(old, new)) == k.TARGET.replace(old, new)


def test_sentences_come_and_go_inside_a_paragraph():
    assert draft(k.SOURCE.replace(k.LID, f"{k.LID} {k.STORE}")) == k.TARGET.replace(
        k.COUVERCLE, f"{k.COUVERCLE} {k.STORE}"
    )
    text = draft(k.SOURCE.replace(f" {k.LID}", ""))
    assert MARK.sub("", text) == k.TARGET.replace(f" {k.COUVERCLE}", "")
    assert k.COUVERCLE in text


def test_the_translators_additions_stay_where_they_were():
    translation = k.TARGET.replace("## E", f"{k.NOTE}\n\n## E")
    new = k.SOURCE.replace("## Care", f"{k.STORE}\n\n## Care")
    expected = translation.replace("## E", f"{k.STORE}\n\n## E")
    assert draft(new, translation=translation) == expected


CODE = "```py\n# Heat the water\nheat(90)\nwait()\n```\n"


def test_changed_code_keeps_its_translated_comments():
    old, translation = f"{k.SOURCE}\n{CODE}", f"{k.TARGET}\n{CODE}".replace("Heat the", "Chauffer")
    assert draft(old.replace("90", "95"), old, translation) == translation.replace("90", "95")
    text = draft(old.replace("Heat the", "Boil the"), old, translation)
    assert "Boil the water" in MARK.findall(text)[0]
    assert MARK.sub("", text) == translation


PAGE = """\
---
title: {0}
weight: 3
---

| Part | {1} |
| --- | --- |
| `lid` | {2} |
| `lamp` | {3} |

1. {4}

   {5}
2. {6}

> {7}
"""
ENGLISH = PAGE.format("The red kettle", "Use", k.LID, k.LAMP, k.FILL, k.SCALE, k.CORD, k.STORE)
FRENCH = PAGE.format(
    "La bouilloire rouge", "Usage", k.COUVERCLE, k.VOYANT, k.REMPLIR, k.TARTRE, k.CORDON, k.RANGER
)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("red kettle", "blue kettle"),
        ("red lamp", "blue lamp --> here"),
        ("vinegar", "lemon"),
        ("the cord", "the base"),
        ("Children", "Pets"),
        (f"| `lid` | {k.LID} |\n", ""),
        ("| `lamp`", "| `base` | It stays cool. |\n| `lamp`"),
        (" |\n", " | x |\n"),
        ("2. ", "2. Wait.\n3. "),
        ("weight: 3\n", "weight: 4\ndraft: true\n"),
    ],
)
def test_marks_leave_markdown_valid(old, new):
    revised = ENGLISH.replace(old, new).replace("--- | x", "--- | ---")
    text = draft(revised, ENGLISH, FRENCH)
    assert text != FRENCH
    head, body = text[4:].split("---\n", 1)
    assert re.fullmatch(r"(\w+: [^\n]+\n)+", head)
    assert structure(body) == structure(revised[4:].split("---\n", 1)[1])


@pytest.mark.parametrize(("suffix", "opener"), [(".mdx", "{/* enface: "), (".txt", "[enface: ")])
def test_each_format_has_its_own_kind_of_mark(suffix, opener):
    text = draft(k.BLUE, suffix=suffix)
    assert opener in text
    assert "<!--" not in text


def test_japanese():
    old = f"{k.FILL} {k.LAMP}\n"
    translation = (
        "蛇口の冷たい水をやかんに\n入れてください。赤いランプは加熱中であることを示します。\n"
    )
    found = changes(old.replace("red", "blue"), old, translation, language="ja")
    assert found == [("source-changed", "赤いランプは加熱中であることを示します。")]


PAIRS = [
    (k.FILL, k.REMPLIR),
    (k.LID, k.COUVERCLE),
    (k.LAMP, k.VOYANT),
    (k.SCALE, k.TARTRE),
    (k.CORD, k.CORDON),
    (k.STORE, k.RANGER),
]
SHAPES = [
    "{}",
    "- {}",
    "1. {}",
    "> {}",
    "## {}",
    "| a | b |\n| - | - |\n| {} | x |",
    "```\n{}\n```",
]
blocks = st.lists(
    st.tuples(st.sampled_from(SHAPES), st.lists(st.integers(0, 5), min_size=1, max_size=3)),
    max_size=6,
)


@st.composite
def revisions(draw):
    """An old source, a careless translation in which no word comes twice, and a new source."""

    def written(page, side):
        parts = (shape.format(" ".join(PAIRS[n][side] for n in own)) for shape, own in page)
        return "\n\n".join(parts) + "\n"

    def altered(page):
        page = [(shape, own[: draw(st.integers(1, 6))]) for shape, own in page]
        page = [block for block in page if draw(st.integers(0, 5))] + draw(blocks)[:2]
        return draw(st.permutations(page)) if not draw(st.integers(0, 3)) else page

    page, numbers = draw(blocks), iter(range(10**6))
    letters = str.maketrans("0123456789", "abcdefghij")
    translation = re.sub(
        r"\.(?=\s)(?<!1\.)",
        lambda _: f" mot{str(next(numbers)).translate(letters)}.",
        written(altered(page), 1),
    )
    new = written(altered(page), 0).replace(draw(st.sampled_from(["water", "3", "lid"])), "7")
    return written(page, 0), translation, new


@given(revisions(), st.sampled_from([".md", ".mdx", ".txt"]))
def test_no_word_of_a_translator_is_lost(texts, suffix):
    old, translation, new = texts
    words = set(re.findall(r"[^\W\d]{2,}", translation))
    assert words <= set(re.findall(r"[^\W\d]+", draft(new, old, translation, suffix=suffix)))


@given(revisions())
def test_every_block_has_an_outcome_and_no_new_text_is_kept(texts):
    old, translation, new = texts
    revision = k.revised(old, translation, new)
    found = outcomes(revision, revision.present.setting.version(old))
    assert [outcome.source for outcome in found] == [b.raw for b in revision.source.blocks]
    for status, source, target in found:
        assert (status == "new") == (target is None)
        assert status not in ("kept", "unsure") or (source in old and target in translation)
    for change, _ in revision.stale():
        assert (
            len(edited(translation, change.edits)) >= len(translation) - len(change.translation) - 9
        )


def run_draft(
    folder, capsys, *options, old=k.SOURCE, translation=k.TARGET, new=k.BLUE, suffix="md"
):
    files = {f"old.{suffix}": old, f"fr.{suffix}": translation, f"new.{suffix}": new}
    plant(folder, files)
    paths = [str(folder / name) for name in files]
    status = main(["draft", *paths, "--from", "en", "--to", "fr", *options])
    return status, *capsys.readouterr()


def test_the_command_prints_json(tmp_path, capsys):
    new = k.BLUE.replace("3 months", "6 months") + f"\n{k.STORE}\n"
    status, out, _ = run_draft(tmp_path, capsys, "--json", new=new)
    found = json.loads(out)
    assert status == 0
    assert [one["status"] for one in found] == ["kept", "changed", "kept", "changed", "kept", "new"]
    assert found[0] == {"status": "kept", "source": "# The kettle", "target": "# La bouilloire"}
    assert found[3]["target"] == k.TARTRE.replace("3", "6")
    assert found[5] == {"status": "new", "source": k.STORE, "target": None}


def test_the_command_writes_a_file_with_the_line_ends_of_the_translation(tmp_path, capsys):
    output = tmp_path / "out.md"
    crlf = k.TARGET.replace("\n", "\r\n")
    assert run_draft(tmp_path, capsys, "-o", str(output), translation=crlf)[:2] == (0, "")
    assert output.read_bytes().decode() == draft(k.BLUE).replace("\n", "\r\n")


def test_the_command_merges_a_catalogue(tmp_path, capsys):
    old = f'msgid "{k.LAMP}"\nmsgstr "{k.VOYANT}"\n'
    new = f'msgid "{k.LAMP.replace("red", "blue")}"\nmsgstr ""\n'
    _, out, _ = run_draft(tmp_path, capsys, old=old, translation=old, new=new, suffix="po")
    assert f'#, fuzzy\n#| msgid "{k.LAMP}"' in out


def test_unrelated_documents_are_refused(tmp_path, capsys, data):
    tree = data / "trees" / "vue-en-fr"
    old, other = (
        (tree / name).read_text("utf-8")
        for name in ("en/guide/essentials/list.md", "fr/guide/best-practices/security.md")
    )
    status, out, err = run_draft(tmp_path, capsys, old=old, translation=other, new=old)
    assert (status, out) == (2, "")
    assert "not translations of each other" in err


def test_a_copied_paragraph_gets_the_translation_of_its_twin():
    new = k.SOURCE.replace("## Care", f"{k.CORD}\n\n## Care")
    expected = k.TARGET.replace("## E", f"{k.CORDON}\n\n## E")
    revision = k.revised(k.SOURCE, k.TARGET, new)
    assert draft(new) == expected
    assert {one.status for one in outcomes(revision, revision.source)} == {"kept"}
    ((change, _),) = revision.stale()
    assert edited(k.TARGET, change.edits) == expected


def test_a_sentence_that_leaves_its_paragraph_takes_its_translation_along():
    new = k.SOURCE.replace(f" {k.LID}", "") + f"\n- {k.LID}\n"
    expected = k.TARGET.replace(f" {k.COUVERCLE}", "") + f"\n- {k.COUVERCLE}\n"
    assert MARK.sub("", draft(new)) == expected


def test_a_site_with_mdx_anchors_gets_mdx_marks():
    old, translation = (re.sub("(## .*)", r"\1 {/*care*/}", text) for text in (k.SOURCE, k.TARGET))
    text = draft(old.replace("red", "blue"), old, translation)
    assert "{/* enface: " in text
    assert "<!--" not in text
    assert draft(old.replace("red", "blue"), old, text) == text


def test_the_command_writes_over_no_source(tmp_path, capsys):
    status, _, error = run_draft(tmp_path, capsys, "-o", str(tmp_path / "new.md"))
    assert (status, "also one of the files" in error) == (2, True)
    assert (tmp_path / "new.md").read_text("utf-8") == k.BLUE
