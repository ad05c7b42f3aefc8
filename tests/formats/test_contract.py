"""What every row of the table of formats must do."""

import json
import runpy
from contextlib import chdir
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from editing import Session
from enface.align.focus import Focus, no_translations
from enface.align.locators import locator_for
from enface.cli.main import main
from enface.formats import syntaxes, table
from enface.formats.document import Document
from enface.project.project import Project
from enface.spans import Span
from enface.text.edits import Edit, edited
from formats.invented import SETTINGS
from trees import LANGUAGES, plant

SAMPLES = Path(__file__).parent / "samples"
HEAT, CHAUFFEZ = "Heat the oven for 20 minutes.", "Chauffez le four pendant 20 minutes."
WITH_FIXTURES = settings(suppress_health_check=[HealthCheck.function_scoped_fixture])


class Sample:
    def __init__(self, row):
        self.row, self.suffix = row, row.suffixes[0]
        self.target = (SAMPLES / f"{row.name}.fr{self.suffix}").read_text("utf-8")
        source = SAMPLES / f"{row.name}.en{self.suffix}"
        self.source = None if row.pairing == "bilingual" else source.read_text("utf-8")

    def locator(self):
        return locator_for(self.row, self.source, ("en", "fr"), no_translations)

    def links(self, text=None):
        return list(self.locator().links(self.target if text is None else text))

    def reading(self, text):
        """Each block or entry with its span, and the running text of each."""
        if self.row.pairing == "aligned":
            document = Document(self.row.read, text)
            return [(document.span(n), [block.text]) for n, block in enumerate(document.blocks)]
        entries = self.row.entries(text, 0)
        return [(Span(*entry[:2]), [unit.value.text for unit in entry.units]) for entry in entries]

    def project(self, root, suffix, rule=""):
        source = 'source = "source/{path}"\n' * (self.source is not None)
        rules = f'[[documents]]\n{source}target = "target/{{path}}"\n{rule}'
        files = {"enface.toml": f'{LANGUAGES}{rules}[neural]\nmodel = "off"\n'.replace(
            "{path}", f"{{path}}{suffix}"
        )}  # fmt: skip
        files |= {f"target/a{suffix}": self.target, f"source/a{suffix}": self.source or ""}
        return plant(root, files) / f"target/a{suffix}"


@pytest.fixture(params=[*table.FORMATS, SETTINGS], ids=lambda row: row.name)
def sample(request, monkeypatch):
    table.FORMATS.append(SETTINGS)
    monkeypatch.setitem(syntaxes.SYNTAXES, SETTINGS.inline.name, SETTINGS.inline)
    yield Sample(request.param)
    table.FORMATS.remove(SETTINGS)


def test_its_name_and_suffixes_lead_to_it(sample):
    row = sample.row
    assert table.format_named(row.name) is row
    assert syntaxes.syntax_named(row.inline.name) is row.inline
    for suffix in row.suffixes:
        assert table.format_of(f"a{suffix.upper()}", lambda: sample.target) is row


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_spans_cover_the_text(sample, newline):
    text, done = sample.target.replace("\n", newline), 0
    for span, _ in sample.reading(text):
        assert done <= span.start and not text[done : span.start].strip()
        done = span.end
    assert not text[done:].strip()
    assert [own for _, own in sample.reading(text)] == [t for _, t in sample.reading(sample.target)]


def test_every_unit_finds_its_source(sample):
    assert {link.state for link in sample.links()} == {"translated"}
    pairs = sample.locator().pairs(sample.target)
    assert (HEAT, CHAUFFEZ) in pairs
    assert {pair.syntax for pair in pairs} == {sample.row.inline}


@WITH_FIXTURES
@given(st.data())
def test_reading_after_an_edit_equals_reading_afresh(sample, data):
    def seen(links):
        return [(link.target.text, link.target.span) for link in links if link.target.text]

    text, places = sample.target, st.integers(0, len(sample.target))
    start, first = data.draw(places), data.draw(places)
    copied = text[first : first + data.draw(st.integers(0, 12))]
    later = text[:start] + copied + text[start + data.draw(st.integers(0, 12)) :]
    locator = sample.locator()
    list(locator.links(text))
    assert seen(locator.links(later)) == seen(sample.links(later))


@pytest.mark.parametrize("words", ["été", 'a "b" c', "l'eau & le | pain", "猫 😀"])
def test_an_edit_reads_back_as_written_and_changes_only_its_own_unit(sample, words):
    before = [own for _, texts in sample.reading(sample.target) for own in texts]
    for link in sample.links():
        stretch, half = link.target, link.target.text.find(" ") + 1
        edit = Edit(stretch.place(Span(half, half)), stretch.encode(f"{words} "))
        after = [own for _, texts in sample.reading(edited(sample.target, [edit])) for own in texts]
        ((old, new),) = [pair for pair in zip(before, after, strict=True) if pair[0] != pair[1]]
        assert new.replace(f"{words} ", "", 1) == old


def test_any_prefix_of_a_unit_can_be_typed(sample):
    locator = sample.locator()
    for link in sample.links():
        stretch = link.target
        for length in range(1, len(stretch.text.rstrip(".\n"))):
            typed = stretch.encode(stretch.text[:length])
            text = edited(sample.target, [Edit(stretch.span, typed)])
            focus = locator.locate(text, stretch.span.start + len(typed))
            assert isinstance(focus, Focus), text
            assert link.source.text.strip() in focus.source
            assert focus.typed.rstrip().endswith(stretch.text[:length].rstrip())
            assert focus.syntax is sample.row.inline


@pytest.mark.parametrize("by_rule", [False, True])
def test_the_features_work_in_it(sample, tmp_path, capsys, by_rule):
    rule = f'format = "{sample.row.name}"\n' * by_rule
    path = sample.project(tmp_path, ".page" if by_rule else sample.suffix, rule)
    with chdir(tmp_path):
        assert (main(["check", "--fail-on", "hint"]), capsys.readouterr().out) == (0, "")
        assert main(["match", HEAT, "--json"]) == 0
        assert json.loads(capsys.readouterr().out)[0]["target"] == CHAUFFEZ
        path.write_text(sample.target.replace("pendant 20", "pendant 30"), "utf-8")
        assert main(["check", "--json", "--fail-on", "hint"]) == 1
        assert [row["code"] for row in json.loads(capsys.readouterr().out)] == ["number"]


def test_a_match_is_offered_as_ghost_text(sample, tmp_path):
    path = sample.project(tmp_path, sample.suffix)
    with Project.find(tmp_path).open_store() as store:
        store.add("memory.tsv", sample.locator().pairs(sample.target))
    path.unlink()
    (link,) = [link for link in sample.links() if link.source.text == HEAT]
    session = Session(tmp_path, path)
    session.workspace.change(path, edited(sample.target, [Edit(link.target.span, "Chauffez ")]))
    ghost = session.workspace.suggest(path, link.target.span.start + len("Chauffez ")).result(120)
    session.workspace.close()
    assert ghost.text == CHAUFFEZ.removeprefix("Chauffez ")


def test_the_editors_plugins_know_the_table():
    generate = runpy.run_path(Path(__file__).parents[2] / "clients/generate.py")
    for path, text in generate["generated"]().items():
        assert path.read_text("utf-8") == text, "run clients/generate.py"
