"""A page with its translation, and a project around it, for the tests of revision."""

from contextlib import chdir

from enface.align.focus import no_translations
from enface.assets.snapshot import Assets
from enface.cli.main import main
from enface.features.revision.core.bitext import Bitext, Setting
from enface.features.revision.core.revision import Revision
from enface.features.revision.staleness import Staleness
from enface.formats.table import prose_format_of
from enface.project.project import Project
from enface.review.snapshot import Snapshot
from trees import FOLDERS, LANGUAGES, git, plant

CONFIGURATION = f'{LANGUAGES}{FOLDERS}[neural]\nmodel = "off"\n'

FILL, REMPLIR = (
    "Fill the kettle with cold water from the tap.",
    "Remplissez la bouilloire avec l'eau froide du robinet.",
)
LID, COUVERCLE = (
    "Close the lid firmly before you press the button.",
    "Fermez bien le couvercle avant d'appuyer sur le bouton.",
)
LAMP, VOYANT = (
    "A red lamp shows that the water is heating.",
    "Un voyant rouge indique que l'eau chauffe.",
)
SCALE, TARTRE = (
    "Remove the scale every 3 months with vinegar, as [the guide](scale.md) explains.",
    "Retirez le tartre tous les 3 mois avec du vinaigre, comme l'explique [le guide](scale.md).",
)
CORD, CORDON = "Never put the cord in water.", "Ne plongez jamais le cordon dans l'eau."
STORE, RANGER = (
    "Children must not play with this appliance or clean it without an adult beside them.",
    "Les enfants ne doivent ni jouer avec cet appareil ni le nettoyer "
    "sans un adulte à leurs côtés.",
)
NOTE = "_Note du traducteur : en Suisse, la prise diffère et un adaptateur est fourni (SN 441011)._"

SOURCE = f"# The kettle\n\n{FILL} {LID} {LAMP}\n\n## Care\n\n{SCALE}\n\n{CORD}\n"
TARGET = (
    f"# La bouilloire\n\n{REMPLIR} {COUVERCLE} {VOYANT}\n\n## Entretien\n\n{TARTRE}\n\n{CORDON}\n"
)
BLUE = SOURCE.replace("red lamp", "blue lamp")


def revised(old, translation, new, suffix=".md", language="fr"):
    setting = Setting(prose_format_of(f"a{suffix}"), "en", language, no_translations)
    return Revision(Bitext(setting, new, translation), Bitext(setting, old, translation).pairing)


class Tree:
    """`source/a.md` and `target/a.md`, on disk."""

    def __init__(self, root, source=SOURCE, target=TARGET, name="target/a.md"):
        self.root, self.name = root, name
        plant(root, {"enface.toml": CONFIGURATION})
        self.write(source, target)

    @property
    def text(self):
        return (self.root / self.name).read_bytes().decode()

    def write(self, source=None, target=None):
        files = {"source/a.md": source, self.name: target}
        plant(self.root, {name: text for name, text in files.items() if text is not None})
        return self

    def commit(self, source=None, target=None):
        if not (self.root / ".git").exists():
            git(self.root, "init", "--initial-branch=main")
        self.write(source, target)
        git(self.root, "add", "-A")
        git(self.root, "commit", "--allow-empty", "-m", "Change")
        return self

    def run(self, *arguments):
        with chdir(self.root):
            return main(arguments)

    def findings(self):
        project = Project.find(self.root)
        snapshot = Snapshot.read(Assets.load(project), self.root / self.name)
        return list(Staleness(project).findings(snapshot))

    def stale(self):
        """The code of each finding, and the text that it is at."""
        return [(finding.code, finding.span.of(self.text)) for finding in self.findings()]

    def files(self):
        found = (path for path in self.root.rglob("*") if ".git" not in path.parts)
        return {path: path.read_bytes() for path in found if path.is_file()}
