"""The user's formula files, the shipped ones, and those of other packages.

A shipped method is built when first needed. A plug-in is built at once, so that `names` never
promises a broken one.
"""

import copy
import threading
from collections.abc import Iterable
from pathlib import Path

from heatkpi.errors import Error, FileError, InputError, UnknownNameError
from heatkpi.gc_pause import gc_paused
from heatkpi.language.faults import Faults
from heatkpi.language.file_format import FileEntry
from heatkpi.language.folders import read_entry, read_formulas
from heatkpi.model import plugins
from heatkpi.model.building.build import extended
from heatkpi.model.building.drafts import Draft, by_method
from heatkpi.model.objects import Catalogue, Method
from heatkpi.resources import data_folder
from heatkpi.wording import listing, quoted, suggest

# Two threads must not each build their own copy of a method. A library can be pickled; a lock not.
_BUILDING = threading.Lock()


class Library:
    """`own` names the methods that the user's files declare or extend.

    `folders` has the place of each installed method, and `packages` the origin of each plug-in.
    `paths` are all files and folders that formulas are read from.
    """

    # A library that was pickled by an earlier release has none.
    paths: tuple[Path, ...] = ()
    language = "en"
    _catalogue: Catalogue

    @gc_paused()
    def __init__(self, paths: Iterable[Path] = ()) -> None:
        shipped = sorted(data_folder("formulas").iterdir())
        self.folders = {f.name: f for f in shipped if f.is_dir() and f.name.isidentifier()}
        self.packages: dict[str, str] = {}
        self.notices: list[str] = []
        self._left_out: dict[str, Error] = {}
        self._add_plugins(plugins.installed())
        faults = Faults()
        distinct = {path.resolve(): path for path in paths}
        self.paths = (*distinct, *self.folders.values())
        files = [file for path in distinct.values() for file in read_formulas(path, faults)]
        self._add_own(files, Catalogue(), faults)
        self._build_plugins()

    @classmethod
    def of(cls, catalogue: Catalogue, own: Iterable[str] = ()) -> "Library":
        """A library of only these built methods. It reads no file."""
        library = cls.__new__(cls)
        library.folders, library.packages, library.notices = {}, {}, []
        library._left_out, library._drafts, library._catalogue = {}, {}, catalogue
        library.names, library.own = tuple(catalogue.methods), tuple(own)
        return library

    def catalogue(self, names: Iterable[str] | None = None) -> Catalogue:
        """These methods and those that they use, or all."""
        wanted = list(self.names if names is None else names)
        for name in wanted:
            if name not in self.names:
                self.raise_if_left_out(str(name))
                raise UnknownNameError(
                    f"unknown method {quoted(str(name))}", suggest(str(name), self.names)
                )
        if not self._catalogue.methods.keys() >= set(wanted):
            with _BUILDING:
                self._catalogue = self._built(self._catalogue, wanted, Faults(self.language))
        return self._catalogue.used_by(wanted)

    def with_files(self, files: list[FileEntry], faults: Faults) -> "Library":
        """A library of the installed methods and these files. This one must have none of its own.

        The installed methods that the files use are built once, and kept here for the next call.
        """
        other = copy.copy(self)
        other.packages, other.notices = dict(self.packages), list(self.notices)
        own = by_method(files).keys()

        def untouched(catalogue: Catalogue) -> dict[str, Method]:
            methods = catalogue.methods.items()
            return {n: m for n, m in methods if own.isdisjoint(catalogue.used_by([n]).methods)}

        other._add_own(files, Catalogue(untouched(self._catalogue)), faults)
        self._catalogue = Catalogue({**self._catalogue.methods, **untouched(other._catalogue)})
        return other

    def in_language(self, language: str) -> "Library":
        """The same methods, with each text that the author translated in this language."""
        if language == self.language:
            return self
        other, faults = copy.copy(self), Faults(language)
        nodes = (file.node for draft in self._drafts.values() for file in draft.files)
        other.language = language
        other._drafts = by_method(filter(None, (read_entry(node, faults) for node in nodes)))
        other._catalogue = other._built(Catalogue(), self.own, faults)
        return other

    def raise_if_left_out(self, name: str) -> None:
        """Whoever asks for a broken plug-in gets its faults in full."""
        if name not in self.names and (error := self._left_out.get(name)):
            raise type(error)(*error.args)

    def _add_own(self, files: list[FileEntry], built: Catalogue, faults: Faults) -> None:
        self._drafts = by_method(files)
        self.names = tuple(
            dict.fromkeys([*self.folders, *(file.method.text for file in files if file.method)])
        )
        for name, draft in list(self._drafts.items()):
            self._place(name, draft, faults)
        self.own = tuple(self._drafts)
        self._catalogue = self._built(built, self.own, faults)
        self.notices += faults.notices

    def _add_plugins(self, found: list[plugins.Plugin]) -> None:
        shipped = set(self.folders)
        for name, package, folder, fault in found:
            rivals = [each.package for each in found if each.method == name]
            if name in shipped:
                fault = "a shipped method has that name"
            elif name and len(rivals) > 1:
                fault = f"{listing(rivals)} each offer a method of that name"
            if folder and not fault:
                self.folders[name], self.packages[name] = folder, package
                continue
            self.notices.append(message := _left_out(name, package, fault))
            self._left_out[name] = InputError(message, "Uninstall the package, or tell its makers.")

    def _build_plugins(self) -> None:
        for name, package in self.packages.items():
            try:
                self._catalogue = self._built(self._catalogue, [name], Faults())
            except FileError as error:
                self._left_out[name] = error
                self.names = tuple(each for each in self.names if each != name)
                first = error.faults[0]
                notice = _left_out(name, package, f"{first.place}: {first.message}")
                self.notices.append(f"{notice}. `heatkpi check {name}` tells more")

    def _place(self, name: str, draft: Draft, faults: Faults) -> None:
        extends = draft.files[0].extends
        if name in self.folders and not extends:
            package = self.packages.pop(name, "")
            replaced = f"method {name} of {package}" if package else f"shipped method {name}"
            self.notices.append(f"{draft.files[0].place.file} replaces the {replaced}")
        elif extends and name not in self.folders:
            self.raise_if_left_out(name)
            del self._drafts[name]
            if not faults.has_unread_file:
                mend = suggest(name, self.names)
                faults.add(extends, f"there is no method {name} to extend", mend)

    @gc_paused()
    def _built(self, catalogue: Catalogue, names: Iterable[str], faults: Faults) -> Catalogue:
        def draft_of(name: str) -> Draft | None:
            own = self._drafts.get(name)
            if name not in self.folders or (own and own.files[0].method):
                return own
            installed = read_formulas(self.folders[name], faults)
            if not (installed and _are_all_of(name, installed, faults)):
                faults.raise_if_any()
            return by_method([*installed, *(own.files if own else ())]).get(name)

        return extended(catalogue, names, draft_of, self.names, faults)


def _left_out(name: str, package: str, reason: str) -> str:
    return f"{f'the method {name} of ' if name else ''}{package} is left out: {reason}"


def _are_all_of(name: str, files: list[FileEntry], faults: Faults) -> bool:
    """Installing a package must never change another method, or its fingerprint."""
    before = faults.reports
    for file in files:
        if file.extends:
            faults.add(
                file.extends,
                "an installed package cannot extend a method",
                f"Write `method: {name}`. Its formulas can use another method's quantities, "
                "and its variants can set them.",
            )
        elif file.method and file.method.text != name:
            faults.add(
                file.method,
                f"this folder is installed as the method {name}, not {file.method.text}",
                "Give each method a folder, and an entry point of the same name.",
            )
    return faults.reports == before
