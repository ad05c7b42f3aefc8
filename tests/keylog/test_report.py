import csv
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from playwright.sync_api import expect, sync_playwright

from drafts import Draft
from enface.cli.main import main
from enface.features.keylog.core.analysis import Analysis
from enface.features.keylog.core.events import Accepted, Shown
from enface.features.keylog.core.log_file import head_bytes, record_bytes
from enface.features.keylog.core.replay import moments
from enface.features.keylog.core.report.account import Burst, bursts_of
from enface.features.keylog.core.report.passages import passages_of

# The translations here are model-written.
SOURCE = "The ball is round and quite small. The garden is very large. We water it every morning."
MARKUP = '</script><img src=x onerror="document.title=1"><!-- & {{ 7*7 }} 😀 𠮷'


def anna():
    draft = Draft(source=SOURCE).type("Die Kugel ist rund und ziemlich klein. ~")
    draft.type("X<Der Garten ist sehr groß. ~Wir gießen ihn jeden Morgen.")
    return draft.retype("klein", "winzig")


def ben():
    draft = Draft(source=SOURCE).type("Der Ball ist rund und recht klein. ")
    return draft.type("Der Garten ist sehr groß, und wir gießen ihn jeden Morgen.")


def save(draft, name):
    log = replace(draft.log("de"), began=1e9, source_language="en", document=f"{name}.txt")
    Path(f"{name}.msgpack").write_bytes(head_bytes(log) + b"".join(map(record_bytes, log.events)))
    return f"{name}.msgpack"


