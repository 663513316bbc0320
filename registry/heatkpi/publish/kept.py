"""Makes a job of the work on a document, so that its files are kept and the cores share it."""

from collections.abc import Callable
from functools import partial
from typing import Any

from heatkpi.gc_pause import gc_paused
from heatkpi.jobs import Job
from heatkpi.locales import current_language, decimal_sign, localized
from heatkpi.model.contents import Digests


def writing_job(digests: Digests, seconds: float, work: Callable[..., Any], *arguments: Any) -> Job:
    """`work` is a function of a module, and gives JSON data.

    The key covers every field of every argument, with the language and the decimal sign. So the
    outcome cannot be out of date, as long as `work` reads nothing else.
    """
    locale = current_language(), decimal_sign()
    key = digests.of((work.__module__, work.__name__, locale, arguments), frozenset())
    return Job(key, partial(_written, locale, work, arguments), seconds)


def _written(
    locale: tuple[str, str], work: Callable[..., Any], arguments: tuple[Any, ...]
) -> tuple[Any, bool]:
    with localized(*locale), gc_paused():
        return work(*arguments), True
