"""A progress bar for long work. It shows on a terminal only."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_QUIET_SECONDS = 1


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """Gives a function to call with the share that is done."""
    if not sys.stderr.isatty():
        yield lambda share: None
        return
    from tqdm import tqdm

    form = "{desc} {percentage:3.0f} % |{bar}| {remaining} left"
    with tqdm(total=1.0, desc=label, bar_format=form, delay=_QUIET_SECONDS, leave=False) as bar:

        def advance(share: float) -> None:
            bar.update(min(share, 1.0) - bar.n)

        yield advance
