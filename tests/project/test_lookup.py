import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from enface.assets.memory import index_files, indexing, live_index
from enface.assets.memory.lookup import Lookup, refresh_index
from enface.errors import EnfaceError
from enface.languages.language import get_language
from enface.learn.corpus import encode
from enface.learn.statistics import Statistics
from enface.learn.training import learn_translations
from enface.memory import shard
from enface.memory.concordance import Phrase, find
from enface.memory.store import Origin, Unit
from enface.memory.wording import reader
from enface.project.project import Project
from enface.text.pairs import Pair
from trees import LANGUAGES, plant

VALVE = Pair("Replace the pilot valve.", "Remplacez la vanne pilote.")
QUERY = "Replace the main valve."


@pytest.fixture
def project(tmp_path, monkeypatch):
    """Here, eleven units are worth saving and twenty fill a shard."""
    for module in (indexing, live_index):
        monkeypatch.setattr(module, "MOST_UNSAVED", 10)
    monkeypatch.setattr(live_index, "_MOST_AT_ONCE", 15)
    monkeypatch.setattr(shard, "_MOST_UNITS", 20)
    return Project.find(plant(tmp_path / "p", {"enface.toml": LANGUAGES}))


def add(project, *pairs):
    with project.open_store() as store:
        store.add("a.tsv", [Pair(*pair) for pair in pairs])


def filler(count, start=0):
    return [Pair(f"Filler w{n}", f"Bourre m{n}") for n in range(start, start + count)]


def targets(lookup, query=QUERY, **options):
    return [match.unit.target for match in lookup.matches(query, **options)]


def found_afresh(project, query=QUERY):
    with Lookup(project) as lookup:
        return targets(lookup, query)


def refresh(project):
    refresh_index(project, lambda step, done: None)
    return saved(project)


def saved(project):
    return set(project.state.glob("index/en_fr/source/*/*.shard"))


def test_an_empty_project_is_left_alone(project):
    with Lookup(project) as lookup:
        assert (lookup.matches(QUERY), lookup.concordance("valve")) == ([], [])
    assert not refresh(project)
    assert not project.state.exists()


@pytest.mark.parametrize("others", [0, 50])
def test_changes_are_seen_at_once(project, others):
    with Lookup(project) as lookup:
        assert targets(lookup) == []
        add(project, VALVE, *filler(others))
        assert targets(lookup) == [VALVE.target]
        files = saved(project)
        add(project, (VALVE.source, "Changez la vanne."))
        assert targets(lookup) == ["Changez la vanne.", VALVE.target]
        with project.open_store() as store:
            store.withdraw(VALVE)
            assert targets(lookup) == targets(lookup, VALVE.source) == ["Changez la vanne."]
            assert len(lookup.concordance("valve")) == 1
            store.restore(VALVE.source)
        assert targets(lookup) == [VALVE.target, "Changez la vanne."]
    assert saved(project) == files
    assert bool(files) == bool(others)


def test_the_server_waits_for_another_process_to_build(project):
    add(project, VALVE, *filler(50))
    with Lookup(project, may_build=False) as lookup:
        assert targets(lookup) == []
        assert targets(lookup, VALVE.source) == [VALVE.target]
        assert targets(lookup, "Filler w49!", limit=1) == ["Bourre m49"]
        assert (lookup.complete, saved(project)) == (False, set())
        refresh(project)
        assert (targets(lookup), lookup.complete) == ([VALVE.target], True)


def test_full_shards_are_kept_until_many_units_are_gone(project):
    add(project, VALVE, *filler(24))
    first = refresh(project)
    add(project, *filler(3, 100))
    assert refresh(project) == first
    with project.open_store() as store:
        store.replace(Origin("memory", "m"), filler(30, 200))
        second = refresh(project)
        assert (len(first), len(first & second), len(second)) == (2, 1, 3)
        store.drop(Origin("memory", "m"))
    assert not refresh(project) & second
    assert found_afresh(project) == [VALVE.target]


@pytest.mark.parametrize("pattern", ["*.shard", "current.msgpack"])
@pytest.mark.parametrize(
    "harm", [lambda b: b"", lambda b: b[:-9], lambda b: b[:-3] + bytes([b[-3] ^ 1]) + b[-2:]]
)
def test_a_damaged_index_is_rebuilt(project, pattern, harm):
    add(project, *filler(14), VALVE)
    before = refresh(project)
    for path in project.state.rglob(pattern):
        path.write_bytes(harm(path.read_bytes()))
    assert found_afresh(project) == [VALVE.target]
    assert saved(project) not in (before, set())


def test_an_index_of_another_version_or_memory_is_rebuilt(project, monkeypatch):
    add(project, *filler(15))
    before = refresh(project)
    monkeypatch.setattr(index_files, "FORMAT_VERSION", index_files.FORMAT_VERSION + 1)
    assert not refresh(project) & before
    before = saved(project)
    monkeypatch.setitem(get_language("en").forms.irregular, "oxen", "ox")
    assert not refresh(project) & before
    for path in project.state.glob("memory.*"):
        path.unlink()
    add(project, VALVE, *filler(14))
    assert found_afresh(project) == [VALVE.target]


@pytest.mark.parametrize("later", [0, 30])
def test_a_memory_restored_from_a_backup_reuses_ids(project, tmp_path, later):
    add(project, *filler(5))
    shutil.copy(project.state / "memory.sqlite3", tmp_path / "backup")
    add(project, *filler(12, 100))
    refresh(project)
    shutil.copy(tmp_path / "backup", project.state / "memory.sqlite3")
    add(project, VALVE, *filler(later, 200))
    assert found_afresh(project) == [VALVE.target]


