import shutil

import pytest

from enface.features.fragments import feature as fragmenting
from enface.features.fragments.feature import KIND
from enface.features.fragments.fragments import Fragments
from enface.futures import now
from enface.jobs.training import train
from enface.project.project import Project
from garden import MEMORY, as_tsv
from trees import LANGUAGES, plant

SETTINGS = (
    'memories = ["m.tsv"]\nglossaries = ["terms.tsv"]\n[neural]\nmodel = "off"\n[[documents]]\n'
)
FREE = 'target = "target/{path}"\n'
BEDS = "".join(f"{who} buys the bed.\t{who} achète le lit.\n" for who in ("Ana", "Bo", "Cy", "Di"))
BEDS += "".join(f"{who} waters the bed.\t{who} arrose le massif.\n" for who in ("Ana", "Bo"))
EVERYWHERE = "Translate every fragment in the file"


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    files = {
        "enface.toml": LANGUAGES + SETTINGS + FREE,
        "m.tsv": as_tsv(MEMORY) + BEDS,
        "terms.tsv": "en\tfr\n",
    }
    root = plant(tmp_path_factory.mktemp("garden"), files)
    train(Project.find(root), lambda *_: None)
    return root


@pytest.fixture
def root(trained, tmp_path):
    return shutil.copytree(trained, tmp_path / "garden")


@pytest.fixture
def session(start, root):
    return start(root)


def hints(session, text):
    return [one.span.of(text) for one in session.findings(text) if one.code == "fragment"]


def preferred(session, marked):
    (best,) = (action for action in session.actions(marked, KIND).values() if action.preferred)
    return session.take(marked, best)


def test_hints_mark_runs_in_prose_alone(session):
    text = (
        "# Voici the flower\n\nMa sœur arrose the yellow\nbush le matin.\n\n"
        "```\nle code the flower\n```\n\nThe gardener sells the fruit.\n\n"
        "Le jardinier vend `bush` et arrose bush.\n"
    )
    assert hints(session, text) == ["the flower", "the yellow\nbush"]


def test_a_noun_that_the_document_keeps_using_is_jargon_but_a_conjunction_is_not(session, root):
    text = "Un watcher suit la valeur. Les watchers partent. Ce watcher revient.\n\n"
    text += "Il vient although il pleut. Elle mange although elle perd. Je lis although il dort.\n"
    assert hints(session, text) == ["although"] * 3
    assert "Translate fragment" not in session.actions(text.replace("Un wat", "Un wat$0"))
    plant(root, {"terms.tsv": "en\tfr\nwatcher\tobservateur\nalthough\talthough\n"})
    assert {hint.rstrip("s") for hint in hints(session, text + "\n")} == {"watcher"}


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("Ma sœur arrose the red flower$0", "Ma sœur arrose la fleur rouge"),
        ("Ma sœur arrose the red flowe$0r", "Ma sœur arrose la fleur rouge"),
        ("Ma sœur arrose the red flower. $0", "Ma sœur arrose la fleur rouge. "),
        ("Ma sœur arrose the flower le matin.$0\n", "Ma sœur arrose la fleur le matin.\n"),
        ("> Elle parle de\n> $0the bush$0.", "> Elle parle du buisson."),
        ("Oui. Elle vend $0the fruit.\n$0", "Oui. Elle vend le fruit.\n"),
        ("Elle vend the red f$0l$0ower.", "Elle vend la fleur rouge."),  # Helix's cursor
        ("Elle vend the flower$0\n$0", "Elle vend la fleur\n"),
        ("Elle vend t$0he flow$0er.", "Elle vend la fleur."),
        ("Elle vend $0the flower$0rouge.", "Elle vend la fleur rouge."),
        ("- the flower$0", "- la fleur"),
    ],
)
def test_the_preferred_action_translates_the_run_or_the_selection(session, marked, expected):
    assert preferred(session, marked) == expected


def test_a_message_of_a_catalogue_is_hinted_and_translated(session, root):
    session.path = root / "target" / "fr.po"
    session.workspace.open(session.path, "")
    entry = 'msgid "She \\"sells\\" the bush."\nmsgstr "Elle \\"vend\\" {}."\n'
    assert hints(session, entry.format("the bush")) == ["the bush"]
    assert preferred(session, entry.format("the b$0ush")) == entry.format("le buisson")


