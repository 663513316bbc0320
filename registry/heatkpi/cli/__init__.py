"""The command line: arguments in, text out."""

import atexit
import errno
import gc
import os
import sys
from collections.abc import Sequence

from heatkpi.cli import console, quick
from heatkpi.errors import Error, FileError, UnknownNameError
from heatkpi.garbage import rare_collections

_UNUSABLE = 2


def main(words: Sequence[str] | None = None) -> int:
    console.prepare()
    if words is None:
        # A process that is about to end gains nothing from a last search for garbage.
        atexit.register(gc.freeze)
    try:
        status = _run(list(sys.argv[1:] if words is None else words))
        sys.stdout.flush()
    except Error as error:
        console.tell(str(error) if isinstance(error, FileError) else f"error: {error}")
        return _UNUSABLE
    except MemoryError:
        console.tell(
            "error: this needs more memory than there is\nmend: Use fewer cases at a time."
        )
        return _UNUSABLE
    except OSError as error:
        # Windows calls a closed pipe an invalid argument.
        if error.errno not in (errno.EPIPE, errno.EINVAL) or error.filename:
            raise
        # The reader has seen enough, as `head` does. Python would complain again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    return status


def _run(words: list[str]) -> int:
    # Most of this time goes into imports.
    with rare_collections():
        if quick.has_answered(words):
            return 0
        from heatkpi.cli.arguments import parse

        command, arguments = parse(words)
    try:
        return command(arguments)
    except UnknownNameError as error:
        from heatkpi.cli.forgotten_flags import with_flag_named

        raise with_flag_named(error, words, arguments) from None