def test_where_no_index_can_be_written_it_is_held_in_memory(project):
    add(project, VALVE, *filler(50))
    (project.state / "index").write_text("in the way")
    assert found_afresh(project) == [VALVE.target]
    with pytest.raises(EnfaceError, match="index"):
        refresh(project)


def test_no_index_is_written_through_a_link(project, tmp_path):
    add(project, VALVE, *filler(50))
    (tmp_path / "outside").mkdir()
    (project.state / "index").symlink_to(tmp_path / "outside")
    assert found_afresh(project) == [VALVE.target]
    assert not list((tmp_path / "outside").iterdir())


def test_weights_reorder_and_leave_the_scores(project):
    add(project, ("Clean the pump", "pompe"), ("Check the valve", "vanne"))
    with Lookup(project) as lookup:
        (plain,), (weighted,) = (
            lookup.matches("Clean the valve", 1, None, weights) for weights in (None, {"clean": 2})
        )
    assert (plain.unit.target, weighted.unit.target) == ("vanne", "pompe")
    assert plain.score == weighted.score


def test_threads_share_a_lookup_while_the_memory_grows(project):
    add(project, VALVE)
    with Lookup(project) as lookup, ThreadPoolExecutor(4) as pool:
        answers = []
        for turn in range(10):
            answers += [pool.submit(targets, lookup) for _ in range(8)]
            add(project, *filler(7, 7 * turn))
        assert all(answer.result() == [VALVE.target] for answer in answers)


def test_the_compiler_is_not_loaded():
    program = "import sys, enface.assets.memory.lookup; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


WORKSHOP = [
    ("Open the safety valve slowly.", "Ouvrez lentement la soupape de sûreté."),
    ("The safety valve is red.", "La soupape de sûreté est rouge."),
    ("Never block safety valves.", "Ne bloquez jamais une soupape de sûreté."),
    ("A <b>safety</b> valve leaks.", "Une soupape de <b>sûreté</b> fuit."),
    ("Open the door slowly.", "Ouvrez lentement la porte."),
    ("The door is red.", "La porte est rouge."),
    ("Never block a door.", "Ne bloquez jamais une porte."),
    ("Call `open_valve(12)` for 5 € or 1,250 times.", "Appelez `open_valve(12)` pour 5 €."),
    ("設定を保存します", "Enregistre les réglages"),
    *((f"The part w{n} is a spare.", f"La pièce m{n} est une réserve.") for n in range(30)),
]


def marks(hits):
    return [
        ([s.of(unit.source) for s in ours], [s.of(unit.target) for s in theirs])
        for unit, ours, theirs in hits
    ]


@pytest.mark.parametrize("trained", [False, True])
def test_concordance_marks_a_phrase_and_its_translation(project, trained):
    add(project, *WORKSHOP)
    pairs = [Pair(*pair) for pair in WORKSHOP]
    statistics = Statistics(learn_translations(encode(pairs), print)) if trained else None
    with Lookup(project) as lookup:
        found = marks(lookup.concordance("Safety valve", "source", 9, statistics))
        back = marks(lookup.concordance("porte", "target", 2, statistics))
    assert [ours for (ours,), _ in found] == [
        "safety valve",
        "safety valve",
        "safety</b> valve",
        "safety valves",
    ]
    assert [theirs for _, theirs in found[:2]] == [["soupape de sûreté"]] * 2
    assert back == [(["door"], ["porte"])] * 2


@pytest.mark.parametrize(
    ("phrase", "side", "expected"),
    [
        ("open_valve", "source", ["open_valve"]),
        ("1,250 times", "both", ["1,250 times"]),
        ("€", "source", ["€"]),
        ("設定", "both", ["設定"]),
        ("設保", "both", []),
        ("valve safety", "both", []),
        ("soupape", "source", []),
        (" ", "both", []),
    ],
)
def test_what_the_concordance_finds(project, phrase, side, expected):
    add(project, *WORKSHOP)
    with Lookup(project) as lookup:
        assert [ours for (ours,), _ in marks(lookup.concordance(phrase, side))] == expected


def test_a_common_phrase_is_counted_from_a_sample():
    units = [Unit(n, f"w{n} red valve" if n % 4 else f"w{n} valve red", "") for n in range(6000)]
    builder, fetched = shard.ShardBuilder(), []
    for unit in units:
        builder.add(unit.id, reader("en")(unit.source))

    def fetch(ids):
        fetched.extend(ids)
        return [units[n] for n in ids]

    for phrase, newest, count in (("red valve", 5999, 4500), ("valve red", 5996, 1500)):
        sample = find(Phrase(phrase, "en"), "source", [builder.build()], fetch, 5)
        assert sample.occurrences[0].unit.id == newest
        assert sample.frequency == pytest.approx(count, rel=0.05)
    assert len(fetched) < 200


def test_the_form_that_was_asked_for_comes_first_however_old(project):
    add(project, ("Go fishing", "a"), *((f"Fish w{n}", "b") for n in range(80)))
    with Lookup(project) as lookup:
        first, second = lookup.concordance("Fishing", limit=2)
    assert (first.unit.source, second.unit.source) == ("Go fishing", "Fish w79")
