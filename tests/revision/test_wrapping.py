import re
import textwrap

import pytest

import kettle as k
from enface.features.revision.core.draft import write_draft
from revision.test_draft import MARK, structure

LINK = "[the long guide to descaling](https://example.org/kettles/care/descaling 'The guide')"
FRENCH = f"{k.REMPLIR} {k.COUVERCLE} {k.VOYANT} {k.RANGER}"
ENGLISH = f"{k.FILL} {k.LID} {k.LAMP} {k.STORE}"


def updated(new, translation, lead=""):
    revision = k.revised(f"{lead}{ENGLISH}\n", translation, f"{lead}{new}\n")
    return MARK.sub("", write_draft(revision, whole=False).text)


def filled(lead="", margin=""):
    return textwrap.fill(FRENCH, 50, initial_indent=lead, subsequent_indent=margin) + "\n"


@pytest.mark.parametrize(("lead", "margin"), [("", ""), ("- ", "  "), ("> ", "> ")])
@pytest.mark.parametrize("before", [k.FILL, k.LAMP])
def test_a_new_sentence_is_wrapped_and_its_link_stays_whole(lead, margin, before):
    sentence = f"Whenever the inside turns white, read {LINK} and follow all of its advice."
    translation = filled(lead, margin)
    text = updated(ENGLISH.replace(before, f"{sentence} {before}"), translation, lead)
    lines = text.splitlines()
    assert all(len(line) <= 50 or line == margin + LINK for line in lines)
    assert margin + LINK in lines
    assert sentence in " ".join(line[len(margin) :] for line in lines)
    assert len(set(translation.splitlines()) - set(lines)) <= 1
    assert structure(text) == structure(translation)


@pytest.mark.parametrize("word", ["-", "1.", "#", ">", "+", "<br>"])
def test_no_line_begins_with_what_would_open_a_block(word):
    sentence = "Press" + f" xx {word}" * 12 + " now."
    text = updated(f"{ENGLISH} {sentence}", filled())
    assert not re.search(rf"\n{re.escape(word)}", text)
    assert sentence in " ".join(text.split())


def test_a_removal_leaves_no_long_line():
    text = updated(ENGLISH.replace(f" {k.LID}", ""), filled())
    assert text.split() == FRENCH.replace(k.COUVERCLE, "").split()
    assert max(map(len, text.splitlines())) <= 50


@pytest.mark.parametrize("gap", ["\n", "\r\n", " "], ids=["a line each", "crlf", "one line"])
def test_a_new_sentence_is_set_off_as_the_others_are(gap):
    translation = FRENCH.replace(". ", f".{gap}") + (gap.strip(" ") or "\n")
    text = updated(ENGLISH.replace(k.LID, f"{k.LID} {k.CORD}"), translation)
    assert text == translation.replace(k.COUVERCLE, f"{k.COUVERCLE}{gap}{k.CORD}")


def test_a_repair_keeps_every_line_break():
    translation = textwrap.fill(k.TARTRE, 40) + "\n"
    address = "https://example.org/a/very/long/address/of/the/guide"
    revision = k.revised(k.SCALE, translation, k.SCALE.replace("scale.md", address))
    assert write_draft(revision, whole=False).text == translation.replace("scale.md", address)
