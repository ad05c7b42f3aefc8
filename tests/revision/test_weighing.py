"""Which changes of a source are warnings, and what their findings say."""

import pytest

import kettle as k
from enface.features.checks.core.rules import NAMES
from enface.features.revision.core import weighing
from enface.features.revision.core.draft import write_draft
from enface.features.revision.core.wording import message
from enface.project.project import Project
from enface.review.dismissals import Dismissals
from kettle import Tree

OURS = "Écrivez-nous dès que la vanne fuit."


def page(sentence, title="# Care"):
    return f"{title}\n\n{sentence}\n\n{k.CORD}\n"


def revised(old, new, ours=OURS):
    translation = f"# Entretien\n\n{ours}\n\n{k.CORDON}\n"
    revision = k.revised(page(old), translation, page(new))
    changes = [stale.change for stale in revision.stale()]
    return changes, write_draft(revision, whole=False).text != translation


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Send an e-mail when the valve leaks.", "Send an email when the valve leaks."),
        ("Call the hook when the valve leaks.", "Call the Hook when the valve leaks."),
        ("If the valve leaks, write to us.", "If the valve leaks write to us!"),
        ("Write to us if the valve leaks.", "Write to us<!-- ignore --> if the valve leaks."),
        ("Write to us if the valve leaks.", "Write to **us** if the `valve` leaks."),
        ("Write if the valve changes colour.", "Write if the valve changes color."),
        ("Write if you recieve a bad valve.", "Write if you receive a bad valve."),
        ("Write if it does not close well.", "Write if it doesn't close well."),
        ("Tell us this valve leak badly.", "Tell us that this valve leaks badly."),
        ("Write to [us](https://example.org).", "Write to [us](https://example.org/)."),
        ("Write to [us](https://example.org).", "Write to [us][home]."),
        ("Write to [us](http://example.org/a).", "Write to [us](https://example.org/a.html)."),
        ("Write if it leaks, e.g. at night.", "Write if it leaks, for example at night."),
        ("Write if `drain` leaks.", "Write if `drain()` leaks."),
        ("Press <b>Send</b> if it leaks.", "Press <kbd>Send</kbd> if it leaks."),
    ],
)
def test_a_retouch_is_a_note_and_gets_no_mark(old, new):
    changes, is_edited = revised(old, new)
    assert [change.is_note for change in changes] == [True]
    assert not is_edited


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("if the valve leaks", "if the valve never leaks"),
        ("if you can close it", "if you can't close it"),
        ("if you may close it", "if you must close it"),
        ("if it is hot and wet", "if it is hot or wet"),
        ("if the lamp is on", "if the lamp is off"),
        ("if the leak is typical", "if the leak is atypical"),
        ("if the cap leaks", "if the tap leaks"),
        ("about the valve soon", "about the valves soon"),
        ("if oil gets into water", "if water gets into oil"),
        ("if it shows 5 degrees", "if it shows -5 degrees"),
        ("if it shows 1.5 bars", "if it shows 15 bars"),
        ("if `open_all` fails", "if `openAll` fails"),
        ("if the valve is shut", "if the valve was shut"),
    ],
)
def test_a_change_of_meaning_is_a_warning_however_small(old, new):
    changes, is_edited = revised(f"Write to us {old}.", f"Write to us {new}.")
    assert [change.is_note for change in changes] == [False]
    assert is_edited


def test_an_underlined_heading_is_the_same_heading():
    new = k.SOURCE.replace("# The kettle", "The kettle\n===").replace("## Care", "Care\n---")
    revision = k.revised(k.SOURCE, k.TARGET, new)
    assert list(revision.stale()) == []
    assert write_draft(revision, whole=False).text == k.TARGET


def test_a_heading_that_is_underlined_at_another_level_is_followed_whole():
    revision = k.revised(k.SOURCE, k.TARGET, k.SOURCE.replace("## Care", "Care\n==="))
    text = write_draft(revision, whole=False).text
    assert text == k.TARGET.replace("## Entretien", "Entretien\n===")


