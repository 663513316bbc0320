"""The published schema of the exported file."""

import json
from pathlib import Path

from heatkpi.operations import OPERATIONS

FORMAT = "heatkpi-export"
# New keys may come within a version. It rises when a key goes, or changes its meaning.
FORMAT_VERSION = 1


def export_schema_text() -> str:
    """The schema's file, with the list of operations put in."""
    text = Path(__file__).with_name("export.schema.json").read_text(encoding="utf-8")
    names = f'"enum": {json.dumps(list(OPERATIONS))}'
    return text.replace('"type": "string", "description": "The name of an operation."', names)