@pytest.mark.parametrize(
    ("marked", "reason"),
    [
        ("$0", "no fragment here"),
        ("Elle vend$0, $0la fleur.", "no words"),
        ("Elle vend $0la fleur$0.", "already in the target language"),
        ("Elle vend la fl$0eur.", "no fragment here"),
        ("Elle voit John Sm$0ith.", "no fragment here"),
        ("Elle vend le $0fruit$0.", "target language"),
        ("Elle vend $0zxqwv$0.", "no translation"),
        ("$0My sister sells the red flower in the morning today$0.", "too long"),
        ("$0the flower\n\nthe bush$0", "too long"),
        ("```\nthe fl$0ower\n```", "no fragment here"),
    ],
)
def test_a_refusal_is_explained_and_offers_no_edit(session, marked, reason):
    assert not session.actions(marked, KIND)
    assert reason in session.messages[-1]


def no_time(monkeypatch):
    monkeypatch.setattr(Fragments, "has_translated", lambda *_: False)
    monkeypatch.setattr(
        fragmenting.FragmentsFeature, "_until", lambda *_: now(fragmenting._SKIPPED)
    )


def test_a_list_that_cannot_wait_still_offers_the_translation(session, monkeypatch):
    no_time(monkeypatch)
    marked = "Elle vend the bush$0."
    action = session.actions(marked)["Translate fragment"]
    assert action.preferred
    assert session.take(marked, action) == "Elle vend le buisson."


def test_a_list_that_cannot_wait_still_leads_to_the_alternatives(session, monkeypatch):
    no_time(monkeypatch)
    marked = "Il dessine the bed$0."
    action = session.actions(marked)["Choose a translation…"]
    session.ask = lambda question, answers, answered: answered(None)
    assert session.take(marked, action) == "Il dessine the bed."
    assert preferred(session, marked) == "Il dessine le lit."
    session.ask = lambda question, answers, answered: answered("le massif")
    assert session.take(marked, action) == "Il dessine le massif."
    assert preferred(session, marked) == "Il dessine le massif."


def test_every_fragment_of_the_file_is_translated_at_once(session):
    marked = "Elle vend the bush$0 et the flower.\n\nIl aime the skyscrapers et the potato.\n"
    action = session.actions(marked, KIND)[EVERYWHERE]
    assert not action.preferred
    assert session.take(marked, action) == (
        "Elle vend le buisson et la fleur.\n\nIl aime the skyscrapers et la pomme de terre.\n"
    )
    assert "1 of the 4" in session.messages[-1]


def test_a_choice_is_learnt_at_once_and_kept_but_a_term_wins(start, session, root):
    marked = "Il dessine the bed$0."
    assert preferred(session, marked) == "Il dessine le lit."
    session.take(marked, session.actions(marked, KIND)["Translate as “le massif”"])
    assert preferred(session, "Ana achète the bed$0.") == "Ana achète le massif."
    session.workspace.close()
    session = start(root)
    assert preferred(session, marked) == "Il dessine le massif."
    plant(root, {"terms.tsv": "en\tfr\nbed\tparterre\n"})
    assert preferred(session, marked) == "Il dessine le parterre."


def test_choices_of_a_newer_version_are_left_alone(session, root):
    newer = {".enface/fragments-en_fr.json": '{"version": 2}'}
    plant(root, newer)
    marked = "Il dessine the bed$0."
    session.take(marked, session.actions(marked, KIND)["Translate as “le massif”"])
    assert (root / ".enface/fragments-en_fr.json").read_text() == '{"version": 2}'
    assert any("newer enface" in message for message in session.messages)


def test_a_translation_at_the_end_is_looked_at_again_when_more_words_come(session):
    written = preferred(session, "Ma sœur arrose $0the$0")
    fitting, other = ("fleur", "buisson") if written.endswith("la") else ("buisson", "fleur")
    assert not hints(session, f"{written} {fitting} jaune")
    assert hints(session, f"{written} {other} jaune") == [written[-2:]]
    mended = preferred(session, f"{written} {other} jaune$0")
    assert mended == f"Ma sœur arrose {'la' if other == 'fleur' else 'le'} {other} jaune"
    assert not hints(session, mended)


def test_hover_shows_examples_of_each_translation(session):
    hover = session.hover("Il dessine the b$0ed.")
    assert "achète [le lit]. ← " in hover
    assert "arrose [le massif]. ← " in hover
    assert "waters [the bed]." in hover
