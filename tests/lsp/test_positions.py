import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.text.positions import IndexedText

CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
TEXTS = st.text("a é😀𠮷\r\n\u2028\x85\f", max_size=12)


@pytest.mark.parametrize(("encoding", "column"), [("utf-8", 10), ("utf-16", 5), ("utf-32", 3)])
def test_columns_count_code_units(encoding, column):
    text = IndexedText("x\né😀𠮷!", encoding)
    assert text.position(5) == (1, column)
    assert text.offset(1, column) == 5


def test_only_three_sequences_end_a_line():
    text = IndexedText("a\u2028b\x85c\fd\ne\r\nf\rg", "utf-16")
    assert [text.offset(line, 0) for line in range(4)] == [0, 8, 11, 13]


@pytest.mark.parametrize(
    ("line", "column", "offset"), [(0, 99, 2), (0, 2, 1), (1, 99, 5), (7, 0, 5), (0, 2**31 - 1, 2)]
)
def test_a_place_that_does_not_exist_is_rounded_down(line, column, offset):
    assert IndexedText("a😀\r\nb", "utf-16").offset(line, column) == offset


@given(TEXTS, st.lists(st.tuples(st.integers(0, 30), st.integers(0, 4), TEXTS)), st.data())
def test_the_index_follows_any_edits(text, edits, data):
    encoding = data.draw(st.sampled_from(sorted(CODECS)))
    codec, unit = CODECS[encoding]
    indexed = IndexedText(text, encoding)
    for start, length, new in edits:
        start = min(start, len(text))
        end = min(start + length, len(text))
        text = text[:start] + new + text[end:]
        indexed.replace(start, end, new)
    assert indexed.text == text
    for offset in range(len(text) + 1):
        if not (offset and text[offset - 1 : offset + 1] == "\r\n"):
            lines = re.split(r"\r\n|\r|\n", text[:offset])
            position = (len(lines) - 1, len(lines[-1].encode(codec)) // unit)
            assert indexed.position(offset) == position
            assert indexed.offset(*position) == offset