def table(name):
    with Path("tables", f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def browser():
    if not shutil.which("chromium"):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def report(browser):
    """Opens the report on some logs. It may ask for nothing, and nothing in it may fail."""
    page, troubles = browser.new_page(), []
    page.on("pageerror", troubles.append)
    page.on("console", lambda message: troubles.append(message.text))
    page.on("request", lambda ask: ask.url.endswith("/report.html") or troubles.append(ask.url))

    def open_it(*logs):
        assert main(["log", "report", *map(str, logs), "-o", "report.html"]) == 0
        page.goto(Path("report.html").absolute().as_uri())
        return page

    yield open_it
    page.close()
    assert troubles == []


def test_a_pause_ends_a_burst():
    log = Draft().type("ab<~cd").log()
    assert bursts_of(log, 1000) == [Burst(150, 450, 150, 2, 1), Burst(3600, 3750, 3150, 2, 0)]
    assert bursts_of(log, 4000) == [Burst(150, 3750, 150, 4, 1)]


def test_work_counts_for_the_sentence_that_it_was_done_in():
    draft = anna()
    found = passages_of(draft.log("de"), draft.text, Analysis("de", [], []), 1000)
    assert [(p.target, p.inserted, p.deleted, p.pauses) for p in found] == [
        ("Die Kugel ist rund und ziemlich winzig.", 45, 5, 1),
        ("Der Garten ist sehr groß.", 27, 1, 1),
        ("Wir gießen ihn jeden Morgen.", 28, 0, 1),
    ]


@given(st.lists(st.tuples(st.integers(0, 120), st.integers(0, 40), st.text("ab. \n", max_size=30))))
def test_every_change_counts_once(edits):
    draft = anna()
    for start, length, text in edits:
        draft.change(min(start, len(draft.text)), length, text)
    draft.type("\n\nEnde gut.")
    found = passages_of(draft.log("de"), draft.text, Analysis("de", [], []), 1000)
    assert sorted(n for passage in found for n in passage.changes) == [*range(len(draft.events))]


def test_the_slider_shows_the_text_of_every_moment(report):
    draft = Draft("😀 a\r\n").type("b𠮷c<<d").change(0, 3, "Ünd ").change(2, 4, "")
    page = report(save(draft, "a"))
    texts = [draft.start_text, *(moment.text for moment in moments(draft.log()))]
    for position in [*reversed(range(len(texts))), 5, 1, len(texts) - 1]:
        page.get_by_label("Event").fill(str(position))
        assert page.locator("#text").text_content() == texts[position]
    page.get_by_label("Event").fill("0")
    page.get_by_role("button", name="Play", exact=True).click()
    expect(page.get_by_label("Event")).to_have_value(str(len(draft.events)))


def test_a_replacement_is_marked_in_the_list_the_chart_and_the_replay(report):
    page = report(save(anna(), "anna"))
    row = page.locator(".replacements tbody tr")
    expect(row).to_contain_text("rund und ziemlich klein. Der Garten")
    expect(page.locator("#text ins")).to_have_text("winzig")
    expect(page.locator("#chart .inserted")).to_have_count(4)
    for place in (row.get_by_role("button"), page.locator("#chart .replacement")):
        page.get_by_label("Event").fill("1")
        expect(page.locator("#source mark")).to_have_text("The ball is round and quite small.")
        place.click()
        expect(page.locator("#text del")).to_have_text("klein")
        expect(page.locator("#source mark")).to_have_text("We water it every morning.")


def test_sentences_that_one_translator_joined_are_compared_together(report):
    page = report(save(anna(), "anna"), save(ben(), "ben"))
    expect(page.locator("#comparison .source")).to_have_text(
        [SOURCE[:34], "The garden is very large. We water it every morning."]
    )
    rows = page.locator("#comparison tbody").last.locator("td[lang]")
    expect(rows).to_have_text([anna().text[40:], ben().text[35:]])
    page.locator("#comparison button").last.click()
    expect(page.locator("#text")).to_have_text("Der Ball ist rund und recht klein. D")
    expect(page.locator(".replacements:visible")).to_contain_text("None were found")


def test_the_translators_own_figures(report):
    draft = Draft().type("Der ")
    draft.events.append(Shown(draft.time, 4, "Garten"))
    draft.change(4, 0, "Garten", "suggestion").events.append(Accepted(draft.time, "Garten", True))
    page = report(save(draft, "a"))
    expect(page.locator("#effort")).to_contain_text("5 on 10 characters")
    expect(page.locator("#effort")).to_contain_text("too little to tell")
    expect(page.locator("#text .suggested")).to_have_text("Garten")
    page.get_by_label("Event").fill("5")
    expect(page.locator(".caret")).to_have_attribute("data-ghost", "Garten")


def test_logged_text_stays_text(report):
    draft = Draft(f"Es ist klein {MARKUP}.", f"It is small {MARKUP}.").retype("klein", "winzig")
    page = report(save(draft, "a&amp;"), save(draft, "b"))
    assert page.title() == "Keystroke report"
    assert page.locator("img").count() == 0
    assert page.locator("#text").text_content() == draft.text
    expect(page.locator("#logs")).to_contain_text("a&amp;.txt")
    expect(page.locator("#comparison td[lang]").first).to_contain_text(MARKUP)
    expect(page.locator(".replacements").first).to_contain_text(MARKUP[:40])


def test_translog_files_replay_in_the_page(report, data):
    from enface.features.keylog.reading import open_log

    logs = [data / "keylogs/translog" / name for name in ("KTHJ08_P13_T1.xml", "TPR12_P06_P1.xml")]
    page = report(*logs)
    for number, log in enumerate(logs):
        page.get_by_label("Log", exact=True).select_option(index=number)
        assert page.locator("#text").text_content() == open_log(log).final_text
    assert page.locator("#comparison tbody").count() > 5
    expect(page.locator(".problem")).to_contain_text("TPR12_P06_P1, line")


def test_the_tables_hold_no_formula():
    texts = ["=1+1", "'-", " @a", "\t+", "a;=b", "l'eau\n"]
    draft = anna()
    for text in texts:
        draft.change(len(draft.text), 0, text, "paste")
    assert main(["log", "report", save(draft, "=a"), "--csv", "tables"]) == 0
    written = [row["text"] for row in table("events") if row["detail"] == "paste"]
    assert written == ["'=1+1", "''-", "' @a", "'\t+", "a;=b", "l'eau\n"]
    assert [(r["log"], r["old"], r["new"]) for r in table("replacements")] == [
        ("'=a.msgpack", "klein", "winzig")
    ]
    [totals] = table("logs")
    for name in ("bursts", "passages"):
        assert sum(int(row["inserted"]) for row in table(name)) == int(totals["inserted"])


def test_a_bad_log_is_left_out_and_no_log_is_overwritten(capsys):
    Path("bad.xml").write_text("no log")
    good, empty = save(ben(), "ben"), save(Draft(), "empty")
    assert main(["log", "report", good, empty, "bad.xml", "-o", "report.html"]) == 2
    assert "bad.xml" in capsys.readouterr().err
    assert "ben.txt" in Path("report.html").read_text(encoding="utf-8")
    assert main(["log", "report", "-o", "bad.xml", good]) == 2
    assert Path("bad.xml").read_text() == "no log"


def test_two_sittings_of_one_minute_are_told_apart_without_their_paths(tmp_path):
    first = tmp_path / save(ben(), "ben")
    second = shutil.copy(first, tmp_path / "again.msgpack")
    assert main(["log", "report", str(first), str(second), "-o", "report.html"]) == 0
    page = Path("report.html").read_text(encoding="utf-8")
    assert " (2)</option>" in page
    assert str(tmp_path) not in page
