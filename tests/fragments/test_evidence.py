import json

from enface.features.fragments.core.gap import Gap, GapInContext
from enface.features.fragments.models import RANKER_FILE, load_translator


def test_a_phrase_of_the_memory_has_the_features_that_the_ranker_was_fitted_to(statistics):
    """Its first columns are computed on a path that an empty memory never takes."""
    candidates = load_translator(statistics, "en", "fr").candidates
    setting = GapInContext(Gap("Il achète le ", "bed", "."), statistics)
    found = [one for one in candidates.of(setting, {}) if one.keys == ("lit",)]
    columns = candidates.evidence.columns(setting, found)
    names = " ".join(columns).split()
    assert candidates.evidence.describe(setting, found)[0, names.index("seen")] == 1
    assert names == json.loads(RANKER_FILE.read_bytes())["signature"]["features"]
