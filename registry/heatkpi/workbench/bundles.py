"""Packs wheels and this package into the zip files that the browser unpacks."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from heatkpi.locales import LANGUAGES
from heatkpi.publish.citations import version
from heatkpi.resources import PACKAGE, data_folder

Member = tuple[str, bytes]

# What no part of heatkpi reads: tests, headers, type stubs, and code that is built for Linux.
_UNUSED = re.compile(
    r"(^|/)(tests|testing|f2py|include|benchmarks)/(?!(__init__|runtests|pytest)\.py)"
    r"|\.(pyi|pxd|pyx|h|c|a)$|linux-gnu\.so$|\.dist-info/RECORD$"
    rf"|^babel/locale-data/(?!({'|'.join(LANGUAGES)}|root)\.dat)"
)
_NOT_IN_A_BROWSER = ("_data", "server", "workbench")


def of_wheels(folder: Path) -> bytes:
    def members() -> Iterator[Member]:
        for path in sorted(folder.glob("*.whl")):
            with zipfile.ZipFile(path) as wheel:
                names = (n for n in wheel.namelist() if not (n.endswith("/") or _UNUSED.search(n)))
                yield from ((name, wheel.read(name)) for name in names)

    return _zipped(members())


def of_package() -> bytes:
    """The installed heatkpi, laid out as its wheel is."""
    roots = {"heatkpi": PACKAGE}
    roots |= {f"heatkpi/_data/{name}": data_folder(name) for name in ("formulas", "units")}
    members = [
        (f"{prefix}/{path.relative_to(root).as_posix()}", path.read_bytes())
        for prefix, root in roots.items()
        for path in sorted(root.rglob("*"))
        if path.is_file() and "__pycache__" not in path.parts
        if path.relative_to(root).parts[0] not in _NOT_IN_A_BROWSER
    ]
    about = f"Metadata-Version: 2.1\nName: heatkpi\nVersion: {version()}\n"
    return _zipped([*members, (f"heatkpi-{version()}.dist-info/METADATA", about.encode())])


def _zipped(members: Iterable[Member]) -> bytes:
    """No member has a date, so the same files give the same bytes."""
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, data in members:
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return stream.getvalue()
