"""Tells how a text file was saved."""

import codecs
from collections.abc import Iterable
from itertools import chain


def encoding_of(blocks: Iterable[bytes]) -> str:
    """UTF-16 shows in the first bytes. UTF-8 is ruled out by any byte, so all are looked at."""
    rest = iter(blocks)
    first = next(rest, b"")
    if first.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if first.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in first[:2]:
        return "utf-16-be" if first[0] == 0 else "utf-16-le"
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for block in chain([first], rest):
            decoder.decode(block)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8-sig"
