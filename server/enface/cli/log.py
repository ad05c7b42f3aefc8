"""`enface log`: what the keystroke logs hold."""

from enface.cli import log_effort, log_export, log_prune, log_replacements, log_report, log_series
from enface.cli.arguments import Commands


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "log",
        help="analyse keystroke logs, enface's own or Translog-II's",
        description="Analyses keystroke logs: enface's own, and the XML of Translog-II.",
        epilog="example: enface log replacements .enface/logs/*.msgpack",
    )
    jobs = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for job in (log_series, log_replacements, log_report, log_effort, log_export, log_prune):
        job.register(jobs)
