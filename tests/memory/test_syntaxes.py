"""A syntax that no code knows is followed all the same, from the store to completion."""

import pytest

from enface.align.focus import Focus
from enface.assets.memory.lookup import Lookup
from enface.assets.models.loading import Models
from enface.assets.snapshot import Assets
from enface.features.fragments.core.gap import Gap
from enface.features.fragments.models import load_translator
from enface.features.matches.proposals import MatchProposer
from enface.formats.syntaxes import MARKDOWN, SYNTAXES
from enface.languages.localisation import Localiser
from enface.learn.corpus import encode
from enface.learn.keys import keys_in
from enface.learn.recent import Recent
from enface.learn.statistics import Statistics
from enface.memory.glossary import Glossary, Term
from enface.memory.scoring import score
from enface.memory.store import Origin, Store
from enface.memory.templates import repair
from enface.predict.masking import Mask
from enface.project.project import Project
from enface.session.engine import Engine
from enface.spans import Span
from enface.text.inline import COMMON
from enface.text.pairs import Pair
from enface.text.tokens import tokenize
from garden import MEMORY, trial
from trees import LANGUAGES, plant

ODD = COMMON.extended(
    "odd", r"@@|<<|\|", ("placeholder", r"@@[\w ]+@@"), ("tag", "<<"), ("link", r"\|\w+>>")
)
PAGE = Origin("document", "a.odd")
IN_ODD = Pair(
    "Open <<the garden gate|plan>> for @@name@@ today.",
    "Ouvrez <<la porte du jardin|plan>> pour @@name@@ aujourd'hui.",
).written_in(ODD)
IN_MARKDOWN = Pair(
    "Open [the garden gate](map.md) for {user} today.",
    "Ouvrez [la porte du jardin](map.md) pour {user} aujourd'hui.",
).written_in(MARKDOWN)
BOTH_WAYS = pytest.mark.parametrize(
    ("stored", "asked"), [(IN_ODD, IN_MARKDOWN), (IN_MARKDOWN, IN_ODD)]
)


@pytest.fixture(autouse=True)
def _registered(monkeypatch):
    monkeypatch.setitem(SYNTAXES, ODD.name, ODD)


@pytest.fixture
def store(tmp_path):
    with Store.open(tmp_path / "memory.db", "en", "fr") as store:
        yield store


def project_with(folder, pair):
    project = Project.find(plant(folder, {"enface.toml": LANGUAGES}))
    with project.open_store() as store:
        store.replace(PAGE, [pair])
    return project


def focus_on(source, typed, syntax):
    return Focus(Span(0, len(source)), source, typed, syntax=syntax)


def test_a_unit_and_its_correction_keep_their_syntax(store):
    store.add("a.tsv", [IN_ODD])
    store.add("b.tsv", [Pair(*IN_ODD)])
    assert [unit.syntax for unit in store.units()] == [ODD]
    store.withdraw(Pair(*IN_ODD), "Ouvrez pour @@name@@.")
    store.restore(IN_ODD.source)
    assert [unit.syntax for unit in store.units()] == [ODD, ODD]


def test_a_document_gives_its_syntax_and_a_new_id_only_to_what_reads_differently(store):
    plain = Pair("Tea", "Thé")
    store.add("a.tsv", [plain, Pair(*IN_ODD)])
    for _ in range(2):
        store.replace(PAGE, [IN_ODD, plain.written_in(ODD), IN_ODD])
        assert [(unit.id, unit.syntax) for unit in store.units()] == [(1, ODD), (3, ODD)]
    assert store.origins(3) == [Origin("import", "a.tsv"), PAGE]


def test_a_syntax_of_a_later_release_is_read_as_the_common_one(store):
    store.add("a.tsv", [IN_ODD.written_in(ODD.extended("later", "@"))])
    assert [unit.syntax for unit in store.units()] == [COMMON]


