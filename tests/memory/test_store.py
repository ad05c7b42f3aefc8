import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.errors import EnfaceError
from enface.memory import schema
from enface.memory.store import Origin, Store
from enface.text.pairs import Pair

LID, CUP, MUG = Pair("Lid", "Couvercle"), Pair("Cup", "Tasse"), Pair("Cup", "Gobelet")
PAGE = Origin("document", "fr/a.md")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a #1 é%.sqlite3"


@pytest.fixture
def store(path):
    with Store.open(path, "en", "fr") as store:
        yield store


def test_units_are_distinct_pairs(store):
    assert store.add("a.tsv", [LID, CUP, LID, Pair("Tea", "The\u0301 ")]) == (3, 1)
    assert store.add("b.tsv", [MUG, Pair("Tea", "Thé")]) == (1, 1)
    assert list(store.units(after=2)) == [(3, "Tea", "Thé"), (4, *MUG)]
    assert store.exact("Cup") == [(4, *MUG), (2, *CUP)]
    assert store.get([4, 99, 1]) == [(4, *MUG), (1, *LID)]
    assert (store.count(), store.count(after=3), store.last_id()) == (4, 1, 4)


def test_origins_keep_positions_and_the_same_import_counts_once(store):
    store.add("a.tsv", [LID, CUP])
    store.add("a.tsv", [LID, CUP])
    store.replace(PAGE, [CUP], "digest")
    assert store.occurrences(2) == [(("import", "a.tsv"), 1), (PAGE, 0)]
    assert store.digests() == {PAGE: "digest"}


def test_replacing_keeps_ids_and_never_reuses_one(store):
    store.replace(PAGE, [LID, CUP])
    store.replace(PAGE, [LID])
    store.replace(PAGE, [MUG, LID])
    assert list(store.units()) == [(1, *LID), (3, *MUG)]
    store.add("a.tsv", [MUG])
    store.drop(PAGE)
    assert list(store.units()) == [(3, *MUG)]


def test_a_failure_half_way_changes_nothing(store):
    def failing():
        yield from (Pair(f"Cup {n}", f"Tasse {n}") for n in range(1200))
        raise EnfaceError("broken")

    store.replace(PAGE, [LID], "digest")
    with pytest.raises(EnfaceError):
        store.add("a.tsv", failing())
    with pytest.raises(EnfaceError):
        store.replace(PAGE, failing())
    assert (list(store.units()), store.digests()) == ([(1, *LID)], {PAGE: "digest"})


def test_language_pairs_are_kept_apart(store, path):
    store.replace(PAGE, [LID])
    with Store.open(path, "en", "de") as german:
        german.replace(PAGE, [Pair("Lid", "Deckel")])
        assert german.exact("Lid") == german.get([1, 2]) == [(2, "Lid", "Deckel")]
        assert german.identity() == store.identity()
    assert list(store.units()) == [(1, *LID)]


def test_a_reader_needs_no_file_and_does_not_wait_for_a_writer(path):
    with Store.open(path, "en", "fr", read_only=True) as reader:
        assert (reader.count(), reader.identity(), path.exists()) == (0, "", False)

        def reading_meanwhile():
            yield from (Pair(f"Cup {n}", "Tasse") for n in range(600))
            began = time.monotonic()
            assert list(reader.units()) == [(1, *LID)]
            assert time.monotonic() - began < 0.5

        with Store.open(path, "en", "fr") as writer:
            writer.add("a.tsv", [LID])
            writer.add("b.tsv", reading_meanwhile())
        assert len(list(reader.units())) == 601


def test_a_killed_import_leaves_the_store_as_it_was(store, path):
    store.add("a.tsv", [LID])
    script = """
import os, sys, pathlib
from enface.memory.store import Store
from enface.text.pairs import Pair
pairs = (Pair(f"Cup {n}", "Tasse") if n < 3000 else os._exit(9) for n in range(4000))
Store.open(pathlib.Path(sys.argv[1]), "en", "fr").add("b.tsv", pairs)
"""
    assert subprocess.run([sys.executable, "-c", script, path]).returncode == 9
    store.add("c.tsv", [CUP])
    assert list(store.units()) == [(1, *LID), (2, *CUP)]


def test_writers_take_turns(path):
    def write(name):
        with Store.open(path, "en", "fr") as store:
            return store.add(name, (Pair(f"Cup {n}", "Tasse") for n in range(1000)))

    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(write, "abcd")) == [(0, 1000)] * 3 + [(1000, 0)]


def newer(path):
    Store.open(path, "en", "fr").close()
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("PRAGMA user_version = 99")


def foreign(path):
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("CREATE TABLE recipes (name)")


def garbled(path):
    path.write_bytes(b"years of work " * 99)


def cut_short(path):
    with Store.open(path, "en", "fr") as store:
        store.add("a.tsv", (Pair(f"Cup {n}", "Tasse") for n in range(2000)))
    path.write_bytes(path.read_bytes()[:60_000])


