"""What `update` must not do to a page."""

import re

import pytest
import yaml
from markdown_it import MarkdownIt

import kettle as k
from enface.align.document import DocumentLocator
from enface.align.focus import no_translations
from enface.features.revision import updating
from enface.features.revision.core.bitext import Origin, Pairing, Tie
from enface.features.revision.core.draft import write_draft
from enface.features.revision.core.revision import Revision
from enface.formats.markdown import MARKDOWN
from enface.text.edits import edited
from kettle import Tree
from trees import LANGUAGES, plant

MARK = re.compile(r"(?ms)^ *<!-- enface: .*?^ *-->\n+")


def updated(old, translation, new, **more):
    return write_draft(k.revised(old, translation, new, **more), whole=False).text


def both(template, *pairs):
    return [template.format(*(pair[side] for pair in pairs)) for side in (0, 1)]


FILL, LID, LAMP = (k.FILL, k.REMPLIR), (k.LID, k.COUVERCLE), (k.LAMP, k.VOYANT)


@pytest.mark.parametrize("theirs", ["title: Tea\n", "title: Tea\nlanguage: en\n", "layout: page\n"])
def test_front_matter_with_a_key_of_its_own_outlives_the_sources(tmp_path, theirs):
    ours = theirs.replace("Tea", "Thé").replace("language: en\n", "") + "language: fr\n"
    tree = Tree(tmp_path, f"---\n{theirs}---\n\n{k.SOURCE}", f"---\n{ours}---\n\n{k.TARGET}")
    assert tree.commit().commit(k.BLUE).run("update") == 0
    assert yaml.safe_load(tree.text.split("---\n")[1]) == yaml.safe_load(ours)
    assert MARK.sub("", tree.text).endswith(f"---\n\n{k.TARGET}")


def test_a_page_with_the_structure_of_its_source_is_left_so_whatever_history_says():
    page = '<div class="a">\n\n{}\n\n</div>\n<div class="b">\n\n{}\n\n</div>\n\n:::tip\n{}\n:::\n'
    source, target = both(page, FILL, LID, LAMP)
    present = k.revised(source, target, source).present
    ties = [
        tie if tie.origin.target[0].is_prose else Tie(tie.blocks, Origin((), tie.origin.target))
        for tie in present.pairing.ties
    ]
    revision = Revision(present, Pairing(ties, []))
    assert list(revision.stale()) == []
    assert write_draft(revision, whole=False).text == target


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        (k.SCALE, k.TARTRE),
        ("```py\n# Heat it\nheat(90)\nwait()\n```", "```py\n# Chauffer\nheat(90)\nwait()\n```"),
    ],
    ids=["prose", "code"],
)
def test_what_the_translator_had_before_the_source_is_not_inserted(theirs, ours):
    old, target = both("# {}\n\n{}\n\n@\n\n{}\n", ("Tea", "Thé"), FILL, LID)
    target = target.replace("@", ours)
    assert updated(old.replace("@\n\n", ""), target, old.replace("@", theirs)) == target


def test_a_sentence_that_the_translator_had_before_the_source_is_not_inserted():
    assert updated(k.SOURCE.replace(f" {k.LID}", ""), k.TARGET, k.SOURCE) == k.TARGET


def test_code_that_has_the_change_keeps_its_translated_comments():
    old = f"{k.SOURCE}\n```py\nheat(90)  # gently\n```\n"
    target = f"{k.TARGET}\n```py\nheat(95)  # doucement\n```\n"
    assert updated(old, target, old.replace("90", "95")) == target


def test_a_paragraph_that_becomes_a_sublist_is_kept():
    old = f"- {k.FILL}\n- Clean these parts: the steel filter, the inner lid and the long spout.\n"
    new = old.replace(": the", ":\n  - the").replace(", the", "\n  - the")
    target = f"- {k.REMPLIR}\n- Nettoyez ces pièces : le filtre, le couvercle et le long bec.\n"
    assert MARK.sub("", updated(old, target, new.replace(" and the", "\n  - the"))) == target


def test_a_long_paragraph_is_kept_though_history_gives_it_only_its_first_sentence():
    target = f"- {k.REMPLIR} {k.COUVERCLE} {k.TARTRE} {k.RANGER}\n"
    new = f"- {k.FILL}\n  - {k.LID}\n  - {k.SCALE}\n  - {k.STORE}\n"
    assert updated(f"- {k.FILL}\n", target, new) == target


@pytest.mark.parametrize("joined", ["{} {}", "{}\n\n{}"])
@pytest.mark.parametrize("backwards", [False, True])
def test_bullets_that_become_paragraphs_or_the_reverse_leave_sound_markup(joined, backwards):
    shapes = [f"{{}}\n\n{shape}\n" for shape in ("- {}\n- {}", joined)][:: -1 if backwards else 1]
    (old, target), (new, _) = (both(shape, FILL, LID, LAMP) for shape in shapes)
    assert MARK.sub("", updated(old, target, new)) == target


