"""Tell the encoding of a text file."""

import json
import logging

BYTE_ORDER_MARK = "\ufeff"

# The library would log a warning about every empty file.
logging.getLogger("bs4.dammit").addHandler(logging.NullHandler())


def decoded(data: bytes) -> str:
    """The text of a whole file."""
    return data.decode(encoding_of(data), errors="replace").removeprefix(BYTE_ORDER_MARK)


def encoding_of(data: bytes) -> str:
    """The first of Unicode and Windows-1252 that fits. The decoded text may begin with a BOM.

    Detectors that go by statistics misread short files, so the order is fixed. Latin-1 fits any
    bytes, so nothing is left to a guess. Zeros complete the last character of a file that is cut.
    """
    from bs4.dammit import UnicodeDammit

    unicode, others = [json.detect_encoding(data)], ["cp1252", "latin-1"]
    whole = data + bytes(-len(data) % 4)
    return str(UnicodeDammit(whole, unicode, user_encodings=others).original_encoding)
