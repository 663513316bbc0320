"""The HTTP status of a client's mistake."""

from collections.abc import Iterator
from contextlib import contextmanager

from heatkpi.errors import Error, UnknownNameError


class Refusal(Error):
    """Any other heatkpi.Error has the status 422."""

    def __init__(self, status: int, message: str, mend: str) -> None:
        super().__init__(message, mend)
        self.status = status


@contextmanager
def named_in_the_path() -> Iterator[None]:
    """There, an unknown name means that the resource does not exist."""
    try:
        yield
    except UnknownNameError as error:
        raise Refusal(404, error.message, error.mend) from None
