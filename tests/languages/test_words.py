"""Marks belong to their word, in every part of enface."""

import pytest

import garden
from checked import Checked
from enface.align.document import DocumentLocator
from enface.align.focus import Focus, no_translations
from enface.align.leftovers import opening_word
from enface.align.segments import Segment
from enface.features.checks.core.words import keys_in
from enface.features.fragments.core.gap import Gap, GapInContext
from enface.features.revision.core.comparison import likeness
from enface.features.revision.core.mending import _places
from enface.formats.markdown import MARKDOWN
from enface.languages.edges import Fit
from enface.languages.words import inside_word, is_alphabetic, is_alphanumeric, spellings_in
from enface.learn.statistics import Statistics
from enface.memory.glossary import Glossary, Term
from enface.memory.wording import reader
from enface.predict.pieces import Pieces
from enface.predict.subwords import _NEXT_TOKEN, _finished
from enface.spans import Span
from enface.text.edits import edited
from enface.text.inline import COMMON
from enface.text.pairs import Pair
from enface.text.tokens import tokenize

# Hindi, Tamil, Bengali, Persian with a non-joiner, Sinhala with a joiner, Arabic with vowels
WORDS = ["किताबें", "புத்தகம்", "বাংলা", "می\u200cخواهم", "ශ්\u200dරී", "كِتَابٌ"]


@pytest.mark.parametrize("word", WORDS)
def test_every_reader_keeps_the_word_whole(word):
    text = f"{word} {word}."
    assert is_alphabetic(word) and is_alphanumeric(word)
    assert all(inside_word(word, place) for place in range(1, len(word)))
    assert spellings_in(text) == keys_in(text, COMMON) == [word, word]
    assert [token.text for token in tokenize(text)] == [word, word, "."]
    assert [found.span.of(text) for found in reader("und").words(f"{word} ")] == [word]
    assert opening_word(text) == word
    assert len(Segment(word).landmarks - {word}) == (len(word) > 5)


@pytest.mark.parametrize("word", WORDS)
def test_the_neural_model_finishes_a_word_past_its_marks(word):
    for length in range(1, len(word) + 1):
        assert _finished(f" {word[:length]}", _NEXT_TOKEN) is None
    assert _finished(f" {word} ", _NEXT_TOKEN) == f" {word}"
    assert Pieces(list(word)).joins.all()


def test_what_is_no_word():
    assert not any(map(is_alphanumeric, ["", "।", "कि ता", "a-b"]))
    assert not is_alphabetic("कि२")


def test_completion_is_silent_inside_a_word():
    completer = garden.trial(None, [], ("en", "hi")).completer()
    source = "Read the books now."
    completer.learn(Pair(source, "अब किताबें पढ़िए।"))
    assert completer.suggest(Focus(Span(0, 19), source, "अब कि")) == "ताबें पढ़िए।"
    assert completer.suggest(Focus(Span(0, 19), source, "अब कि", "ए।")) == ""


def test_a_fragment_is_spaced_from_a_word_that_ends_in_a_mark():
    setting = GapInContext(Gap("मेरी", "book", "यहाँ"), Statistics())
    edit = setting.edit(Fit(("किताबें",), ("किताबें",)))
    assert edited(setting.gap.sentence, [edit]) == "मेरी किताबें यहाँ"


def test_revision_compares_whole_words():
    assert likeness("किताब", "कुतुब") == 0
    assert _places("कम", "कमी और कम") == 1


def test_a_hyphen_after_a_mark_is_passed_over_in_a_term():
    glossary = Glossary([Term("माता पिता", "parents")], "hi", "en")
    assert len(glossary.in_source("मेरे माता-पिता")) == 1


ENGLISH = (
    "Open the lid of the kettle. Pour in cold water. Close the lid firmly. "
    "Press the red button. Wait until the water boils. Then pour it slowly.\n"
)
THAI = "เปิดฝากาต้มน้ำ เทน้ำเย็นลงไป ปิดฝาให้สนิท กดปุ่มสีแดง รอจนกว่าน้ำจะเดือด จากนั้นค่อยๆ เทน้ำออกอย่างช้าๆ\n"


def test_sentences_that_no_mark_ends_are_translated():
    assert Checked(ENGLISH, THAI, "en th").codes == []
    for source, target, *pair in ((ENGLISH, THAI, "en", "th"), (THAI, ENGLISH, "th", "en")):
        links = DocumentLocator(source, MARKDOWN, *pair, no_translations).links(target)
        assert [(link.source.text, link.target.text) for link in links] == [
            (source.strip(), target.strip())
        ]


def test_an_omission_is_still_found_where_no_mark_ends_a_sentence():
    assert Checked(ENGLISH, "เปิดฝากาต้มน้ำ เทน้ำเย็นลงไป\n", "en th").codes == ["untranslated"]
