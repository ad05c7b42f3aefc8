from editing import eventually
from enface.project.project import Project
from trees import FOLDERS, LANGUAGES, fork, plant

OLD = "Rinse the filter under cold water every week."
NEW = "Rinse the filter under hot water every week."
TRANSLATION = "Chaque semaine, passez donc le tamis sous un filet d'eau froide."


def held(root):
    with Project.find(root).open_store(read_only=True) as store:
        return {unit[1:] for unit in store.units()}


def test_a_stale_translation_guides_the_new_one_and_is_no_unit_of_the_new_source(start, tmp_path):
    files = {"enface.toml": LANGUAGES + FOLDERS + '[neural]\nmodel = "off"\n'}
    root = fork(tmp_path, files | {"source/a.md": OLD + "\n", "target/a.md": TRANSLATION + "\n"})
    start(root).workspace.close()
    plant(root, {"source/a.md": NEW + "\n"})
    session = start(root)
    assert held(root) == {(OLD, TRANSLATION)}
    assert [finding.code for finding in session.findings(TRANSLATION + "\n")] == ["source-changed"]
    assert session.ghost("Chaque semaine, passez d").startswith("onc")
    revised = TRANSLATION.replace("froide", "chaude")
    session.save(revised + "\n")
    eventually(lambda: held(root) == {(NEW, revised)})
