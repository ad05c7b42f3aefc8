"""The report as one HTML file that asks for nothing else."""

import base64
import hashlib
from collections.abc import Sequence
from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from enface.features.keylog.core.alternation import IDLE_MS
from enface.features.keylog.core.effort import effort
from enface.features.keylog.core.events import (
    Accepted,
    Change,
    Cursor,
    Event,
    Ignored,
    Shown,
    Suggesting,
)
from enface.features.keylog.core.report.account import Account
from enface.features.keylog.core.report.comparison import comparisons

_SCRIPTS = ("tape.js", "chart.js", "player.js")


def page_of(accounts: Sequence[Account], least_pause: int) -> bytes:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(clock=_clock, number="{:,.0f}".format, hash=_hash)
    environment.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}
    logs = [account.log for account in accounts]
    helped = any(isinstance(event, Shown | Suggesting) for log in logs for event in log.events)
    html = environment.from_string(_asset("page.html")).render(
        accounts=accounts,
        comparisons=comparisons(accounts),
        # Translog has no suggestions, and its translators are other people.
        effort=effort(log for log in logs if log.document) if helped else None,
        least_pause=least_pause,
        data={"breakAfter": IDLE_MS, "logs": [_replay(account) for account in accounts]},
        style=_asset("page.css"),
        script="".join(map(_asset, _SCRIPTS)),
    )
    return html.encode(errors="replace")


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _hash(inline: str) -> str:
    """By which the page's content security policy knows its own script and style."""
    return "sha256-" + base64.b64encode(hashlib.sha256(inline.encode()).digest()).decode()


def _clock(milliseconds: int) -> str:
    minutes, seconds = divmod(milliseconds // 1000, 60)
    hours, minutes = divmod(minutes, 60)
    return f"{hours}:{minutes:02}:{seconds:02}" if hours else f"{minutes}:{seconds:02}"


def _replay(account: Account) -> dict[str, object]:
    return {
        "source": account.log.source_text,
        "start": account.log.start_text,
        "language": account.analysis.language,
        "events": [_step(event) for event in account.log.events],
        "passages": [(p.source_span, p.changes) for p in account.passages if p.changes],
        "bursts": [(b.start, b.end, b.pause, b.inserted, b.deleted) for b in account.bursts],
        "replacements": [found._asdict() for found in account.analysis.replacements],
    }


def _step(event: Event) -> tuple[int | str, ...]:
    match event:
        case Change():
            removed = len(event.removed)
            return event.time, "change", event.start, removed, event.inserted, event.cause
        case Cursor():
            return event.time, "cursor", event.dot, event.mark
        case Shown():
            return event.time, "shown", event.start, event.text
        case Accepted() | Ignored():
            return event.time, "gone"
    return (event.time,)