@pytest.mark.parametrize(("old", "new"), [("`drain`", "`flush`"), ("12", "15"), ("Paris", "Lyon")])
def test_a_change_that_the_translation_has_is_not_stale(old, new):
    sentence = "Write to us about {} if it leaks."
    ours = f"Écrivez-nous pour {new} en cas de fuite."
    assert revised(sentence.format(old), sentence.format(new), ours) == ([], False)


def test_a_message_leads_with_the_changed_words():
    link = f"[The whole guide to your kettle](https://example.org/{'long/' * 30})"
    text = message("source-changed", f"{link} names a red lamp.", f"{link} names a blue lamp.")
    assert "[-red-]{+blue+}" in text[:70]


def test_a_retouch_is_information_with_a_rule_and_a_pattern(tmp_path):
    tree = Tree(tmp_path).commit().commit(k.SOURCE.replace("the lid", "the Lid"))
    (finding,) = tree.findings()
    assert (finding.severity, finding.rule) == ("information", "source-retouch")
    assert finding.subject == finding.pattern == "“lid” became “Lid”"


def test_update_leaves_out_a_change_that_was_dismissed_for_the_project(tmp_path):
    tree = Tree(tmp_path).commit().commit(k.BLUE)
    Dismissals(Project.find(tmp_path), None).add(tree.findings()[0])
    assert tree.run("update") == 0
    assert tree.text == k.TARGET


def test_a_rewording_that_translators_passed_over_twice_is_a_note_but_a_number_is_not(tmp_path):
    source, target = k.BLUE.replace("3", "6"), k.TARGET
    tree = Tree(tmp_path).commit().commit(source)
    for severities, theirs, ours in (
        (["warning", "warning"], k.STORE, k.RANGER),
        (["information", "warning"], "## Thanks", "## Merci"),
    ):
        source, target = f"{source}\n{theirs}\n", f"{target}\n{ours}\n"
        assert [one.severity for one in tree.commit(source, target).findings()] == severities


@pytest.mark.parametrize(("revised", "severity"), [(4, "warning"), (5, "information")])
def test_a_rewording_is_a_note_once_much_of_the_page_was_revised(tmp_path, revised, severity):
    def steps(text, numbers):
        return "".join(f"\n{text.format(number + 20)}\n" for number in numbers)

    theirs, ours = steps("Wait {} seconds.", range(5)), "Attendez {} secondes."
    tree = Tree(tmp_path, k.SOURCE + theirs, k.TARGET + steps(ours, range(5))).commit()
    tree.commit(k.BLUE + theirs)
    polished = steps("Patientez {} secondes.", range(revised)) + steps(ours, range(revised, 5))
    assert [one.severity for one in tree.commit(None, k.TARGET + polished).findings()] == [severity]


@pytest.mark.parametrize(
    ("code", "source"),
    [
        ("source-changed", k.BLUE),
        ("source-added", f"{k.SOURCE}\n{k.STORE}\n"),
        ("source-removed", k.SOURCE.replace(k.CORD, "")),
    ],
)
@pytest.mark.parametrize("off", ["{}", "source-meaning", "number"])
def test_update_leaves_alone_what_is_switched_off(tmp_path, code, source, off):
    tree = Tree(tmp_path).commit().commit(source)
    assert [one.code for one in tree.findings()] == [code]
    settings = f'{k.CONFIGURATION}[checks]\noff = ["{off.format(code)}"]\n'
    (tmp_path / "enface.toml").write_text(settings)
    assert tree.run("update") == 0
    assert (tree.text == k.TARGET) == (off != "number")
    assert off == "number" or [one.code for one in tree.findings()] == [code]


def test_every_rule_can_be_switched_off():
    rules = {one for one in map(str, vars(weighing).values()) if one.startswith("source-")}
    assert len(rules) == 5
    assert rules <= NAMES
