"""Runs the command line as `python -m enface`."""

import sys
from pathlib import Path

# As -P does: the current folder may be a stranger's project, with modules of its own.
if not sys.flags.safe_path and Path(sys.path[0]) == Path.cwd():
    del sys.path[0]

from enface.cli.main import main

raise SystemExit(main())
