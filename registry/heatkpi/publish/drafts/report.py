"""What `fill` found in a draft, and what it did."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any, Literal

State = Literal[
    "filled",
    "refreshed",
    "overwritten",
    "up to date",
    "not filled",
    "out of date",
    "edited",
    "unknown",
]
_SETTLED = ("filled", "refreshed", "overwritten", "up to date")


@dataclass(frozen=True)
class Entry:
    """One placeholder or content control. `remark` and `mend` are whole sentences, or empty."""

    state: State
    kind: str
    id: str
    where: str
    remark: str = ""
    mend: str = ""

    @property
    def ok(self) -> bool:
        return self.state in _SETTLED


@dataclass(frozen=True)
class FillReport:
    """`entries` are in the order of the draft, with those of the body first."""

    entries: tuple[Entry, ...]
    notices: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        """Whether everything in the draft now shows what the formula files say."""
        return all(entry.ok for entry in self.entries)

    def to_dict(self) -> dict[str, Any]:
        entries = [*map(asdict, self.entries)]
        return {"ok": self.ok, "entries": entries, "notices": list(self.notices)}
