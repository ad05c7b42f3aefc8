from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.formats.document import Document
from enface.formats.markdown import read_markdown, read_mdx
from enface.formats.plain import read_plain


def prose(text, reader=read_markdown):
    return [block.text for block in Document(reader, text).blocks if block.is_prose]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Press <kbd>Ctrl</kbd> to go on.", ["Press <kbd>Ctrl</kbd> to go on."]),
        ("<kbd>Ctrl</kbd> stops it.", ["<kbd>Ctrl</kbd> stops it."]),
        ("````md\n```\nNot prose.\n```\n````\nProse.", ["Prose."]),
        ("1. Run:\n\n   ```\n   ls\n\n   pwd\n   ```\n\n   Then rest.", ["Run:", "Then rest."]),
        ("> ```\n> ls\n> ```\n> Done.", ["Done."]),
        ("```\nnever closed\n\nstill code", []),
        ("Look:\n\n    code\n\n    more\nBack.", ["Look:", "Back."]),
        ("- One\n\n    Two\n\n        code", ["One", "Two"]),
        ("See [the long\nguide](a/b.md) now.", ["See [the long guide](a/b.md) now."]),
        ("これは長い\n文です。", ["これは長い文です。"]),
        ("\ufeff# One\r\n\r\nTwo  \r\nlines\r\n", ["One", "Two lines"]),
        ("## A {#a}\n### B {/*b*/}\n# C #\n# C#\nD\n===", ["A", "B", "C", "C#", "D"]),
        ("- [x] Done\n  today\n  * Sub\n2) Two", ["Done today", "Sub", "Two"]),
        ("It was built in\n1990. It stands.", ["It was built in 1990. It stands."]),
        ("> [!NOTE]\n> One\n> two\n>\n> - Three", ["One two", "Three"]),
        ("| A | `a|b` |\n|:-|-:|\n| c \\| d | e |", ["A", "`a|b`", "c | d", "e"]),
        ("A | B\n--|--\nc | d\n\ne | f", ["A", "B", "c", "d", "e | f"]),
        (":::tip Title\nBody\n:::\n::: info\n:::note[Hint]", ["Title", "Body", "Hint"]),
        ('!!! note "Mind"\n\n    The step.', ["Mind", "The step."]),
        ("[a]: /b 'C'\n[^1]: A note.\n\n***\n$$\nx\n$$", ["A note."]),
        (
            '<div class="a">\n  <p>One <b>two</b></p><p>Three</p>\n</div>',
            ["One <b>two</b>", "Three"],
        ),
        ('<Card\n  to="a>b"\n  on={() => 1}\n/>\nText\n</Intro>', ["Text"]),
        ("<Note>Mind the step.</Note>", ["Mind the step."]),
        ("Use `<div>` here.", ["Use `<div>` here."]),
        ("<script>\nlet a\n\nb()\n</script>\n<!-- a\n\nb -->\n{{< note >}}\nHi", ["Hi"]),
        ("import A from './a'\nexport const b = 1\n\nimport duties rose", ["import duties rose"]),
        (
            "---\ntitle: 'It''s on'\nslug: a b\ndescription: >\n  One\n  two\n---",
            ["It's on", "One two"],
        ),
        ('+++\ntitle = "A \\"B\\""\nweight = 2\n+++\nText', ['A "B"', "Text"]),
        ("---\nslug: a\n\nLeft unclosed here.", ["Left unclosed here."]),
    ],
)
def test_prose(text, expected):
    assert prose(text) == expected


def test_mdx_has_no_indented_code():
    assert prose("<Tabs>\n\n    Some text\n\n</Tabs>", read_mdx) == ["Some text"]


def test_plain_text_has_no_markup():
    assert prose("# One\n- two\n \n```\n", read_plain) == ["# One - two", "```"]


PIECES = ["\n", "\n\n", "\r\n", " ", "    ", "# ", "- ", "> ", "|", "\\|", "-|-", "```", "---", "="]
PIECES += ["<p>", "</p>", "<A", ">", "<!--", "-->", "title: ", '"', ":::a ", "ab", "猫", "\ufeff"]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=25).map("".join)
READERS = st.sampled_from([read_markdown, read_mdx, read_plain])


def afresh(reader, text):
    """By a reader of its own, which shares nothing with the documents that were read before."""
    return Document(partial(reader), text)


@given(READERS, st.lists(TEXTS, min_size=3, max_size=3), st.data())
def test_versions_are_read_as_if_each_were_the_first(reader, scraps, data):
    parts = st.sampled_from([*scraps, "The kettle is hot. " * 5, "\n\nOne\n\nTwo\n\n# Three\n"])
    pieces = data.draw(st.lists(parts, min_size=8, max_size=16))
    for _ in range(4):
        text = "".join(pieces)
        quick, fresh = Document(reader, text), afresh(reader, text)
        assert (quick.starts, quick.blocks) == (fresh.starts, fresh.blocks)
        pieces.insert(data.draw(st.integers(0, len(pieces))), data.draw(parts))
        quick.update(text := "".join(pieces))
        assert quick.blocks == afresh(reader, text).blocks


def test_a_version_may_change_how_a_comment_far_above_is_read():
    opening = "<!-- Note\n\n" + "The kettle is hot.\n\n" * 9
    assert Document(read_markdown, opening + "--> End.").blocks[0].kind == "paragraph"
    assert Document(read_markdown, opening + "-->\nEnd.").blocks[0].kind == "comment"


def test_only_what_differs_from_an_earlier_version_is_read():
    starts = []

    def noted(text, start, context):
        starts.append(start)
        return read_markdown(text, start, context)

    text = "".join(f"Paragraph {n} is here.\n\n" for n in range(500))
    Document(noted, text)
    starts.clear()
    later = text.replace(" 100 ", " 100 still ").replace(" 400 ", " 400\n===\n")
    assert Document(noted, later).blocks == afresh(read_markdown, later).blocks
    assert len(starts) < 50


@given(READERS, TEXTS, TEXTS, TEXTS, TEXTS)
def test_an_edit_reads_like_a_fresh_document(reader, head, old, new, tail):
    edited = Document(reader, head + old + tail)
    edited.update(head + new + tail)
    fresh = afresh(reader, head + new + tail)
    assert (edited.starts, edited.blocks) == (fresh.starts, fresh.blocks)


@given(READERS, TEXTS)
def test_spans_are_exact(reader, text):
    document, end = Document(reader, text), 0
    for index, block in enumerate(document.blocks):
        span = document.span(index)
        assert span.of(text) == block.raw
        assert span.start >= end and not text[end : span.start].strip(" \r\n>\ufeff")
        end = span.end
        for offset, character in enumerate(block.text):
            if character not in ' |"':  # joiners and escapes are written otherwise
                assert block.raw[block.to_raw(offset)] == character
                assert block.to_text(block.to_raw(offset)) == offset


@given(st.lists(st.tuples(st.integers(0, 20_000), st.integers(0, 9), TEXTS), max_size=6))
def test_edits_of_a_long_document_read_like_a_fresh_one(edits):
    text = "".join(f"Paragraph {n} is here.\n\n" for n in range(800))
    document = Document(read_markdown, text)
    for place, gone, new in edits:
        for start in (place, place + 3):  # the second is near the first
            text = text[:start] + new + text[start + gone :]
            document.update(text)
    fresh = afresh(read_markdown, text)
    assert (document.starts, document.blocks) == (fresh.starts, fresh.blocks)
