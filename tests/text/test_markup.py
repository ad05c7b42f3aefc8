import html
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from enface.text.markup import as_code, as_markdown, as_prose
from enface.text.notes import Run

render = MarkdownIt("commonmark").enable(["table", "strikethrough"]).render


@pytest.mark.parametrize(
    "text",
    [
        "Knead the dough, then wait (20 minutes).",
        "See [the oven](command:oven.open) and ![it](https://example.org/oven.png).",
        "<b>Hot</b> &amp; *very* __crisp__ `crust` ~~now~~",
        "# Not a heading",
        "- not a list",
        "1. Not a list",
        "12) Nor this",
        "> not a quotation",
        "---",
        "C:\\bread\\*.txt | $5",
    ],
)
def test_prose_is_shown_as_it_stands(text):
    assert render(as_prose(text)) == f"<p>{html.escape(text, quote=False)}</p>\n"


def test_ordinary_prose_needs_no_escapes():
    text = "Well-risen dough doubles (in 2 hours), doesn't it? Yes!"
    assert as_prose(text) == text


def test_lines_stay_lines():
    assert render(as_prose("Flour\n    water")) == "<p>Flour<br />\nwater</p>\n"


def test_code_cannot_close_its_fence():
    expected = '<pre><code class="language-text">```\n# rye\n```\n</code></pre>\n'
    assert render(as_code("```\n# rye\n```\n")) == expected


_STYLES = st.sampled_from(["plain", "strong", "faint", "struck"])
_RUNS = st.builds(Run, st.text("ab1 .*_~`[]()<>#-\\&!|\n", max_size=6), _STYLES)


@settings(max_examples=400)
@given(st.lists(_RUNS, min_size=2, max_size=4))
def test_emphasised_text_is_shown_as_it_stands(line):
    parser = MarkdownIt("commonmark").enable(["strikethrough", "table"])
    page = parser.render(as_markdown([[line]]))
    shown = html.unescape(re.sub(r"</?(?:p|strong|em|s)>", "", page))
    assert "".join(shown.split()) == "".join("".join(run.text for run in line).split())


def test_emphasis_inside_markup_adds_no_space():
    line = [Run("a **"), Run("rye", "strong"), Run("** loaf")]
    assert render(as_markdown([[line]])) == "<p>a **<strong>rye</strong>** loaf</p>\n"
