"""`term`: a glossary term that is not translated as the glossary says."""

from collections.abc import Iterator

from enface.features.checks.core.bitext import Bitext, finding, prose, quoted, replacement
from enface.languages.language import get_language
from enface.spans import Span
from enface.text.edits import Finding
from enface.text.terms import Term


def check(bitext: Bitext) -> Iterator[Finding]:
    if not (glossary := bitext.glossary):
        return
    links = bitext.links
    for index, link in enumerate(links):
        if link.state != "translated":
            continue
        bitext.check_cancelled()
        target = prose(link.target)
        sightings = {s.terms: s.span for s in reversed(glossary.in_source(prose(link.source)))}
        for terms, span in reversed(sightings.items()):
            if any(glossary.in_target(term, target) for term in terms):
                continue
            # A neighbour's term counts only if its own source does not account for it.
            moved = (
                any(glossary.in_target(term, prose(links[n].target)) for term in terms)
                and all(s.terms != terms for s in glossary.in_source(prose(links[n].source)))
                for n in bitext.around(index)
            )
            if any(moved):
                continue
            wanted = " or ".join(quoted(term.target) for term in terms)
            message = f"The glossary translates {quoted(terms[0].source)} as {wanted}."
            message += f" {terms[0].note}" if terms[0].note else ""
            left = next((s.span for s in glossary.in_source(target) if s.terms == terms), None)
            if left and not left.of(bitext.kept.without_listed(target)).strip():
                continue
            pattern = f"{quoted(terms[0].source)} is not translated as {wanted}"
            fixes = [
                replacement(f"Change to {right}", link.target, left, right)
                for term in terms
                if left and (right := _in_place_of(left, target, term, bitext))
            ]
            yield finding(
                "glossary",
                "warning",
                link,
                message,
                source=span,
                target=left,
                fixes=fixes,
                pattern=pattern,
            )


def _in_place_of(span: Span, text: str, term: Term, bitext: Bitext) -> str | None:
    """None where the source term stands inflected, since its translation would have to be too."""
    written = span.of(text)
    source, target = map(get_language, (bitext.source_language, bitext.target_language))
    if source.casing.lower(written) != source.casing.lower(term.source):
        return None
    opens = written[0].isupper() and term.source[0].islower()
    return target.casing.capitalized(term.target) if opens else term.target
