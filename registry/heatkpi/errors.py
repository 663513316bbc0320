"""Every error that a user can cause, and the places in files that they point to."""

from collections.abc import Iterable
from dataclasses import dataclass

_SHOWN_WIDTH = 100


@dataclass(frozen=True, slots=True)
class Place:
    """A stretch of one line in a file. Lines and columns count from 1; line 0 is the whole file."""

    file: str
    line: int = 0
    column: int = 1
    width: int = 1
    line_text: str = ""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


@dataclass(frozen=True)
class Fault:
    """What is wrong, where, and how to mend it."""

    place: Place
    message: str
    mend: str
    label: str = ""
    # A second place that shares the blame, with a sentence about it.
    also: tuple[Place, str] | None = None

    def render(self, severity: str = "error") -> str:
        place = self.place
        column = f":{place.column}" if place.line else ""
        lines = [f"{place}{column}: {severity}: {self.message}"]
        if place.line_text.strip():
            lines += _underlined(place, self.label)
        if self.also:
            other, note = self.also
            lines += [f"{other}:{other.column}: note: {note}", *_underlined(other, "")]
        return "\n".join([*lines, f"mend: {self.mend}"])


def _underlined(place: Place, label: str) -> list[str]:
    start = place.column - 1
    skipped = start - _SHOWN_WIDTH // 2 if start > _SHOWN_WIDTH - 20 else 0
    shown = place.line_text[skipped : skipped + _SHOWN_WIDTH]
    shown = "".join(character if character.isprintable() else " " for character in shown)
    carets = "^" * max(1, min(place.width, len(shown) - start + skipped))
    head = "..." if skipped else ""
    tail = "..." if len(place.line_text) > skipped + _SHOWN_WIDTH else ""
    margin = " " * len(str(place.line))
    indent = " " * (len(head) + start - skipped)
    return [f"{place.line} | {head}{shown}{tail}", f"{margin} | {indent}{carets} {label}".rstrip()]


class Error(Exception):
    """A mistake of the user's. `message` says what is wrong and `mend` what to do."""

    def __init__(self, message: str, mend: str = "") -> None:
        super().__init__(message, mend)
        self.message = message
        self.mend = mend

    def __str__(self) -> str:
        return f"{self.message}\nmend: {self.mend}" if self.mend else self.message


class InputError(Error):
    """An input, a target or a variant cannot be used."""


class UnknownNameError(InputError, KeyError):
    """No such id. It is a KeyError too, so that `in` and `get` work on results."""


class FileError(Error):
    """A formula file or an input file cannot be used. `faults` has every reason."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__("\n\n".join(fault.render() for fault in self.faults))
        self.args = (self.faults,)


class TextError(Error):
    """A fault in a short text. Whoever knows where the text came from adds the place."""

    def __init__(
        self, message: str, mend: str, span: tuple[int, int] | None = None, label: str = ""
    ) -> None:
        super().__init__(message, mend)
        self.span = span
        self.label = label
        # The id of the method's own function in which the fault arose, and the span there.
        self.defined_at: tuple[str, tuple[int, int]] | None = None


class Notice(UserWarning):
    """Something about the loaded files that the user should know."""
