import json
import re

import garden
from enface.cli.main import main
from enface.evaluate import demo
from enface.evaluate.completion.typist import Effort, keystrokes
from trees import FOLDERS, LANGUAGES, plant


def test_the_typist_takes_wholes_and_first_words_and_counts_the_rest_as_noise():
    ghosts = {"": "Le chien", "Le": " chien", "Le ": "chat dort"}
    effort = Effort()
    strokes = list(keystrokes("Le chat dort.", lambda typed: ghosts.get(typed, "")))
    for stroke in strokes:
        effort.add(stroke)
    assert [stroke.added for stroke in strokes] == ["Le", " ", "chat dort", "."]
    assert (effort.saved, effort.noise) == (1 - 4 / 13, 6 / 13)


def test_eval_typing_finds_the_default_ahead_of_the_baseline(data, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(plant(tmp_path, {"enface.toml": LANGUAGES + FOLDERS}))
    main(["import", str(data / "corpora" / "tico19.en-fr.tsv.gz")])
    capsys.readouterr()
    assert main(["eval", "typing", "--limit", "20", "--json"]) == 0
    figures = json.loads(capsys.readouterr().out)
    assert figures["default"]["saved"] > figures["baseline"]["saved"] + 0.1 > 0.35


def test_eval_typing_types_the_pairs_of_a_file(tmp_path, monkeypatch, capsys):
    files = {"tm.tsv": garden.as_tsv(garden.MEMORY), "job.tsv": garden.as_tsv(garden.UNSEEN)}
    monkeypatch.chdir(plant(tmp_path, files | {"enface.toml": LANGUAGES + FOLDERS}))
    assert main(["eval", "typing"]) == 2
    assert "holds 0 units" in capsys.readouterr().err
    main(["import", "tm.tsv"])
    assert main(["eval", "typing", "--pairs", "job.tsv", "--limit", "5"]) == 0
    characters = sum(len(pair.target) for pair in garden.UNSEEN[:5])
    assert f"Over {characters} characters" in capsys.readouterr().out


def test_the_demo_saves_keys_and_keeps_the_users_work(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(demo, "user_data_path", lambda *_, **__: tmp_path)
    page = plant(tmp_path / "demo", {demo.PAGE: "# Ma récolte"}) / demo.PAGE
    assert main(["demo"]) == 0
    output = capsys.readouterr().out
    assert int(re.search(r"(\d+)% of the keys saved", output)[1]) > 60
    assert "⟦Sprout enregistre vos modifications automatiquement.⟧" in output.replace("⟦ ", "⟦")
    assert str(page) in output
    assert page.read_text("utf-8") == "# Ma récolte"