@pytest.mark.parametrize("read_only", [False, True])
@pytest.mark.parametrize(
    ("make", "message"),
    [
        (newer, "format 99.*Upgrade"),
        (foreign, "not an enface memory"),
        (garbled, "is damaged"),
        (cut_short, "is damaged"),
    ],
)
def test_a_file_that_cannot_be_used_is_left_alone(path, make, message, read_only):
    make(path)
    before = path.read_bytes()
    with pytest.raises(EnfaceError, match=message):
        Store.open(path, "en", "fr", read_only)
    assert path.read_bytes() == before


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("read_only", [True, False])
def test_a_store_of_an_earlier_format_opens_whole(path, monkeypatch, read_only, version):
    with monkeypatch.context() as patch:
        patch.setattr(schema, "MIGRATIONS", schema.MIGRATIONS[: version - 1])
        Store.open(path, "en", "fr").close()
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute("INSERT INTO language_pairs VALUES (1, 'en', 'fr')")
        connection.execute(
            "INSERT INTO units (languages, source_key, target_key, added, source, target)"
            " VALUES (1, ?, ?, 0, ?, ?)",
            (*map(schema.text_key, LID), *LID),
        )
        connection.execute("INSERT INTO origins VALUES (1, 1, 'import', 'a.tsv', '')")
        connection.execute("INSERT INTO occurrences VALUES (1, 0, 1)")
    for _ in range(2):
        with Store.open(path, "en", "fr", read_only) as store:
            assert list(store.units()) == [(1, *LID)]
            assert store.occurrences(1) == [(Origin("import", "a.tsv"), 0)]
    with closing(sqlite3.connect(path)) as connection:
        assert connection.execute("PRAGMA user_version").fetchone() == (3,)
        assert connection.execute("SELECT syntax FROM units").fetchall() == [("common",)]


def held(store):
    return {unit[1:] for unit in store.units()}


def test_a_deleted_unit_stays_out_whatever_is_read_again(store):
    store.add("a.tsv", [LID, CUP])
    assert store.withdraw(Pair(*CUP))
    assert not store.withdraw(Pair(*CUP))
    assert store.add("copy.tsv", [LID, CUP]) == (0, 2)
    store.replace(PAGE, [CUP])
    assert (held(store), store.count(), store.exact("Cup")) == ({LID}, 1, [])
    assert store.restore("Cup") == 1
    assert held(store) == {LID, CUP}


def test_a_correction_takes_the_place_of_the_unit(store):
    store.replace(Origin("memory", "a.tmx"), [CUP])
    store.withdraw(Pair(*CUP), MUG[1])
    store.replace(Origin("memory", "a.tmx"), [CUP, LID])
    assert held(store) == {MUG, LID}
    store.withdraw(Pair(*MUG), CUP[1])
    assert held(store) == {CUP, LID}


def test_a_rewording_replaces_the_earlier_translation_until_it_is_written_again(store):
    store.add("a.tsv", [CUP])
    store.replace(PAGE, [CUP])
    store.replace(PAGE, [MUG])
    store.add("a.tsv", [CUP])
    assert held(store) == {MUG}
    store.replace(PAGE, [CUP])
    assert held(store) == {CUP}


def test_a_translation_that_is_only_removed_or_stands_elsewhere_is_not_replaced(store):
    store.add("a.tsv", [LID])
    store.replace(Origin("document", "fr/b.md"), [CUP])
    store.replace(PAGE, [CUP, LID])
    store.replace(PAGE, [MUG])
    assert held(store) == {LID, CUP, MUG}


def test_neighbours_are_those_of_each_place(store):
    store.add("a.tsv", [LID, CUP])
    store.replace(PAGE, [CUP, LID])
    assert sorted(store.neighbours(store.exact("Cup")[0].id)) == [("", "Lid"), ("Lid", "")]


def test_the_key_is_part_of_the_released_format():
    assert schema.text_key("Thé") == 1619269316


pairs = st.lists(st.builds(Pair, st.sampled_from("abc"), st.sampled_from("xy")), max_size=4)


@given(st.lists(st.tuples(st.sampled_from("123"), pairs), max_size=6))
def test_the_units_are_those_of_the_origins(tmp_path_factory, changes):
    with Store.open(tmp_path_factory.mktemp("store") / "m", "en", "fr") as store:
        for name, content in changes:
            store.replace(Origin("document", name), content)
        expected = {pair for content in dict(changes).values() for pair in content}
        assert sorted(unit[1:] for unit in store.units()) == sorted(expected)


def test_adding_a_unit_needs_no_journal_of_its_own(path, monkeypatch):
    """Such a journal spills into a file during a large import, and then slows every unit."""
    statements = []
    connect = sqlite3.connect

    def traced(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.set_trace_callback(statements.append)
        return connection

    monkeypatch.setattr(sqlite3, "connect", traced)
    with Store.open(path, "en", "fr") as store:
        store.add("a.tsv", [LID])
    inserts = [sql for sql in statements if "INTO units" in sql or "INTO occurrences" in sql]
    assert len(inserts) == 2
    with closing(connect(path)) as connection:
        for sql in inserts:
            # The program halts with 2, which is ABORT, only where it can undo its own changes.
            halts = [row[3] for row in connection.execute(f"EXPLAIN {sql}") if "Halt" in row[1]]
            assert halts
            assert 2 not in halts
