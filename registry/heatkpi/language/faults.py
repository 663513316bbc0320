"""Collects faults, so that one run reports them all."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from heatkpi.errors import Fault, FileError, Place, TextError
from heatkpi.language import limits
from heatkpi.language.nodes import Node, Scalar


class Faults:
    """What one reading of formula files finds. It takes texts for readers in `language`."""

    def __init__(self, language: str = "en") -> None:
        self.language = language
        # For each text that was taken from a mapping by language, all texts of that mapping.
        self.translations: dict[Scalar, dict[str, Scalar]] = {}
        # Keys only: a formula written once for five boundaries has each fault once.
        self._found: dict[Fault, None] = {}
        self.reports = 0
        self.notices: dict[str, None] = {}
        # A name may then be declared in the part that was lost, so it is not reported as unknown.
        self.has_unread_file = False

    def add(
        self,
        where: Node | Place,
        message: str,
        mend: str,
        label: str = "",
        also: tuple[Place, str] | None = None,
    ) -> None:
        place = where if isinstance(where, Place) else where.place
        self._found[Fault(place, message, mend, label, also)] = None
        self.reports += 1
        if len(self._found) >= limits.FAULTS:
            stop = Fault(
                Place(place.file),
                f"stopped after {limits.FAULTS} faults",
                "Mend these, then try again.",
            )
            raise FileError([*self._sorted(), stop])

    def absorb(self, other: "Faults") -> None:
        """Take over all that another reading has found."""
        self.translations |= other.translations
        self.notices |= other.notices
        self.has_unread_file |= other.has_unread_file
        for fault in other._found:
            self.add(fault.place, fault.message, fault.mend, fault.label, fault.also)

    def add_error(
        self, node: Node, error: TextError, subject: str = "", also: tuple[Place, str] | None = None
    ) -> None:
        within = error.span if isinstance(node, Scalar) else None
        place = node.place_of(*within) if isinstance(node, Scalar) and within else node.place
        message = f"{subject}: {error.message}" if subject else error.message
        self.add(place, message, error.mend, error.label, also)

    @contextmanager
    def about(self, node: Node, subject: str = "") -> Iterator[None]:
        """Record a TextError as a fault of `node`, and go on after the block."""
        try:
            yield
        except TextError as error:
            self.add_error(node, error, subject)

    def stop(self, where: Node | Place, message: str, mend: str) -> NoReturn:
        """Record a fault after which reading on would be pointless or slow."""
        self.add(where, message, mend)
        raise FileError(self._sorted())

    def raise_if_any(self) -> None:
        if self._found:
            raise FileError(self._sorted())

    def _sorted(self) -> list[Fault]:
        return sorted(self._found, key=lambda f: (f.place.file, f.place.line, f.place.column))
