"""The published schema of the exported file."""

from pathlib import Path

FORMAT = "heatkpi-export"
# New keys may come within a version. It rises when a key goes, or changes its meaning.
FORMAT_VERSION = 1


def export_schema_text() -> str:
    return Path(__file__).with_name("export.schema.json").read_text(encoding="utf-8")
