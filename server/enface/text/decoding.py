"""The one place where bytes become text."""

import codecs
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from enface.errors import EnfaceError
from enface.priority import yield_to_keys
from enface.text.limits import MAX_DOCUMENT_LENGTH, refuse_oversized

_MARKS = (  # UTF-32 first: its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_XML_DECLARATION = re.compile(rb"""\A\s*<\?xml[^>]{0,200}?encoding\s*=\s*["']([\w.:-]+)""")
_PO_CHARSET = re.compile(
    rb'(?im)^(?:msgstr )?[ \t]*+"Content-Type:[^"\n]*charset=(?!CHARSET)([\w.:-]+)'
)
# Windows programs write these supersets under the standard's name.
_SUPERSETS = {"iso8859-1": "cp1252", "shift_jis": "cp932", "gb2312": "gb18030", "euc_kr": "cp949"}
_SAMPLE_BYTES = 1 << 16


def decode(data: bytes, name: str, languages: Sequence[str] = ()) -> str:
    """The text of a whole file, with its line ends and accents as they are, and no mark."""
    return whole(Decoder(name, languages).stream([data]), name)


def whole(chunks: Iterable[str], name: str) -> str:
    """The text of a file that cannot be read as a stream, and so has the limits of a document."""
    pieces, length = [], 0
    for chunk in chunks:
        pieces.append(chunk)
        if (length := length + len(chunk)) > MAX_DOCUMENT_LENGTH:
            break
    refuse_oversized(text := "".join(pieces), name)
    return text


def encode_like(text: str, original: bytes, name: str, languages: Sequence[str] = ()) -> bytes:
    """New text for a file, in the encoding and with the mark that its bytes have now."""
    decoder = Decoder(name, languages)
    "".join(decoder.stream([original]))
    # Where the bytes are all ASCII, only a declaration tells what other readers will expect.
    encoding = decoder.encoding or decoder.codec(_declared_encoding(original) or "utf-8")
    mark = next((mark for mark, _ in _MARKS if original.startswith(mark)), b"")
    try:
        return mark + text.encode(encoding)
    except UnicodeEncodeError as error:
        raise EnfaceError(
            f"{name} is in {encoding}, which cannot hold {text[error.start]!r}. Save it as UTF-8."
        ) from None


def memory_text(text: str) -> str:
    """A segment as the memory keeps it: trimmed, and with its accents composed."""
    yield_to_keys()
    if not text.isascii():
        # An editor's buffer can hold half a surrogate pair, which no file can.
        text = unicodedata.normalize("NFC", text.encode(errors="replace").decode())
    return text.strip()


class Decoder:
    """Decodes one file, given in chunks that are large enough to judge its encoding by.

    A byte-order mark or the look of UTF-16 or UTF-32 decides first, then valid UTF-8, then what an
    XML or PO file declares, then the one code page that spells `languages`.
    """

    def __init__(self, name: str, languages: Sequence[str] = ()) -> None:
        self.encoding: str | None = None  # None while all is ASCII
        self.guessed: str | None = None  # the code page, where nothing in the file named it
        self._name = name
        self._languages = languages
        self._line = 1

    def stream(self, chunks: Iterable[bytes]) -> Iterator[str]:
        chunks = iter(chunks)
        head = next(chunks, b"")
        while any(mark.startswith(head) for mark, _ in _MARKS) and (more := next(chunks, b"")):
            head += more
        encoding = _unicode_form(head)
        declared = _declared_encoding(head)
        if encoding is None and declared and declared.lower().startswith("iso-2022"):
            encoding = self.codec(declared)  # looks like ASCII, and is not
        while encoding is None and head.isascii():
            if not head:
                return
            yield self._checked(head.decode("ascii"))
            head = next(chunks, b"")
        # A pipe may deliver half a character, which would look like a legacy code page.
        while encoding is None and _ends_inside_utf8(head) and (more := next(chunks, b"")):
            head += more
            if len(head) >= _SAMPLE_BYTES:
                break
        self.encoding = encoding = encoding or self._choose(head, declared)
        decoder = codecs.getincrementaldecoder(encoding)()
        for index, chunk in enumerate(chain([head], chunks, [b""])):
            try:
                text = decoder.decode(chunk, final=not chunk)
            except UnicodeDecodeError as error:
                raise self._refusal(error, encoding, "Mend that line") from None
            yield self._checked(text if index else text.lstrip("\ufeff"))

    def _checked(self, text: str) -> str:
        if "\0" in text:
            line = self._line + text.count("\n", 0, text.index("\0"))
            raise EnfaceError(f"{self._name}, line {line}: a NUL byte; this is not a text file")
        self._line += text.count("\n")
        return text

    def _choose(self, chunk: bytes, declared: str | None) -> str:
        try:
            codecs.getincrementaldecoder("utf-8")().decode(chunk, final=len(chunk) < _SAMPLE_BYTES)
        except UnicodeDecodeError as error:
            # An editor that saves in its own code page leaves the declaration as it was.
            if declared and (codec := self.codec(declared)) not in ("utf-8", "ascii"):
                return codec
            self.guessed = self._code_page(chunk, error)
            return self.guessed
        return "utf-8"

    def codec(self, declared: str) -> str:
        try:
            readable = b"<?x".decode(declared, errors="replace") == "<?x"
            name = codecs.lookup(declared).name
        except (LookupError, UnicodeError):
            raise EnfaceError(
                f"{self._name}: it declares the unknown encoding {declared!r}. Save it as UTF-8."
            ) from None
        # The declaration was read as ASCII, so one of UTF-16 is a leftover.
        return _SUPERSETS.get(name, name) if readable else "utf-8"

    def _code_page(self, chunk: bytes, error: UnicodeDecodeError) -> str:
        from enface.languages.code_pages import likely_code_pages

        if b"\0" in chunk:
            self._checked(chunk.decode("latin-1"))
        start = max(chunk.rfind(b"\n", 0, error.start), error.start - _SAMPLE_BYTES // 2, 0)
        sample = chunk[start : start + _SAMPLE_BYTES]
        as_utf8 = chunk.decode(errors="replace")
        broken = as_utf8.count("\ufffd")
        sound = len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) - broken
        if sound > broken:
            raise self._refusal(error, "utf-8", "The rest is, so mend that line")
        pages = likely_code_pages(sample, self._languages)
        if len(pages) == 1:
            return pages[0]
        if not pages and error.reason == "unexpected end of data":
            raise self._refusal(error, "utf-8", "The file seems to be cut off there")
        if not pages:
            from charset_normalizer import from_bytes

            pages = [match.encoding for match in from_bytes(sample)][:2]
        doubt = f" (it may be {' or '.join(pages)})" if pages else ""
        raise self._refusal(error, "utf-8", f"Its code page is uncertain{doubt}; save it as UTF-8")

    def _refusal(self, error: UnicodeDecodeError, encoding: str, cure: str) -> EnfaceError:
        line = self._line + error.object[: error.start].decode(encoding, "replace").count("\n")
        byte = error.object[error.start]
        return EnfaceError(
            f"{self._name}, line {line}: byte 0x{byte:02X} is not valid {encoding.upper()}. {cure}."
        )


def _unicode_form(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # Without a mark, the zero bytes of spaces, tabs and line ends give the width and the order.
    sample = head[:4096]
    if b"\0" not in sample:
        return None
    counts = {}
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        try:
            text = codecs.getincrementaldecoder(encoding)().decode(sample)
        except UnicodeError:
            continue
        plain = len(text.encode("ascii", "ignore"))
        # A stray NUL in a file of single bytes also makes one ASCII character.
        if "\0" not in text and plain and (plain * 20 > len(text) or not _is_utf8(sample)):
            counts[encoding] = plain
    return max(counts, key=counts.__getitem__, default=None)


def _ends_inside_utf8(chunk: bytes) -> bool:
    try:
        chunk.decode()
    except UnicodeDecodeError as error:
        return error.reason == "unexpected end of data"
    return False


def _is_utf8(sample: bytes) -> bool:
    return "\ufffd" not in sample.decode(errors="replace")[:-1]


def _declared_encoding(head: bytes) -> str | None:
    sample = head[:_SAMPLE_BYTES]
    match = _XML_DECLARATION.match(sample)
    if not match and b"charset=" in sample.lower():  # far quicker than the pattern
        match = _PO_CHARSET.search(sample)
    return match[1].decode() if match else None
