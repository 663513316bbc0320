"""Lets the browser keep compiled modules, since compiling them is most of a start's time.

The worker runs this file before it imports the package. It keeps the code apart for each release,
so a path always means the same source. Python's own `.pyc` files would not do: they go by the
time of a file, and are not written for the zipped standard library.
"""

import marshal
import zipimport
from collections.abc import Callable
from importlib.machinery import SourceFileLoader
from types import CodeType
from typing import Any

_known: dict[str, bytes] = {}
_new: dict[str, bytes] = {}


def install() -> None:
    """This replaces a private function of `zipimport`. The browser's Python is pinned."""
    loader: Any = SourceFileLoader
    archive: Any = zipimport
    of_file, of_member = loader.get_code, archive._compile_source
    loader.get_code = lambda self, name: _code(self.path, lambda: of_file(self, name))
    archive._compile_source = lambda path, *rest: _code(path, lambda: of_member(path, *rest))


def remember(kept: bytes) -> None:
    _known.update(marshal.loads(kept))


def newly_compiled() -> bytes | None:
    """What `remember` takes: the code that was compiled since the last call."""
    found = marshal.dumps(_new) if _new else None
    _new.clear()
    return found


def _code(path: str, compiled: Callable[[], CodeType]) -> CodeType:
    if path not in _known:
        _known[path] = _new[path] = marshal.dumps(compiled())
    code: CodeType = marshal.loads(_known[path])
    return code
