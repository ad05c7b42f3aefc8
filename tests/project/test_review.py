from dataclasses import replace

import pytest

from enface.assets.snapshot import Assets
from enface.errors import EnfaceError
from enface.features import table
from enface.project.project import Project
from enface.review.dismissals import Dismissals
from enface.review.findings import Review
from enface.review.inspector import Inspector
from enface.review.snapshot import Snapshot
from enface.spans import Span
from enface.text.edits import Action, Finding
from trees import FOLDERS, LANGUAGES, fork, git, plant

SOURCE = "Bake it for 20 minutes.\n\nLet it rest for 5 hours.\n"
TARGET = "Cuisez-le pendant 30 minutes.\n\nLaissez-le reposer 6 heures.\n"


@pytest.fixture
def root(tmp_path):
    files = {"enface.toml": LANGUAGES + FOLDERS, "source/a.md": SOURCE, "target/a.md": TARGET}
    return plant(tmp_path, files)


def reviewed(root, complain=pytest.fail):
    project = Project.find(root)
    snapshot = Snapshot.read(Assets.load(project), root / "target/a.md")
    return table.review_of(project, complain).findings(snapshot)


def dismissals(root):
    return Dismissals(Project.find(root), root / "target/a.md")


@pytest.fixture
def inspecting(monkeypatch):
    """Makes the review of inspectors that each find one thing, or fail."""

    def inspector(outcome):
        class Fixed(Inspector):
            def findings(self, snapshot):
                if isinstance(outcome, Exception):
                    raise outcome
                return [outcome]

        return Fixed

    def use(*outcomes):
        def review_of(project, complain):
            return Review(project, [inspector(one)(project) for one in outcomes], complain)

        monkeypatch.setattr(table, "review_of", review_of)

    return use


def found(code, span, source_span=None):
    return Finding(code, "warning", Span(*span), "", source_span and Span(*source_span), (), code)


def test_a_dismissal_holds_until_its_text_changes(root):
    first, second = reviewed(root)
    dismissals(root).add(first)
    assert [finding.subject for finding in reviewed(root)] == [second.subject]
    plant(root, {"target/a.md": "\r\n\r\n" + TARGET.replace("pendant ", "pendant\r\n")})
    assert [finding.subject for finding in reviewed(root)] == [second.subject]
    plant(root, {"target/a.md": TARGET.replace("30", "40")})
    assert len(reviewed(root)) == 2


def test_two_people_s_dismissals_merge(root):
    first, second = reviewed(root)
    fork(root, {})
    for branch, findings in (("one", [first]), ("two", [first, second])):
        git(root, "checkout", "-b", branch, "main")
        for finding in findings:
            dismissals(root).add(finding)
        git(root, "add", ".")
        git(root, "commit", "-m", branch)
    git(root, "checkout", "one")
    git(root, "merge", "two")
    assert len(dismissals(root).files()) == 2
    assert [finding for finding in reviewed(root) if finding.code == "number"] == []


@pytest.mark.parametrize(("content", "cause"), [('{"version": 2}', "newer"), ("<<<<", "damaged")])
def test_a_dismissal_that_cannot_be_read_is_reported_and_left_alone(root, content, cause):
    first, _ = reviewed(root)
    dismissals(root).add(first)
    (file,) = dismissals(root).files()
    file.write_text(content)
    complaints = []
    assert len(reviewed(root, complaints.append)) == 2
    assert cause in complaints[0] and file.name in complaints[0]
    with pytest.raises(EnfaceError, match=cause):
        dismissals(root).add(first)
    assert file.read_text() == content


def test_no_dismissal_is_written_through_a_link(root, tmp_path_factory):
    (root / ".enface").mkdir()
    (root / ".enface" / "records").symlink_to(tmp_path_factory.mktemp("outside"))
    with pytest.raises(EnfaceError, match="symbolic link"):
        dismissals(root).add(found("number", (0, 1)))


def test_one_inspector_s_failure_hides_nothing_else(root, inspecting):
    inspecting(EnfaceError("git is missing"), found("number", (0, 1)))
    complaints = []
    assert [finding.code for finding in reviewed(root, complaints.append)] == ["number"]
    assert complaints == ["git is missing"]


@pytest.mark.parametrize(
    ("stale", "other", "shown"),
    [
        (found("source-changed", (0, 9), (0, 9)), found("number", (2, 4), (3, 5)), False),
        (found("source-changed", (0, 9), (0, 9)), found("number", (9, 12), (9, 12)), True),
        (found("source-added", (9, 9), (9, 20)), found("untranslated", (9, 9), (9, 20)), False),
        (found("source-added", (0, 9), (9, 20)), found("number", (2, 4), (3, 5)), True),
        (found("source-removed", (0, 9), (0, 9)), found("number", (2, 4), (12, 14)), False),
        (found("source-removed", (0, 9), (0, 9)), found("number", (12, 14), (2, 4)), True),
    ],
)
def test_nothing_is_piled_on_a_stale_sentence(root, inspecting, stale, other, shown):
    inspecting(stale, other)
    assert (other in reviewed(root)) == shown
    dismissals(root).add(stale)
    assert reviewed(root) == [other]


def test_a_retouch_of_the_source_hides_no_fault(root, inspecting):
    retouch = replace(found("source-changed", (0, 9), (0, 9)), severity="information")
    inspecting(retouch, fault := found("number", (2, 4), (3, 5)))
    assert reviewed(root) == [retouch, fault]


def test_a_fragment_does_not_double_what_is_untranslated(root, inspecting):
    left, fix = found("untranslated", (0, 20)), Action("Translate")
    inspecting(left, replace(found("fragment", (5, 9)), fixes=[fix]), found("fragment", (25, 29)))
    assert [(f.code, list(f.fixes)) for f in reviewed(root)] == [
        ("untranslated", [fix]),
        ("fragment", []),
    ]
    dismissals(root).add(left)
    assert [finding.span for finding in reviewed(root)] == [(25, 29)]
