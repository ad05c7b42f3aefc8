import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path


def test_the_demo_runs_from_the_wheel_offline_and_with_no_terminal(tmp_path):
    checkout, site = Path(__file__).parents[1], tmp_path / "site"
    subprocess.run([sys.executable, "-m", "build", "-w", "-o", tmp_path, checkout], check=True)
    with zipfile.ZipFile(next(tmp_path.glob("enface-*-py3-none-any.whl"))) as wheel:
        wheel.extractall(site)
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
    plugin = Path(re.search(r"\[\[(.*)\]\]", demo.stdout)[1])
    assert plugin.is_relative_to(site)
    assert (plugin / "lua" / "enface" / "health.lua").is_file()
