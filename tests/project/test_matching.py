import pytest

from editing import eventually
from enface.memory.store import Store
from enface.project.project import Project
from enface.text.pairs import Pair
from trees import FOLDERS, LANGUAGES, plant

APPLY = "refactor.rewrite.match"
MEMORY = [
    ("Open the lid.", "Ouvrez le couvercle."),
    ("Check that the filter is dry.", "Vérifiez que le filtre est sec."),
    ("Wait 5 minutes before you close the door.", "Attendez 5 minutes avant de fermer la porte."),
    ("If the red light is on, call us.", "Si le voyant rouge est allumé, appelez-nous."),
    ("Unplug the machine.", "Débranchez la machine."),
    ("Clean the water tank with a soft cloth.", "Nettoyez le réservoir avec un chiffon doux."),
    ("Keep children away from the hot parts.", "Tenez les enfants loin des pièces chaudes."),
]
LID, FILTER, WAIT, LIGHT, UNPLUG, TANK, CHILDREN = map(Pair._make, MEMORY)


@pytest.fixture
def session_on(start, tmp_path):
    def begin(source, terms=""):
        settings = 'memories = ["tm.tsv"]\nglossaries = ["terms.tsv"]\n'
        files = {
            "enface.toml": LANGUAGES + settings + FOLDERS + '[neural]\nmodel = "off"\n',
            "tm.tsv": "".join(f"{old}\t{new}\n" for old, new in MEMORY),
            "terms.tsv": "en\tfr\n" + terms,
            "source/a.md": source,
        }
        return start(plant(tmp_path, files))

    return begin


def applied(session, text):
    return session.take(text, next(iter(session.actions(text, APPLY).values())))


def choose(session, text, beginning):
    (action,) = (a for title, a in session.actions(text).items() if title.startswith(beginning))
    return session.take(text, action)


def test_the_hover_gives_the_score_the_difference_and_the_origin(session_on):
    session = session_on("Check that the pump is dry.\n")
    source, match = session.hover("$0").split("\n\n")
    assert source == "Check that the pump is dry."
    assert match.splitlines() == [
        "[83% match] · tm.tsv",
        "Check that the [-filter-][pump] is dry.",
        f"→ {FILTER.target}",
    ]


def test_only_a_match_between_the_same_sentences_is_in_context(session_on):
    session = session_on("\n\n".join(pair.source for pair in (LID, FILTER, WAIT, UNPLUG)))
    assert "[100% context match]" in session.hover(f"{LID.target}\n\n$0")
    assert "[100% match]" in session.hover(f"{LID.target}\n\n{FILTER.target}\n\n$0")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("$0", "> {}"),
        ("> Regardez si\n> le fil$0tre est\n> bien sec. Ouvrez.\n", "> {} Ouvrez.\n"),
        ("> Check that the $0filter is\n> dry. Open the lid.\n", "> {} Open the lid.\n"),
        ("> Vérifiez $0Check that the filter is dry.\n", "> {}\n"),
    ],
)
def test_a_match_takes_the_place_of_the_sentence_alone(session_on, before, after):
    session = session_on(f"> {FILTER.source} {LID.source}\n")
    assert applied(session, before) == after.format(FILTER.target)


def test_a_match_is_repaired_and_says_so(session_on):
    session = session_on(
        "Wait 12 minutes before you close the lid.\n", "door\tporte\nlid\ttrappe\n"
    )
    assert "Repaired: 5 → 12, porte → trappe" in session.hover("$0")
    assert applied(session, "$0") == "Attendez 12 minutes avant de fermer la trappe."


def test_a_wholly_repaired_match_is_suggested(session_on):
    session = session_on("Wait 12 minutes before you close the door.\n")
    assert session.ghost("") == WAIT.target.replace("5", "12")


def test_parts_are_fused_where_no_sentence_matches(session_on):
    session = session_on(
        "Unplug the machine, open the lid, and then check that the filter is dry.\n"
    )
    assert "Fused from parts" in session.hover("$0")
    expected = (
        "Débranchez la machine, ouvrez le couvercle, and then vérifiez que le filtre est sec."
    )
    assert applied(session, "$0") == expected


def test_taking_and_ignoring_move_the_threshold_and_the_weights_for_good(session_on, tmp_path):
    def saved():
        with Project.find(tmp_path).open_store(read_only=True) as store:
            return store.preferences()

    session = session_on(
        "Keep pets away from the sharp blade.\n\nClean the steel jug with a dry towel.\n"
    )
    text = applied(session, "$0") + "\n\n"
    eventually(saved)
    assert saved()["threshold"] < 0.5
    assert saved()["weight:pet"] < 1
    session.hover(text + "$0")
    session.type(text + "Essuyez bien sa verseuse en acier au torchon.\n\n")
    eventually(lambda: "weight:jug" in saved())
    assert saved()["weight:jug"] > 1


def test_a_saved_sentence_is_a_match_and_its_rewording_replaces_it(session_on, monkeypatch):
    session = session_on("The pump is very loud.\n\nThe pump is very hot.\n")
    monkeypatch.setattr(session.project.upkeep, "request", int)
    for wording in ("La pompe est très bruyante.", "La pompe fait un grand bruit."):
        session.save(f"{wording}\n\n")
        eventually(
            lambda w=wording: (
                f"target/a.md\nThe pump is very [-loud-][hot].\n→ {w}"
                in session.hover(f"{w}\n\n$0")
            )
        )
    assert "bruyante" not in session.hover(f"{wording}\n\n$0")


def test_a_unit_is_corrected_and_deleted_from_the_editor(session_on, start, tmp_path):
    session = session_on(UNPLUG.source + "\n")
    choose(session, "Débranchez l'appa$0reil.", "Correct the memory")
    eventually(lambda: "your correction\n→ Débranchez l'appareil." in session.hover("$0"))
    assert "la machine" not in session.hover("$0")
    choose(session, "$0", "Delete from the memory")
    eventually(lambda: "Débranchez" not in session.hover("$0"))
    assert "appareil" not in session.ghost("Débranchez l'")
    session.workspace.close()
    plant(tmp_path, {"tm.tsv": "\t".join(UNPLUG) + "\n"})
    assert "Débranchez" not in start(tmp_path).hover("$0")
    with Store.open(tmp_path / ".enface" / "memory.sqlite3", "en", "fr") as store:
        assert store.restore(UNPLUG.source) == 2


def test_the_concordance_of_a_selection_is_a_page(session_on):
    session = session_on(TANK.source + "\n")
    choose(session, "Un $0chiffon doux$0", "Search the memory for “chiffon doux”")
    eventually(lambda: session.pages)
    (page,) = session.pages
    assert "avec un **chiffon doux**." in page.read_text("utf-8")
    session.workspace.search(session.path, "teapot").result()
    assert session.messages[-1] == "The memory has no “teapot”."


def test_the_best_match_is_the_first_fix_for_what_is_untranslated(session_on):
    left = TANK.source.replace("soft", "dry")
    session = session_on(f"{LID.source}\n\n{left}\n")
    actions = session.actions(f"{LID.target}\n\n$0{left}\n").values()
    fixes = [action.title for action in actions if action.kind == "quickfix"]
    assert fixes[0].startswith("Apply the ") and fixes[-1].startswith("Dismiss")


def test_nothing_is_drafted_inside_a_finished_sentence(session_on):
    session, draft = session_on(f"{LID.source}\n"), "refactor.rewrite.draft"
    assert session.actions("Ouvrez $0", draft)
    assert not session.actions("Ouvrez $0le couvercle.", draft)
