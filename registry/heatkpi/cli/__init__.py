"""The command line: arguments in, text out."""

import atexit
import gc
import sys
from collections.abc import Sequence

from heatkpi.cli import console, quick
from heatkpi.cli.streams import guarded_streams
from heatkpi.cli.termination import clean_termination
from heatkpi.errors import Error, FileError, UnknownNameError
from heatkpi.gc_pause import gc_paused

_UNUSABLE = 2


def main(words: Sequence[str] | None = None) -> int:
    console.prepare()
    if words is None:
        # A process that is about to end gains nothing from a last search for garbage.
        atexit.register(gc.freeze)
    with clean_termination(), guarded_streams() as output:
        try:
            status = _status(list(sys.argv[1:] if words is None else words))
        except SystemExit:
            # argparse ends in this way after it has printed the help.
            output.flush()
            if not output.failure:
                raise
        output.flush()
        if output.failure:
            console.tell(
                f"error: cannot write to standard output: {output.failure.strerror}\n"
                "mend: The output is incomplete. Free some space, or send it to another place."
            )
            return _UNUSABLE
    return status


def _status(words: list[str]) -> int:
    try:
        return _run(words)
    except Error as error:
        console.tell(str(error) if isinstance(error, FileError) else f"error: {error}")
        return _UNUSABLE
    except MemoryError:
        console.tell(
            "error: this needs more memory than there is\nmend: Use fewer cases at a time."
        )
        return _UNUSABLE
    except KeyboardInterrupt:
        return 130


def _run(words: list[str]) -> int:
    # Most of this time goes into imports.
    with gc_paused():
        if quick.has_answered(words):
            return 0
        from heatkpi.cli.arguments import parse

        command, arguments = parse(words)
    try:
        return command(arguments)
    except UnknownNameError as error:
        from heatkpi.cli.forgotten_flags import with_flag_named

        raise with_flag_named(error, words, arguments) from None
