"""The user's formula files and the shipped ones. A shipped method is built when first needed."""

from collections.abc import Iterable
from pathlib import Path

from heatkpi.errors import UnknownNameError
from heatkpi.language.faults import Faults
from heatkpi.language.folders import read_formulas
from heatkpi.model.build import extended
from heatkpi.model.drafts import Draft, by_method
from heatkpi.model.objects import Catalogue
from heatkpi.resources import data_folder
from heatkpi.wording import quoted, suggest


class Library:
    """`own` names the methods that the user's files declare or extend."""

    def __init__(self, paths: Iterable[Path] = ()) -> None:
        folders = sorted(data_folder("formulas").iterdir())
        self._shipped = {f.name: f for f in folders if f.is_dir() and f.name.isidentifier()}
        self.notices: list[str] = []
        faults = Faults()
        distinct = {path.resolve(): path for path in paths}.values()
        files = [file for path in distinct for file in read_formulas(path, faults)]
        self._drafts = by_method(files)
        self.names = tuple(
            dict.fromkeys([*self._shipped, *(file.method.text for file in files if file.method)])
        )
        for name, draft in list(self._drafts.items()):
            self._place(name, draft, faults)
        self.own = tuple(self._drafts)
        self._catalogue = self._built(Catalogue(), self.own, faults)
        self.notices += faults.notices

    def catalogue(self, names: Iterable[str] | None = None) -> Catalogue:
        """These methods and those that they use, or all."""
        wanted = list(self.names if names is None else names)
        for name in wanted:
            if name not in self.names:
                raise UnknownNameError(
                    f"unknown method {quoted(str(name))}", suggest(str(name), self.names)
                )
        catalogue = self._catalogue
        if not catalogue.methods.keys() >= set(wanted):
            catalogue = self._catalogue = self._built(catalogue, wanted, Faults())
        return catalogue.used_by(wanted)

    def _place(self, name: str, draft: Draft, faults: Faults) -> None:
        extends = draft.files[0].extends
        if name in self._shipped and not extends:
            self.notices.append(f"{draft.files[0].place.file} replaces the shipped method {name}")
        elif extends and name not in self._shipped:
            del self._drafts[name]
            if not faults.has_unread_file:
                mend = suggest(name, self.names)
                faults.add(extends, f"there is no method {name} to extend", mend)

    def _built(self, catalogue: Catalogue, names: Iterable[str], faults: Faults) -> Catalogue:
        def draft_of(name: str) -> Draft | None:
            own = self._drafts.get(name)
            if name not in self._shipped or (own and own.files[0].method):
                return own
            shipped = read_formulas(self._shipped[name], faults)
            if not shipped:
                faults.raise_if_any()
            return by_method([*shipped, *(own.files if own else ())]).get(name)

        return extended(catalogue, names, draft_of, self.names, faults)
