from dataclasses import replace

import pytest

from drafts import Draft
from enface.assets.snapshot import Assets
from enface.cli.main import main
from enface.features.keylog.core.log_file import head_bytes, record_bytes
from enface.features.keylog.terms import study_logs
from enface.features.keylog.terms_file import log_terms_path, read_log_terms
from enface.features.table import review_of
from enface.project.project import Project
from enface.review.dismissals import Dismissals
from enface.review.snapshot import Snapshot
from trees import FOLDERS, LANGUAGES, plant

SETTINGS = f'{LANGUAGES}glossaries = ["terms.tsv"]\nkeylog.enabled = true\n{FOLDERS}'
FOLDER = {
    "Open the folder with a click.": "Ouvrez le dossier par un clic.",
    "Two folders may share a name.": "Deux dossiers peuvent partager un nom.",
    "Nobody can delete this folder today.": "Personne ne peut supprimer ce dossier aujourd'hui.",
}
DISK = {
    "The hard disk is full.": "Le disque fixe est plein.",
    "Never shake a hard disk.": "Ne secouez jamais un disque fixe.",
    "Copy 3 files to the hard disk now.": "Copiez 3 fichiers sur le disque fixe maintenant.",
}
DATABASE = {
    "The database is full.": "La banque de données est pleine.",
    "Never stop a database.": "N'arrêtez jamais une banque de données.",
    "Copy 3 files to the database now.": "Copiez 3 fichiers dans la banque de données maintenant.",
}
REQUEST = {
    "The pull request is ready.": "La demande est prête.",
    "Never close a pull request.": "Ne fermez jamais une demande.",
    "Add 3 files to the pull request now.": "Ajoutez 3 fichiers à la demande maintenant.",
}
OPEN = {
    "Cannot open folder 1 today.": "Impossible d'ouvrir le dossier 1 aujourd'hui.",
    "Open folder 2 with a click.": "Ouvrir le dossier 2 par un clic.",
    "You may open folder 3.": "Vous pouvez ouvrir le dossier 3.",
}


@pytest.fixture
def project(tmp_path):
    return Project.find(plant(tmp_path, {"enface.toml": SETTINGS}))


def draft_of(pairs):
    return Draft("\n\n".join(pairs.values()) + "\n", "\n\n".join(pairs) + "\n")


def everywhere(draft, old, new, times=3):
    for _ in range(times):
        draft.retype(old, new)
    return draft


def keep(project, draft, name="a.md", language="fr"):
    """Saves the draft's documents and its log."""
    plant(project.root, {f"source/{name}": draft.source, f"target/{name}": draft.text})
    log = replace(draft.log(language), document=f"target/{name}", began=0.0)
    folder = project.ensure_state() / "logs"
    folder.mkdir(exist_ok=True)
    path = folder / f"{len(list(folder.iterdir()))}.msgpack"
    path.write_bytes(head_bytes(log) + b"".join(map(record_bytes, log.events)))
    return path


def offers(project, *drafts):
    for draft in drafts:
        keep(project, draft)
    study_logs(project)
    return [offer[:2] for offer in read_log_terms(project).offers]


def findings(project, name="a.md"):
    snapshot = Snapshot.read(Assets.load(project), project.root / "target" / name)
    return [
        one for one in review_of(project, pytest.fail).findings(snapshot) if one.code == "new-term"
    ]


@pytest.mark.parametrize(
    ("pairs", "old", "new", "entry"),
    [
        (FOLDER, "dossier", "répertoire", ("folder", "répertoire")),
        (OPEN, "dossier", "répertoire", ("folder", "répertoire")),
        (DISK, "fixe", "dur", ("hard disk", "disque dur")),
        (DATABASE, "banque", "base", ("database", "base de données")),
        (REQUEST, "demande", "proposition", ("pull request", "proposition")),
        (REQUEST, "demande", "requête de tirage", ("pull request", "requête de tirage")),
    ],
)
def test_the_third_replacement_makes_an_entry(project, pairs, old, new, entry):
    draft = everywhere(draft_of(pairs), old, new, times=2)
    assert offers(project, draft) == []
    assert offers(project, Draft(draft.text, draft.source).retype(old, new)) == [entry]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("disque fixe", "disques fixes"),
        ("disque fixe", "fixe disque"),
        ("disque fixe", "même disque fixe"),
        ("disqeu fixe", "disque fixe"),
    ],
)
def test_a_form_an_order_or_a_slip_makes_none(project, old, new):
    draft = draft_of({source: text.replace("disque fixe", old) for source, text in DISK.items()})
    for place in reversed([n for n in range(len(draft.text)) if draft.text.startswith(old, n)]):
        draft.change(place, len(old), "").type(f"{new}~")
    assert draft.text.count(new) == 3
    assert offers(project, draft) == []


