"""Small projects on disk, for the tests of configuration, layouts and commands."""

import subprocess

ENGLISH = "Open the lid and check that the filter is dry.\n"
FRENCH = "Ouvrez le couvercle et vérifiez que le filtre est sec.\n"
GERMAN = "Öffnen Sie den Deckel und prüfen Sie, ob der Filter trocken ist.\n"
LANGUAGES = 'source-language = "en"\ntarget-languages = ["fr"]\n'
FOLDERS = '[[documents]]\nsource = "source/{path}"\ntarget = "target/{path}"\n'


def plant(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(text.encode())
    return root


def git(root, *arguments):
    identity = ("-c", "user.name=T", "-c", "user.email=t@example.org", "-c", "commit.gpgsign=false")
    subprocess.run(["git", "-C", root, *identity, *arguments], check=True, capture_output=True)


def fork(root, files):
    """A repository whose `upstream/main` holds these files."""
    plant(root, files)
    git(root, "init", "--initial-branch=main")
    git(root, "add", ".")
    git(root, "commit", "-m", "Source")
    git(root, "update-ref", "refs/remotes/upstream/main", "HEAD")
    return root
