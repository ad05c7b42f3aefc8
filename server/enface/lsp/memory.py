"""The concordance command."""

from typing import Any

from enface.lsp.session import Session


def concordance(session: Session, arguments: Any) -> None:
    pass
