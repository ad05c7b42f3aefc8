"""Runs the command line as `python -m enface`."""

from enface.cli.main import main

raise SystemExit(main())
