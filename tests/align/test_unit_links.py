from hypothesis import given
from hypothesis import strategies as st

from checked import HEADER, message
from enface.align.unit_links import UnitLinks
from enface.formats.po_units import PO
from enface.spans import Span

TEXT = (
    HEADER
    + message("Knead\n", "Pétrir\n", "c-format")
    + 'msgid "%d loaf"\nmsgid_plural "%d loaves"\nmsgstr[0] "%d pain"\nmsgstr[1] ""\n"%d pains"\n\n'
    + 'msgctxt "oven"\n'
    + message("Bake", "")
    + '#~ msgid "Rest"\n#~ msgstr "Reposer"\n\n'
    + message("Serve", "Servir", "fuzzy")
)
TYPED = st.sampled_from(["", "a", '"', "\n", "#", "\\n", "msgid ", "=", message("Cut", "Couper")])
EDITS = st.lists(st.tuples(st.integers(0, len(TEXT)), st.integers(0, 30), TYPED), max_size=4)


def described(links):
    return [
        (link.state, link.paragraph, link.flags, link.context, s.text, s.span, s.place(Span(0, 1)))
        for link in links
        for s in (link.source, link.target)
    ]


@given(EDITS)
def test_any_edits_give_the_links_of_a_first_reading(edits):
    links, text = UnitLinks(PO, {}), TEXT
    list(links.of(text))
    for start, removed, typed in edits:
        text = text[:start] + typed + text[start + removed :]
        assert described(links.of(text)) == described(UnitLinks(PO, {}).of(text))


def test_entries_far_from_an_edit_are_not_read_again():
    links, text = UnitLinks(PO, {}), "".join(message(f"Loaf {n}", f"Pain {n}") for n in range(9))
    before = list(links.of(text))
    text = text.replace("Pain 4", "Miche 4")
    after = list(links.of(text))
    assert [link.target.span.of(text) for link in after[3:6]] == ["Pain 3", "Miche 4", "Pain 5"]
    again = [a.source.text is not b.source.text for a, b in zip(before, after, strict=True)]
    assert sum(again) == 2
