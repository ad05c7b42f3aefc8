"""Reading what real pages and catalogues hold."""

import subprocess
from shutil import which

import pytest
from markdown_it import MarkdownIt

from enface.formats.document import Document
from enface.formats.markdown import read_markdown
from enface.formats.po_messages import Style
from enface.formats.syntaxes import MARKDOWN, MESSAGES
from enface.text.inline import COMMON
from enface.text.sentences import sentence_spans
from enface.text.tokens import tokenize


def prose(text):
    return [block.text for block in Document(read_markdown, text).blocks if block.is_prose]


@pytest.mark.parametrize(
    ("syntax", "text", "words"),
    [
        (MARKDOWN, 'A {{< tip text="hot tin" id="tin" alt="x" >}} b', "A hot tin x b"),
        (MARKDOWN, 'A {{cssxref("tin", "the tin")}} {{cssxref("tin")}}', "A the tin"),
        (MARKDOWN, "{% if hot %}Wait{% endif %} for $a + b$ or $5", "Wait for or"),
        (MESSAGES, ":term:`hot tin` :ref:`a pan <pans>` :func:`fill`", "hot tin a pan"),
        (MESSAGES, "`the shop <https://a.org>`_ or ``code``", "the shop or"),
        (MESSAGES, "{n, plural, =0 {none} other {{n} tins}} and {x} or {y}", "none tins and or"),
    ],
)
def test_labels_are_prose_and_identifiers_are_not(syntax, text, words):
    assert [token.text for token in tokenize(text, syntax) if token.kind == "word"] == words.split()


@pytest.mark.parametrize("syntax", [MARKDOWN, MESSAGES])
@pytest.mark.parametrize("text", ['He said: "pay $5, or $6" {a} or {b}.', '{{< a text="b', "$A/$B"])
def test_other_text_has_the_common_tokens(syntax, text):
    assert tokenize(text, syntax) == tokenize(text, COMMON)


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("de", "Der 200. Laib ist fertig.¦ Es sind jetzt 200.¦ Alle sind warm."),
        ("en", '<a href="a_b">Wait! Stir</a> again.¦ <b>Stop.</b>¦ Then rest.'),
        ("en", 'Read {{< tip text="Wait! Stir" >}} again.'),
    ],
)
def test_sentences(language, text):
    whole = text.replace("¦", "")
    assert [span.of(whole) for span in sentence_spans(whole, language, MARKDOWN)] == text.split(
        "¦ "
    )


@pytest.mark.parametrize(
    ("text", "running"),
    [
        ("把**面团**\n放好", "把**面团**放好"),
        ("把\n**面团**放好", "把**面团**放好"),
        ("他说“好”\n就走了，\n“再见”", "他说“好”就走了，“再见”"),
        ("a **b**\n“c”", "a **b** “c”"),
    ],
)
def test_a_line_break_is_a_space_only_in_a_script_with_spaces(text, running):
    assert prose(text) == [running]


@pytest.mark.parametrize(
    "text",
    [
        "- Mix\n\n      mix(a)\n\n  Rest\n",
        "1. Mix\n\n       mix(a)\n\n    Rest\n",
        "-   Mix\n\n      Rest\n\n        rest(a)\n",
        "-     mix(a)\n\n  Rest\n",
        "> ```\n> mix(a)\n\nRest\n",
        "> > ```\r\n> > mix(a)\r\n> Rest\r\n",
        "> ```\n> mix(a)\n>\n> ```\n> Rest\n",
    ],
)
def test_code_is_where_commonmark_has_it(text):
    assert prose(text) == [one.content for one in MarkdownIt().parse(text) if one.type == "inline"]


@pytest.mark.skipif(not which("msgcat"), reason="gettext is not installed")
def test_hangul_is_wrapped_as_gettext_does():
    value = "오븐을 미리 데우고, 반죽을 넣은 다음 이십 분 동안 기다리세요(뜨거움). " * 6
    lines = "\n".join(Style("\n", 79).field("msgstr", value))
    text = f'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n\nmsgid "a"\n{lines}\n'
    done = subprocess.run(["msgcat", "-"], input=text.encode(), capture_output=True, check=True)
    assert done.stdout.decode() == text
