"""The files of the workbench. Any web server can host them."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from heatkpi import cache
from heatkpi.language.encodings import decoded
from heatkpi.language.folders import formula_files
from heatkpi.model.library import Library
from heatkpi.outputs.whole_files import whole_file
from heatkpi.publish.site.frame import asset, document_style
from heatkpi.publish.starter import starter_template
from heatkpi.workbench import bundles
from heatkpi.workbench.fetching import BUNDLES, fetched

_ASSETS = Path(__file__).with_name("assets")
# Some servers do not know the ending .mjs, and a browser then refuses to run the file.
_PYODIDE = {
    "pyodide.mjs": "pyodide.js",
    "pyodide.asm.mjs": "pyodide.asm.js",
    "pyodide.asm.wasm": "pyodide.asm.wasm",
    "python_stdlib.zip": "python_stdlib.zip",
    "pyodide-lock.json": "pyodide-lock.json",
}
_LIBRARY_IMPORT = re.compile(
    r"""^((?:im|ex)port [^;'"]*from )['"]([@a-z][^'"]*)['"]""", re.MULTILINE
)
_ON_DEMAND = ("z3", "pdf")


def workbench_files(
    folders: Sequence[Path] = (), tell: Callable[[str], None] = lambda text: None
) -> dict[str, bytes]:
    """From relative path to content. The start page offers `folders` before the shipped methods."""
    files = dict(_starts(folders))
    source = fetched(tell)
    files |= _page(source / "node_modules")
    pyodide = source / "node_modules" / "pyodide"
    files |= {f"python/{new}": (pyodide / old).read_bytes() for old, new in _PYODIDE.items()}
    packed = {name: _packed(source / name) for name in BUNDLES} | {"heatkpi": bundles.of_package()}
    addresses = {
        name: f"python/{name}-{cache.digest([data])[:12]}.zip" for name, data in packed.items()
    }
    files |= {addresses[name]: data for name, data in packed.items()}
    late = [addresses[name] for name in _ON_DEMAND]
    release = {
        "version": cache.digest(
            part for name in sorted(files) for part in (name.encode(), files[name])
        ),
        "bundles": addresses,
        "offline": sorted(files.keys() - late),
    }
    # A browser finds a new release by comparing the service worker's own file.
    files["offline.js"] = b"const release = %b;\n%b" % (_json(release), files["offline.js"])
    return files | {"release.js": b"export default %b;\n" % _json(release)}


def _packed(folder: Path) -> bytes:
    """Packing takes some seconds, so the result stays beside the wheels."""
    kept = folder / f"{cache.digest([Path(bundles.__file__).read_bytes()])}.zip"
    if not kept.exists():
        with whole_file(kept) as draft:
            draft.write_bytes(bundles.of_wheels(folder))
    return kept.read_bytes()


def _page(modules: Path) -> dict[str, bytes]:
    """Our own files, and each module of the editor that they import."""
    texts = {path.name: path.read_text("utf-8") for path in sorted(_ASSETS.iterdir())}
    texts["workbench.css"] = document_style() + asset("graph.css") + texts["workbench.css"]
    wanted: list[str] = []

    def file_of(module: str) -> str:
        return f"editor-{module.lstrip('@').replace('/', '-')}.js"

    def relative(match: re.Match[str]) -> str:
        wanted.extend({match[2]} - {*wanted})
        return f'{match[1]}"./{file_of(match[2])}"'

    texts = {name: _LIBRARY_IMPORT.sub(relative, text) for name, text in texts.items()}
    for module in wanted:
        exports = json.loads((modules / module / "package.json").read_bytes())["exports"]
        code = (modules / module / exports["import"]).read_text("utf-8")
        terms = (modules / module / "LICENSE").read_text("utf-8")
        texts[file_of(module)] = f"/* {module}\n{terms}*/\n{_LIBRARY_IMPORT.sub(relative, code)}"
    return {name: text.encode() for name, text in texts.items()}


def _starts(folders: Sequence[Path]) -> Iterator[tuple[str, bytes]]:
    """What one can start from. The page opens it without Python, so typing can begin at once."""
    own, installed = [(path, Library([path])) for path in folders], Library()
    starts = [(path, library, library.own[0]) for path, library in own]
    starts += [(installed.folders[name], installed, name) for name in installed.names]
    listed = []
    for number, (path, library, name) in enumerate(starts):
        root = path if path.is_dir() else path.parent
        texts = {
            f.relative_to(root).as_posix(): decoded(f.read_bytes()) for f in formula_files(path)
        }
        title = library.catalogue([name]).methods[name].title
        listed.append({"name": name, "title": title, "address": f"methods/{number}.json"})
        yield listed[-1]["address"], _json(texts)
    yield "methods/index.json", _json({"methods": listed, "starter": starter_template()})


def _json(data: object) -> bytes:
    return json.dumps(data, separators=(",", ":")).encode()