@pytest.mark.parametrize("bullet", ["*", "-"])
def test_another_bullet_alone_is_not_followed(bullet):
    old, target = both("+ {}\n+ {}\n", FILL, LID)
    assert updated(old, target, old.replace("+", bullet)) == target


COUNTRIES = ("Germany", "Netherlands", "Spain"), ("Allemagne", "Espagne", "Pays-Bas")
ROWS = ["| {} | 20 |\n", "- {}: 20\n"]


def sorted_rows(row):
    heads = "| Country | Rate |\n| - | - |\n", "| Pays | Taux |\n| - | - |\n"
    return [
        f"{text}\n{head * row.startswith('|')}{''.join(map(row.format, names))}"
        for text, head, names in zip((k.SOURCE, k.TARGET), heads, COUNTRIES, strict=True)
    ]


@pytest.mark.parametrize("row", ROWS)
@pytest.mark.parametrize("replacement", [lambda line: line.replace("20", "35"), lambda line: ""])
def test_position_alone_edits_no_row(row, replacement):
    old, target = sorted_rows(row)
    line = row.format("Netherlands")
    text = updated(old, target, old.replace(line, replacement(line)))
    assert MARK.sub("", text) == target
    assert ["Netherlands" in mark for mark in MARK.findall(text)] == [True]


@pytest.mark.parametrize("row", ROWS)
def test_position_alone_teaches_no_row(row):
    old, target = sorted_rows(row)
    pairs = DocumentLocator(old, MARKDOWN, "en", "fr", no_translations).pairs(target)
    assert k.CORD in [pair.source for pair in pairs]
    assert not [pair for pair in pairs if "Netherlands" in pair.source or "Spain" in pair.source]


def test_a_row_that_its_content_tells_apart_is_repaired():
    old, target = both("| a | b |\n| - | - |\n| `lid` {} | 20 |\n| `lamp` {} | 20 |\n", LID, LAMP)
    assert updated(old, target, old.replace("20", "35", 1)) == target.replace("20", "35", 1)


def test_a_number_whose_noun_would_change_is_marked():
    old, target = "We have sold 2 billion kettles.\n", "Nous en avons vendu 2 milliards.\n"
    text = updated(old, target, old.replace("2", "1.5"))
    assert MARK.search(text)
    assert MARK.sub("", text) == target


@pytest.mark.parametrize(
    ("language", "ours", "before", "after"),
    [
        ("ar", "انتظر {} دقائق قبل أن تصب الماء.\n", "٣", "٥"),
        ("fa", "پیش از ریختن آب {} دقیقه صبر کنید.\n", "۳", "۵"),
        ("hi", "पानी डालने से पहले {} मिनट रुकें।\n", "३", "५"),
    ],
)
def test_a_number_is_repaired_in_the_translations_digits(language, ours, before, after):
    old = "Wait 3 minutes before you pour the water.\n"
    text = updated(old, ours.format(before), old.replace("3", "5"), language=language)
    assert text == ours.format(after)


def test_a_fraction_keeps_its_arabic_separator():
    old, ours = "It weighs 2.5 kg.\n", "يزن {} كغ.\n"
    text = updated(old, ours.format("٢٫٥"), old.replace("2.5", "3.75"), language="ar")
    assert text == ours.format("٣٫٧٥")


@pytest.mark.parametrize(("fence", "is_followed"), [("python a.py", False), ("py src/a.py", True)])
def test_the_language_of_a_listing_is_markup_but_its_file_is_not(fence, is_followed):
    old, target = (f"{text}\n```py a.py\nheat()\n```\n" for text in (k.SOURCE, k.TARGET))
    assert (fence in updated(old, target, old.replace("py a.py", fence))) == is_followed


@pytest.mark.parametrize(
    ("opener", "closer", "name"),
    [('<Example title="Heating it">', "</Example>", "<Example>"), (":::note", ":::", ":::")],
)
def test_a_container_around_translated_text_is_one_note(opener, closer, name):
    page = "{}\n\n(```\nheat()\n```)\n\n{}\n\n(```\nwait()\n```)\n\n{}\n"
    plain = page.replace("(`", "`").replace("`)", "`")
    wrapped = page.replace("(`", f"{opener}\n\n`").replace("`)", f"`\n\n{closer}")
    (old, target), (new, followed) = (both(one, FILL, LID, LAMP) for one in (plain, wrapped))
    ((change, _),) = k.revised(old, target, new).stale()
    assert (change.is_note, change.pattern) == (True, f"{name} was added")
    assert updated(old, target, new) == target
    assert edited(target, change.edits) == followed