@BOTH_WAYS
def test_a_match_from_one_syntax_serves_another(tmp_path, stored, asked):
    project = project_with(tmp_path, stored)
    with Lookup(project) as lookup:
        proposer = MatchProposer(project, lookup)
        assets = Assets(project, Statistics())
        (match,) = proposer.propose(asked.source, None, assets, asked.syntax).matches
        proposer.close()
        (hit,) = lookup.concordance("garden gate for", "source")
    assert match.score == score("Open it for {a}.", "Open it for {b}.", "en")
    assert (match.repair.text, match.repair.complete) == (asked.target, True)
    assert hit.source_spans[0].of(stored.source).startswith("garden gate")


@BOTH_WAYS
def test_completion_offers_a_match_in_the_syntax_at_hand(tmp_path, stored, asked):
    project = project_with(tmp_path, stored)
    engine = Engine(project, Models(), project.open_store(read_only=True), 0)
    assert engine.completer.suggest(focus_on(asked.source, "", asked.syntax)) == asked.target
    engine.close()


def test_a_link_is_never_rewritten_at_one_end_only():
    new = "Open <<the garden gate|plan>> for @@name@@ at once."
    french = Localiser("en", "fr")
    repaired = repair(IN_MARKDOWN.source, new, IN_MARKDOWN.target, french, None, ODD, MARKDOWN)
    assert repaired.text == "Ouvrez [la porte du jardin](map.md) pour @@name@@ aujourd'hui."


def test_completion_copies_a_placeholder_and_does_not_mix_syntaxes_up(tmp_path):
    completer = trial(tmp_path).completer()
    source, typed = (" ".join(text.split()[:3]) + " " for text in MEMORY[0])
    source += "@@name@@."
    offered = {
        syntax: [one.text for one in completer.alternatives(focus_on(source, typed, syntax))]
        for syntax in (COMMON, ODD)
    }
    assert "@@name@@" in offered[ODD]
    assert "@@name@@" not in offered[COMMON]
    assert completer.suggest(focus_on(source, typed + "@", ODD)).startswith("@name@@")


def test_masking_hides_its_markup():
    mask = Mask(IN_ODD.source, str.isascii, ODD)
    assert mask.source == "Open the garden gate for X today."
    assert mask.apply("Ouvrez <<la porte|plan>> pour @@name@@") == "Ouvrez la porte pour X"
    assert mask.originals("X") == ["@@name@@"]


def test_its_markup_is_not_learnt_as_words():
    corpus, recent = encode([IN_ODD]), Recent(Statistics())
    recent.learn(Pair(*IN_ODD))
    recent.learn(IN_ODD)
    for keys in (corpus.source.vocabulary.keys, corpus.target.vocabulary.keys):
        assert {"‹placeholder›", "‹link›"} <= set(keys)
        assert {"name", "plan"}.isdisjoint(keys)
    assert [recent.count(key) for key in ("name", "plan", "jardin")] == [0, 0, 1]


def test_no_term_is_found_in_its_markup():
    glossary = Glossary([term := Term("name", "name")], "en", "fr")
    assert glossary.in_source("Hello @@ name @@")
    assert not glossary.in_source("Hello @@ name @@", ODD)
    assert not glossary.in_target(term, "Bonjour @@ name @@", ODD)


def test_no_fragment_is_found_in_its_markup():
    finder = load_translator(Statistics(), "en", "fr").finder
    sentence = "Nous avons ouvert @@ the old garden gate @@ pour les enfants."
    assert finder.runs(sentence)
    assert not finder.runs(sentence, syntax=ODD)


def test_trimming_a_fragment_cuts_no_piece():
    starred = COMMON.extended("starred", "§", ("placeholder", r"§\w+§"))
    assert Gap("", " §user§ is here. ", "", syntax=starred).trimmed().fragment == "§user§ is here"


def test_a_piece_may_begin_with_a_word_and_a_tag_may_close():
    cases = COMMON.extended("cases", "[{}]", ("tag", r"other \{|\}"))
    assert [token.text for token in tokenize("other {many}", cases)] == ["other {", "many", "}"]
    assert keys_in("other {many}", cases) == ["‹tag›", "many", "‹close-tag›"]
