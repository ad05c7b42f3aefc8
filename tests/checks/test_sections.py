"""A later review redoes only what changed, and finds what a first one would."""

from hypothesis import given
from hypothesis import strategies as st

from checked import Checked, message
from enface.features.checks.core import numbers
from enface.features.checks.core.sections import SoundSections
from enface.memory.glossary import Glossary, Term

PAIRS = [(f"Bake loaf {n} for an hour.", f"Cuisez le pain {n} une heure.") for n in range(20, 32)]
SOURCE = "\n\n".join(old for old, _ in PAIRS)
SLIPS = ["", "Cuisez le pain 7 une heure.", "Cuisez le **pain.", "Lavez-vous d'abord les mains."]


def test_only_the_edited_message_and_the_faulty_one_are_read_again(monkeypatch):
    text = "".join(message(*pair) for pair in PAIRS).replace("pain 21", "pain 12")
    sound, read, numerals = SoundSections(), [], numbers.numerals
    Checked(None, text, sound=sound)

    def reading(text, language):
        read.append(text.text)
        return numerals(text, language)

    monkeypatch.setattr(numbers, "numerals", reading)
    checked = Checked(None, "# Moved down\n" + text.replace("pain 25", "pain 52"), sound=sound)
    assert checked.places == ["12", "52"]
    assert len(read) == 4


def test_a_new_glossary_reaches_what_was_sound():
    text, sound = message(*PAIRS[0]), SoundSections()
    assert Checked(None, text, sound=sound).codes == []
    glossary = Glossary([Term("loaf", "miche", "")], "en", "fr")
    assert Checked(None, text, sound=sound, glossary=glossary).codes == ["term"]


@given(st.lists(st.tuples(st.integers(0, len(PAIRS) - 1), st.sampled_from(SLIPS)), max_size=3))
def test_any_edits_give_the_findings_of_a_first_review(edits):
    targets, sound = [new for _, new in PAIRS], SoundSections()
    Checked(SOURCE, "\n\n".join(targets), sound=sound)
    for index, slip in edits:
        targets[index] = slip
        text = "\n\n".join(targets)
        assert Checked(SOURCE, text, sound=sound).findings == Checked(SOURCE, text).findings
