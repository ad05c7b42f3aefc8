"""The PO merge beside `msgmerge --previous`, on two releases of Git's French catalogue.

`closeness` is one less the edit distance, as a share, from a proposal to the real translation.
"""

import json
import random
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import fmean

from rapidfuzz.distance import Levenshtein

from corpora import data_folder, read_corpus
from enface.features.revision.core.mending import merged
from enface.formats.format import Merged
from enface.formats.po_messages import Key, Message, Style, read_catalogue
from enface.formats.po_units import PO

HELD_OUT = 300


def merge(old: str, template: str) -> Merged:
    assert PO.template
    return merged(PO.template, (old, template), ("en", "fr"), ("the catalogue", "the template"))


def live(text: str) -> dict[Key, Message]:
    messages = read_catalogue(text, "catalogue").messages
    return {message.key: message for message in messages if not message.obsolete}


def template_of(text: str) -> str:
    entries = []
    for message in live(text).values():
        lines = [line for kind in ("extracted", "flags") for line in message.comments.get(kind, ())]
        for keyword, field in message.fields.items():
            blank = keyword.startswith("msgstr") and message.source
            lines += [f'{keyword} ""'] if blank else field.lines
        entries.append("\n".join(lines) + "\n")
    return "\n".join(entries)


def msgmerge(old: str, template: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, "old.po"), Path(folder, "new.pot")]
        for path, text in zip(paths, (old, template), strict=True):
            path.write_bytes(text.encode())
        command = ["msgmerge", "--quiet", "--previous", *map(str, paths)]
        return subprocess.run(command, capture_output=True, check=True).stdout.decode()


def compare(case: str, old: str, later: str) -> None:
    template, truth = template_of(later), live(later)
    results = {
        "enface": live(merge(old, template).text),
        "msgmerge": live(msgmerge(old, template)),
    }
    kept, closeness = {}, {}
    for name, messages in results.items():
        texts = {
            k: m.translations[0].value for k, m in messages.items() if k[1] and m.is_translated
        }
        kept[name] = {(k, text) for k, text in texts.items() if "fuzzy" not in messages[k].flags}
        closeness[name] = {
            key: Levenshtein.normalized_similarity(text, truth[key].translations[0].value)
            for key, text in texts.items()
            if "fuzzy" in messages[key].flags and truth[key].is_translated
        }
    both = closeness["enface"].keys() & closeness["msgmerge"].keys()
    for name, scores in closeness.items():
        figures = {
            "kept": len(kept[name]),
            "kept only by the other": len(set.union(*kept.values()) - kept[name]),
            "proposals": len(scores),
            "closeness": round(fmean(scores.values()), 3),
            "where both propose": round(fmean(scores[key] for key in both), 3),
            "exact": sum(score == 1 for score in scores.values()),
        }
        print(json.dumps({"case": case, "tool": name, **figures}), flush=True)


def measure_speed() -> None:
    pairs = list({p.source: p for p in read_corpus("tatoeba.en-fr")[::4]}.values())[:20_000]
    style = Style("\n", 79)

    def catalogue(changed: int, translated: bool) -> str:
        return "\n\n".join(
            "\n".join(
                style.field("msgid", source + " Really." * (n < changed))
                + style.field("msgstr", target * translated)
            )
            for n, (source, target) in enumerate(pairs)
        )

    for changed in (1000, len(pairs)):
        old, template, began = catalogue(0, True), catalogue(changed, False), time.process_time()
        merge(old, template)
        seconds = round(time.process_time() - began, 1)
        print(json.dumps({"entries": len(pairs), "reworded": changed, "cpu_s": seconds}))


def main() -> None:
    folder = data_folder() / "po-releases"
    old, later = ((folder / f"git-v2.4{n}.0" / "fr.po").read_text("utf-8") for n in (2, 3))
    if shutil.which("msgmerge"):
        compare("2.42 to 2.43", old, later)
        messages = list(live(old).values())
        gone = set(random.Random(0).sample(range(1, len(messages)), HELD_OUT))
        fewer = "\n".join("".join(m.raw) for n, m in enumerate(messages) if n not in gone)
        compare(f"{HELD_OUT} messages of 2.42 left out", fewer, old)
    else:
        print("Skipped the comparison: msgmerge is not installed.")
    measure_speed()


if __name__ == "__main__":
    main()
