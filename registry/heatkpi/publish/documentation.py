"""Writes the documentation of methods into a folder."""

import os
import warnings
from collections.abc import Callable
from pathlib import Path

from heatkpi.engine.calculation_cache import Calculations, Names, listed
from heatkpi.errors import InputError, Notice
from heatkpi.gc_pause import gc_paused
from heatkpi.outputs.file_names import file_stem
from heatkpi.outputs.whole_folders import check_folder, write_folder
from heatkpi.wording import quoted, suggest

FORMATS = ("html", "md", "docx", "pdf")


@gc_paused()
def write_docs(
    calculations: Calculations,
    methods: Names | None,
    folder: str | os.PathLike[str],
    to: str = "html",
    progress: Callable[[float], None] = lambda share: None,
    tell: Callable[[str], None] = lambda text: warnings.warn(text, Notice, stacklevel=4),
) -> list[Path]:
    """Without `methods`, those of the user's files, or else all. Gives the files to open."""
    from heatkpi.publish.documents.method import method_document
    from heatkpi.publish.writers.markdown import markdown_files
    from heatkpi.publish.writers.pdf import pdf, require_typst
    from heatkpi.publish.writers.word import word
    from heatkpi.typeset.notation import symbol_notices

    if to not in FORMATS:
        raise InputError(f"unknown format {quoted(str(to))}", suggest(str(to), FORMATS))
    library, path = calculations.library, Path(folder)
    names = list(dict.fromkeys(listed(methods) or library.own or library.names))
    catalogue = library.catalogue(names)
    check_folder(path)
    for notice in (each for name in names for each in symbol_notices(catalogue.methods[name])):
        tell(notice)
    if to == "html":
        from heatkpi.publish.site.build import site_files

        write_folder(path, site_files(calculations, names, progress), owner="html")
        return [path / "index.html"]
    if to == "pdf":
        require_typst()
    files: dict[str, str | bytes] = {}
    for done, name in enumerate(names, 1):
        document = method_document(catalogue, name)
        if to == "md":
            files |= markdown_files(document, file_stem(name))
        else:
            files[f"{file_stem(name)}.{to}"] = pdf(document) if to == "pdf" else word(document)
        progress(done / len(names))
    write_folder(path, files)
    return [path / f"{file_stem(name)}.{to}" for name in names]
