"""Findings, as the protocol writes them."""

from collections.abc import Sequence

from lsprotocol import types

from enface.lsp.documents import Document
from enface.review.snapshot import Snapshot
from enface.text.edits import Finding
from enface.text.positions import Encoding

SOURCE_NAME = "enface"

_SEVERITIES = {severity.name.lower(): severity for severity in types.DiagnosticSeverity}


def diagnostic(document: Document, finding: Finding) -> types.Diagnostic:
    place, severity = document.range(*finding.span), _SEVERITIES[finding.severity]
    return types.Diagnostic(place, finding.message, severity, finding.code, source=SOURCE_NAME)


def diagnostics(
    uri: str, snapshot: Snapshot, findings: Sequence[Finding], encoding: Encoding
) -> list[types.Diagnostic]:
    if not findings:
        return []
    holder = target = Document(uri, snapshot.path, snapshot.text, encoding)
    if source := snapshot.source:
        holder = Document(source.path.as_uri(), source.path, source.text, encoding)
    written = [diagnostic(target, finding) for finding in findings]
    for one, finding in zip(written, findings, strict=True):
        other, span = holder, finding.source_span
        if finding.elsewhere:
            path, text, span = finding.elsewhere
            other = Document(path.as_uri(), path, text, encoding)
        if span:
            place = types.Location(other.uri, other.range(*span))
            one.related_information = [types.DiagnosticRelatedInformation(place, "In the source")]
    return written
