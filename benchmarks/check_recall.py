"""How many faults the checks find when they are put into real translations.

    python benchmarks/check_recall.py FOLDER [--seed N] [--misses]

The documents are aligned again with their faults in them. No model is trained.
"""

import argparse
import random
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from check_projects import projects
from enface.align.focus import Link
from enface.assets.snapshot import Assets
from enface.features.checks.core.bitext import prose
from enface.features.checks.feature import Checks
from enface.project.project import Project
from enface.review.snapshot import Snapshot
from enface.spans import Span
from enface.text.edits import Edit, edited

# Model-written. The first are in the glossary, and the others are known only by their use.
GLOSSARY = {"component": "composant", "property": "propriété", "branch": "branche"}
TERMS = {"function": "fonction", "value": "valeur", "file": "fichier", "object": "objet"}
SYNONYMS = {
    **{"composant": "module", "propriété": "qualité", "branche": "ramification"},
    **{"fonction": "routine", "valeur": "grandeur", "fichier": "document", "objet": "article"},
}
SPACING = 12  # links from one fault to the next

Fault = Callable[[Link], Edit | None]


def rewrite(pattern: str, new: Callable[[str], str], in_prose: bool = False) -> Fault:
    """Of the first match that the source has too."""

    def fault(link: Link) -> Edit | None:
        old, text = (prose(s) if in_prose else s.text for s in (link.source, link.target))
        found = next((m for m in re.finditer(pattern, text) if m[0] in old), None)
        return Edit(Span(*found.span()), new(found[0])) if found else None

    return fault


def other_word(terms: dict[str, str]) -> Fault:
    def fault(link: Link) -> Edit | None:
        for source, target in terms.items():
            found = list(re.finditer(rf"\b{target}(?=s?\b)", prose(link.target)))
            if len(found) == 1 and re.search(rf"\b{source}s?\b", prose(link.source)):
                return Edit(Span(*found[0].span()), SYNONYMS[target])
        return None

    return fault


def sentence(new: Callable[[Link], str], least_words: int) -> Fault:
    def fault(link: Link) -> Edit | None:
        long = len(prose(link.source).split()) >= least_words
        whole = Span(0, len(link.target.text))
        return Edit(whole, new(link)) if long and link.kind in ("paragraph", "message") else None

    return fault


def half_done(link: Link) -> str:
    old, new = link.source.text.split(" "), link.target.text.split(" ")
    return " ".join(new[: len(new) // 2] + old[len(old) // 2 :])


_NUMBER = r"(?<![\w.,])\d+(?![\w.,]\d)"
_PRINTF = r"%[sd]"
FAULTS: dict[str, tuple[str, Fault]] = {
    "number changed": ("number", rewrite(_NUMBER, lambda n: str(int(n) + 3), in_prose=True)),
    "number dropped": ("number", rewrite(_NUMBER, lambda _: "", in_prose=True)),
    "placeholder dropped": ("placeholder", rewrite(_PRINTF, lambda _: "")),
    "placeholder of another type": ("placeholder", rewrite(_PRINTF, lambda _: "%f")),
    "last line break dropped": ("placeholder", rewrite(r"\n\Z", lambda _: "")),
    "link changed": ("markup", rewrite(r"(?<=\]\()[^()\s#]+", lambda address: address + "x")),
    "code changed": ("markup", rewrite(r"`\w+`", lambda code: code[:-1] + "e`")),
    "option misspelt": ("markup", rewrite(r"(?<![\w`-])--[a-z]{3,}\b", lambda old: old[:-1])),
    "closing tag dropped": ("markup", rewrite(r"</\w+>", lambda _: "")),
    "emphasis left open": ("markup", rewrite(r"(?<=\w)\*\*", lambda _: "")),
    "glossary term replaced": ("term", other_word(GLOSSARY)),
    "other term replaced": ("inconsistent", other_word(TERMS)),
    "sentence copied": ("untranslated", sentence(lambda link: link.source.text, 4)),
    "sentence half overwritten": ("untranslated", sentence(half_done, 10)),
    "sentence dropped": ("untranslated", sentence(lambda _: "", 4)),
}


def chosen_faults(
    snapshot: Snapshot, tried: Counter[str], rng: random.Random
) -> Iterator[tuple[int, str, Edit]]:
    """In each stretch of links, a fault of the kind that has been tried least."""
    for start in range(0, len(snapshot.links), SPACING):
        places = range(start, min(start + SPACING - 3, len(snapshot.links)))
        possible = [
            (index, name, edit)
            for index in places
            for name, (_, fault) in FAULTS.items()
            if snapshot.links[index].state == "translated"
            and (edit := fault(snapshot.links[index]))
        ]
        rng.shuffle(possible)
        if possible:
            index, name, edit = min(possible, key=lambda one: tried[one[1]])
            target = snapshot.links[index].target
            tried[name] += 1
            yield index, name, Edit(target.place(edit.span), target.encode(edit.text))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=20)
    parser.add_argument("--misses", action="store_true", help="print the faults not found")
    arguments = parser.parse_args()
    rng, tried, found = random.Random(arguments.seed), Counter[str](), Counter[str]()
    for root in projects(arguments.folder / "untrained").values():
        (root / "terms.tsv").write_text(
            "".join(f"{a}\t{b}\n" for a, b in GLOSSARY.items()), "utf-8"
        )
        project = Project.find(root)
        project = replace(project, config=replace(project.config, glossaries=("terms.tsv",)))
        assets = Assets.load(project)
        for path in project.targets():
            sound = Snapshot.read(assets, path)
            faults = list(chosen_faults(sound, tried, rng))
            text = edited(sound.text, [edit for *_, edit in faults])
            faulty = Snapshot(assets, path, text, sound.source)
            findings = list(Checks(project).findings(faulty))
            for index, name, edit in faults:
                start, end = (sound if sound.source else faulty).links[index].source.span
                hit = any(
                    one.code == FAULTS[name][0] and span.start < end and start < span.end
                    for one in findings
                    if (span := one.source_span)
                )
                found[name] += hit
                if arguments.misses and not hit:
                    old, new = edit.span.of(sound.text), edit.text
                    print(f"{name}: {sound.links[index].source.text!r}: {old[:30]!r} to {new!r}")
    for name in FAULTS:
        print(f"{name}: {found[name]} of {tried[name]} ({found[name] / max(tried[name], 1):.0%})")


if __name__ == "__main__":
    main()