def test_a_choice_that_is_taken_back_does_not_count(project):
    draft = everywhere(draft_of(FOLDER), "dossier", "répertoire")
    assert offers(project, draft)
    assert offers(project, Draft(draft.text, draft.source).retype("répertoire", "dossier")) == []


def test_wavering_in_one_sentence_counts_once(project):
    draft = draft_of(FOLDER)
    for _ in range(3):
        draft.retype("dossier", "répertoire").retype("répertoire", "dossier")
    assert offers(project, draft.retype("dossier", "répertoire")) == []


def test_a_wording_without_one_source_term_makes_none(project):
    nouns = iter(["binder", "folders", "directory"])
    pairs = {
        s.replace("folders", "folder").replace("folder", next(nouns)): t for s, t in FOLDER.items()
    }
    assert offers(project, everywhere(draft_of(pairs), "dossier", "répertoire")) == []


def test_the_choices_outlast_a_formatter(project):
    draft = everywhere(draft_of(FOLDER), "dossier", "répertoire")
    draft.change(0, len(draft.text), draft.text.replace(" ", "\n", 1) + "\n", "reload")
    assert offers(project, draft) == [("folder", "répertoire")]


def test_a_catalogue_holds_its_own_source(project):
    text = "".join(f'msgid "{old}"\nmsgstr "{new}"\n\n' for old, new in FOLDER.items())
    keep(project, everywhere(Draft(text), "dossier", "répertoire"), "a.po")
    assert offers(project) == [("folder", "répertoire")]
    assert len(findings(project, "a.po")) == 1


def test_one_dismissal_holds_for_every_document(project):
    for name, pair in zip("abc", FOLDER.items(), strict=True):
        keep(project, draft_of(dict([pair])).retype("dossier", "répertoire"), f"{name}.md")
    study_logs(project)
    (finding,) = findings(project)
    assert finding.span.of((project.root / "target/a.md").read_text("utf-8")) == "répertoire"
    assert finding.source_span.of(next(iter(FOLDER))) == "folder"
    assert findings(project, "b.md")
    Dismissals(project, project.root / "target/a.md").add(finding)
    assert findings(project) == findings(project, "b.md") == []


def test_the_glossary_has_the_last_word(project):
    assert offers(project, everywhere(draft_of(FOLDER), "dossier", "répertoire"))
    plant(project.root, {"terms.tsv": "folder\tclasseur\n"})
    assert findings(project) == []


def test_foreign_and_damaged_files_are_passed_over(project):
    draft = everywhere(draft_of(FOLDER), "dossier", "répertoire")
    keep(project, draft, language="de")
    keep(project, draft).write_bytes(b"<tmx/>")
    assert offers(project) == []
    path = keep(project, draft)
    path.write_bytes(path.read_bytes() + b"\x95")
    cache = log_terms_path(project)
    cache.write_bytes(cache.read_bytes()[:-1] + b"?")
    assert offers(project) == [("folder", "répertoire")]


def test_pruning_leaves_nothing_of_a_log(project, monkeypatch):
    assert offers(project, everywhere(draft_of(FOLDER), "dossier", "répertoire"))
    monkeypatch.chdir(project.root)
    assert main(["log", "prune", "--older-than", "0"]) == 0
    files = [path for path in project.state.rglob("*") if path.is_file()]
    assert not any(b"dossier" in file.read_bytes() for file in files)
