from editing import eventually
from trees import ENGLISH, FOLDERS, FRENCH, LANGUAGES, plant


def test_memories_are_read_again_though_the_editor_reports_nothing(tmp_path, start):
    settings = f'{LANGUAGES}memories = ["../tm/*.tsv"]\n{FOLDERS}[neural]\nmodel = "off"\n'
    session = start(plant(tmp_path / "project", {"enface.toml": settings, "source/a.md": ENGLISH}))
    assert "couvercle" not in session.hover("$0")
    plant(tmp_path, {"tm/a.TSV": f"{ENGLISH.strip()}\t{FRENCH}"})
    eventually(lambda: "couvercle" in session.hover("$0"))
    (tmp_path / "tm/a.TSV").unlink()
    eventually(lambda: "couvercle" not in session.hover("$0"))
