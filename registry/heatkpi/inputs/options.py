"""What a user can say about a file. On the command line, each is the flag of the same name."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from heatkpi.errors import InputError
from heatkpi.wording import listing, quoted, suggest


def _check(name: str, value: object, allowed: tuple[str, ...]) -> None:
    if value is not None and value not in allowed:
        options = listing(map(repr, allowed), "or")
        raise InputError(f"{name} cannot be {quoted(str(value))}", f"Use {options}.")


@dataclass(frozen=True)
class TableOptions:
    """`columns` maps a quantity's name to HEADER[+HEADER...][:UNIT]."""

    columns: Mapping[str, str] = field(default_factory=dict)
    decimal: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        _check("--decimal", self.decimal, (".", ","))


@dataclass(frozen=True)
class SeriesOptions(TableOptions):
    """`start` and `end` are --from and --to."""

    meters: Mapping[str, str] = field(default_factory=dict)
    time: str | None = None
    time_format: str | None = None
    time_zone: str | None = None
    stamp: str | None = None
    max_gap: str | None = None
    by: str | None = None
    start: str | None = None
    end: str | None = None
    tilt: float | None = None
    azimuth: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        _check("--stamp", self.stamp, ("start", "end"))
        _check("--by", self.by, ("day", "month", "year"))


def options_from(allowed: type[TableOptions], given: Mapping[str, Any]) -> SeriesOptions:
    """From the keyword arguments of a call."""
    names = [each.name for each in fields(allowed)]
    for name, value in given.items():
        if name not in names:
            raise InputError(f"unknown option {quoted(name)}", suggest(name, names))
        is_mapping = isinstance(value, Mapping) and all(isinstance(v, str) for v in value.values())
        if name in ("columns", "meters") and value is not None and not is_mapping:
            raise InputError(f"{name} must map names to headers", 'Write {"name": "header:unit"}.')
        wanted = int | float if name in ("tilt", "azimuth") else str
        if name not in ("columns", "meters") and not isinstance(value, wanted | None):
            sort = "a text" if wanted is str else "a number"
            raise InputError(f"{name} must be {sort}", "Write it as on the command line.")
    return SeriesOptions(**{name: value for name, value in given.items() if value is not None})
