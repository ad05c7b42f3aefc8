"""The schema of enface.toml must say what the reader of that file does."""

import copy
import json
from pathlib import Path

import pytest
from jsonschema import Draft7Validator

from enface.errors import EnfaceError
from enface.project.config import _KEYS, parse_config

SCHEMA = json.loads((Path(__file__).parents[2] / "clients/vscode/enface.schema.json").read_bytes())
TABLES = {"": SCHEMA} | {
    name: table
    for name, schema in SCHEMA["properties"].items()
    if "properties" in (table := schema.get("items", schema))
}
KEYS = [(name, key) for name, table in TABLES.items() for key in table["properties"]]
LEAST = {"source-language": "en", "target-languages": ["fr"], "documents": [{"target": "a.md"}]}
# "de" is a language, a path, a git ref and a model. None stands for no value at all.
VALUES = [None, "de", "", True, -1, 0, 0.5, 1, 2, 120, 121, [], ["de"], [""], [1], {}, {"odd": 1}]


def settings_with(table, key, value):
    settings = copy.deepcopy(LEAST)
    holder = settings.setdefault(table, {}) if table else settings
    holder = holder[0] if isinstance(holder, list) else holder
    holder[key] = value
    if value is None:
        del holder[key]
    return settings


def read(settings):
    def spelt(value):
        if isinstance(value, dict):
            return "{" + ", ".join(f"{key} = {spelt(one)}" for key, one in value.items()) + "}"
        return f"[{', '.join(map(spelt, value))}]" if isinstance(value, list) else json.dumps(value)

    try:
        text = "\n".join(f"{key} = {spelt(value)}" for key, value in settings.items())
        return parse_config(text, Path("enface.toml"))
    except EnfaceError:
        return None


def test_both_know_the_same_keys():
    Draft7Validator.check_schema(SCHEMA)
    assert sorted(KEYS) == sorted((name, key) for name, keys in _KEYS.items() for key in keys)


@pytest.mark.parametrize(("table", "key"), [*KEYS, *((table, "odd") for table in TABLES)])
def test_both_accept_the_same_values(table, key):
    cases = [(value, settings_with(table, key, value)) for value in VALUES]
    is_valid = Draft7Validator(SCHEMA).is_valid
    assert [repr(value) for value, settings in cases if is_valid(settings)] == [
        repr(value) for value, settings in cases if read(settings)
    ]


@pytest.mark.parametrize(("table", "key"), KEYS)
def test_each_key_is_described_with_its_true_default(table, key):
    schema = TABLES[table]["properties"][key]
    assert schema["description"]
    if "default" in schema:
        assert read(settings_with(table, key, schema["default"])) == read(LEAST)
