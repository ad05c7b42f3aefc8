import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[1]
SHIPPED = {
    "server/enface": "enface",
    "models": "enface/_shipped/models",
    "clients/nvim": "enface/_shipped/clients/nvim",
}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The wheel, unpacked. It is built from the source distribution, which must be whole too."""
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run([sys.executable, "-m", "build", "-o", folder, CHECKOUT], check=True)
    with zipfile.ZipFile(next(folder.glob("enface-*-py3-none-any.whl"))) as wheel:
        wheel.extractall(folder / "site")
    return folder / "site"


def names(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder) for path in files if "__pycache__" not in path.parts}


@pytest.mark.parametrize("folder", SHIPPED)
def test_the_wheel_holds_every_file(site, folder):
    assert names(CHECKOUT / folder) - names(site / SHIPPED[folder]) == set()


def test_every_name_can_be_checked_out_on_windows_and_macos(site):
    paths = [path.as_posix() for path in names(site)]
    assert len({path.lower() for path in paths}) == len(paths)
    reserved = re.compile(r'(?i)[<>:"|?*]|(^|/)(aux|con|nul|prn|com\d|lpt\d)([./]|$)')
    assert list(filter(reserved.search, paths)) == []


def test_the_demo_runs_from_the_wheel_offline_and_with_no_terminal(site, tmp_path):
    places = ("HOME", "XDG_DATA_HOME", "HF_HUB_CACHE", "ENFACE_CACHE")
    homes = dict.fromkeys(places, str(tmp_path / "home"))
    demo = subprocess.run(
        [sys.executable, "-m", "enface", "demo", "--download"],
        cwd=tmp_path,
        env=os.environ | homes | {"PYTHONPATH": str(site), "HF_HUB_OFFLINE": "1"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    assert "goes on without the neural model" in demo.stderr
    assert int(re.search(r"(\d+)% of the keys saved", demo.stdout)[1]) > 60
    for answer in ("% match]", "12.5", "“les jeunes plantes”", "{+Every Sunday+}"):
        assert answer in demo.stdout.partition("of the keys saved")[2]
    plugin = Path(re.search(r"\[\[(.*)\]\]", demo.stdout)[1])
    assert plugin.is_relative_to(site)
    assert (plugin / "lua" / "enface" / "health.lua").is_file()
