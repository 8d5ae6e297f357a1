"""The bytes of a text file to its text, whatever Windows or an editor saved it as."""

from __future__ import annotations

import codecs
import re

from crackcli.core.problems import Place, Problem, quoted, refusal

# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SIGNATURES: dict[bytes | tuple[bytes, ...], str] = {
    b"pk\x03\x04": "a workbook or another zip archive; if it is a workbook, name it .xlsx or .ods",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office file; if it is a workbook, name it .xls",
    b"%pdf": "a PDF; save the schedule itself as a workbook, CSV or YAML",
    b"\x1f\x8b": "a gzip archive; unpack it first",
    (b"\x89png", b"\xff\xd8\xff"): "a picture; save the schedule itself as a workbook, CSV or YAML",
    b"<?xml": "an XML document; save the table from a spreadsheet program as .xlsx or .csv",
    (
        b"<!doctype html",
        b"<html",
        b"<table",
    ): "a web page; save the table from a spreadsheet program as .xlsx",
    b"{\\rtf": "rich text; save it as plain text",
    b"version https://git-lfs": "a Git LFS pointer; fetch the file itself with git lfs pull",
}
_SAMPLE = 4096


def foreign_kind(content: bytes) -> str | None:
    """What a file is and what to do about it, if its first bytes show that it is not plain text."""
    start = content[:200].removeprefix(codecs.BOM_UTF8).lstrip().lower()
    return next((what for signature, what in _SIGNATURES.items() if start.startswith(signature)), None)


def decode(content: bytes, file: str) -> tuple[str, list[Problem]]:
    """The text without its byte order mark, and any notices. Raises CrackcliError if it is not text."""
    if what := foreign_kind(content):
        raise refusal("wrong-file-type", f"this is not a text schedule but {what}", file)
    encoding = _evident_encoding(content)
    notices = []
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding not in (None, "utf-8-sig"):
            message = (
                f"byte {error.start} is not valid {error.encoding.upper()}: the file is damaged or cut short"
            )
            raise refusal("bad-encoding", message, file) from None
        from crackcli.formats.code_pages import likely_code_pages, sample_of

        place = Place(file, row=error.object.count(b"\n", 0, error.start) + 1)
        pages = [] if encoding else likely_code_pages(content)
        if len(pages) > 1:
            line = sample_of(content).splitlines()[0]
            readings = " or ".join(f"{quoted(line.decode(page.codec))} in {page.name}" for page in pages)
            message = f"this line may be {readings}; save the file as UTF-8, which Excel calls CSV UTF-8"
            raise refusal("bad-encoding", message, file, place.row) from None
        text = content.decode(pages[0].codec) if pages else _decode_legacy(content)
        name = pages[0].name if pages else "Windows-1252"
        message = f"text here is not UTF-8, so it is read as {name}; save as UTF-8 if any letters look wrong"
        notices.append(Problem("encoding-assumed", message, place))
    if "\0" in text:
        row = text.count("\n", 0, text.index("\0")) + 1
        raise refusal("wrong-file-type", "this is binary data or damaged text: it holds NUL bytes", file, row)
    return text.lstrip("\ufeff"), notices


def _evident_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Latin text in UTF-16 has a zero in every other byte.
    sample = content[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 and min(even, odd) <= len(sample) / 50:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_legacy(content: bytes) -> str:
    """Windows-1252 throughout, or just for stray bytes pasted into a file that is otherwise UTF-8."""
    text = content.decode("utf-8", errors="surrogateescape")
    strays = len(re.findall("[\udc80-\udcff]", text))
    if len(re.findall("[^\0-\x7f]", text)) < 2 * strays and not content.startswith(codecs.BOM_UTF8):
        return content.decode("cp1252", errors="replace")
    return text.translate(
        {0xDC00 + b: bytes([b]).decode("cp1252", errors="replace") for b in range(128, 256)}
    )
