import itertools
import sys
import unicodedata
from types import SimpleNamespace

import pytest

from enface.cli.standard_input import input_lines
from enface.errors import EnfaceError

LINES = ["Séchez le thé.", "", "L’été\tà la fenêtre"]
TEXT = "".join(f"{line}\n" for line in LINES)


def piped(monkeypatch, chunks):
    chunks = iter(chunks)
    buffer = SimpleNamespace(read1=lambda _: next(chunks, b""))
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=buffer))
    return input_lines(["fr"])


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.replace("\n", "\r\n").encode("utf-16"),
        TEXT.replace("\n", "\r").encode("cp1252"),
        TEXT.encode("utf-16-be"),
        unicodedata.normalize("NFD", TEXT.rstrip()).encode(),
    ],
)
def test_the_same_lines_however_they_were_saved(monkeypatch, data):
    assert list(piped(monkeypatch, [data])) == LINES


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_pipe_may_deliver_a_byte_at_a_time(monkeypatch, encoding):
    data = TEXT.replace("\n", "\r\n").encode(encoding)
    assert list(piped(monkeypatch, (bytes([byte]) for byte in data))) == LINES


def test_a_line_is_given_before_the_next_is_asked_for(monkeypatch):
    def chunks():
        yield "thé\n".encode()
        pytest.fail("it waited for more")

    assert next(piped(monkeypatch, chunks())) == "thé"


def test_a_line_without_end_is_refused_after_the_good_ones(monkeypatch):
    lines = piped(monkeypatch, itertools.chain([b"tea\nx"], itertools.repeat(b"x" * 4096)))
    assert next(lines) == "tea"
    with pytest.raises(EnfaceError, match="standard input, line 2: longer than 20,000"):
        next(lines)