def test_a_caption_that_became_part_of_a_container_stays():
    caption = (
        '<span class="caption">Heating the water</span>',
        '<span class="caption">Chauffer</span>',
    )
    old, target = both("{}\n\n```\nheat()\n```\n\n{}\n\n{}\n", FILL, caption, LID)
    new = old.replace("```\nh", '<Example title="Heating the water">\n\n```\nh')
    assert updated(old, target, new.replace(caption[0], "</Example>")) == target


def test_update_fails_where_git_gives_no_history(tmp_path, monkeypatch):
    tree = Tree(tmp_path).commit().commit(k.BLUE)
    monkeypatch.setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
    assert tree.run("update") == 2
    assert tree.text == k.TARGET


def test_a_container_comes_with_its_new_text():
    box = f"<Note>\n\n{k.STORE}\n\n</Note>\n\n## "
    assert updated(k.SOURCE, k.TARGET, k.SOURCE.replace("## ", box)) == k.TARGET.replace("## ", box)


def test_an_address_stays_while_the_translation_links_to_it():
    old, target = both("{} [{}][help]\n\n[help]: help.md\n", FILL, ("Help", "Aide"))
    assert "\n[help]: help.md\n" in MARK.sub("", updated(old, target, f"{k.FILL} Ask us.\n"))


@pytest.mark.parametrize("marker", ["- ", "{}. "])
def test_each_item_has_its_own_mark_with_the_words_that_changed(tmp_path, marker):
    def listed(line):
        return "".join(f"{marker.format(n)}{line.format(n)}\n" for n in range(1, 11))

    old, target = listed("The lamp `L{}` is red."), listed("Le voyant `L{}` est rouge.")
    tree = Tree(tmp_path, old, target).commit().commit(old.replace("red", "blue"))
    assert tree.run("update") == 0
    assert tree.text.count("[-red-]{+blue+}") == 10
    assert len(re.findall(r"`L(\d+)` est rouge.\n *-->\n+\S+ Le voyant `L\1`", tree.text)) == 10
    html = MarkdownIt().render(tree.text)
    assert (html.count("<ul>") + html.count("<ol"), html.count("<p>")) == (1, 0)
    assert len(tree.stale()) == 10
    done = re.sub(r"(?m)^(\S+ Le .*)rouge", r"\1bleu", tree.text)
    assert tree.write(target=done).run("update") == 0
    assert tree.text == target.replace("rouge", "bleu")


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        (("lang: fr", "lang: [fr"), "front matter invalid"),
        (("lang: fr\n", ""), "lose `lang`"),
        (("</div>", ""), "leave <div> open"),
        (("<div>", ""), "<div> that is not open"),
        (("cordon", ""), "“cordon”"),
        (("## Ent", "```\n## Ent"), "would"),
    ],
)
def test_a_result_that_fails_verification_is_not_written(
    tmp_path, monkeypatch, capsys, fault, reason
):
    def faulty(*arguments):
        draft = write_draft(*arguments)
        return draft._replace(text=draft.text.replace(*fault))

    page = "---\nlayout: page\n{}---\n\n<div>\n\n{}\n</div>\n"
    tree = Tree(tmp_path, page.format("", k.SOURCE), page.format("lang: fr\n", k.TARGET))
    files = tree.commit().commit(page.format("", k.BLUE)).files()
    monkeypatch.setattr(updating, "write_draft", faulty)
    assert tree.run("update") == 2
    assert reason in capsys.readouterr().err
    assert {path: tree.files()[path] for path in files} == files


@pytest.mark.parametrize(
    ("suffix", "name"),
    [("json", "JSON"), ("yml", "YAML"), ("rst", "reStructuredText"), ("SRT", "subtitles")],
)
def test_a_format_that_cannot_be_read_is_refused_unless_a_rule_names_one(
    tmp_path, capsys, suffix, name
):
    rule = f'{LANGUAGES}[[documents]]\nsource = "en.{suffix}"\ntarget = "fr.{suffix}"\n'
    tree = Tree(tmp_path, name=f"fr.{suffix}")
    plant(tmp_path, {"enface.toml": rule, f"en.{suffix}": k.SOURCE, f"old.{suffix}": k.SOURCE})
    assert tree.run("confirm") == 0
    plant(tmp_path, {f"en.{suffix}": k.BLUE})
    drafting = "draft", f"old.{suffix}", f"fr.{suffix}", f"en.{suffix}"
    for command in (["update"], drafting):
        assert tree.run(*command) == 2
        assert name in capsys.readouterr().err
    assert tree.text == k.TARGET
    plant(tmp_path, {"enface.toml": f'{rule}format = "text"\n'})
    assert (tree.run(*drafting), tree.run("update")) == (0, 0)
    assert "[enface: source-changed" in tree.text
