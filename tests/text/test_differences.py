import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.languages.stems import stemmer
from enface.text.differences import redline, word_diff


@pytest.mark.parametrize(
    ("old", "new", "shown"),
    [
        ("Wait 5 minutes.", "Wait 9 minutes.", "Wait [-5-]{+9+} minutes."),
        ("Open the red lid.", "Open the lid.", "Open the [-red-] lid."),
        ("Open it now.", "Open it.", "Open it [-now-]."),
        ("Open it.", "Now open it.", "[-Open-]{+Now open+} it."),
        ("Open the\nlid.", "Open  the lid.", "Open  the lid."),
        ("設定を保存", "設定を削除", "設定を[-保存-]{+削除+}"),
    ],
)
def test_word_diff(old, new, shown):
    assert word_diff(old, new) == shown


@given(st.text("ab ,.`", max_size=12), st.text("ab ,.`", max_size=12))
def test_a_redline_without_what_is_struck_is_the_new_text(old, new):
    kept = "".join(run.text for run in redline(old, new) if run.style != "struck")
    assert "".join(kept.split()) == "".join(new.split())


@pytest.mark.parametrize(
    ("language", "one", "other"),
    [
        ("fr-CA", "Fenêtres", "fenêtre"),
        ("nb", "bilene", "bil"),
        ("uk", "документами", "документів"),
    ],
)
def test_inflections_share_a_stem(language, one, other):
    assert stemmer(language)(one) == stemmer(language)(other) != stemmer(language)("zebra")
