"""Writes the documentation of methods into a folder."""

import os
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from heatkpi.engine.calculation_cache import Calculations, Names, listed
from heatkpi.errors import InputError, Notice
from heatkpi.gc_pause import gc_paused
from heatkpi.locales import localized
from heatkpi.model.objects import Catalogue
from heatkpi.outputs.file_names import file_stem
from heatkpi.outputs.whole_folders import check_folder, write_folder
from heatkpi.publish.documents.blocks import Annex, Document
from heatkpi.wording import counted, listing, quoted, suggest

FORMATS = ("html", "md", "docx", "pdf")

_MOST_PLACES = 3


@gc_paused()
def write_docs(
    calculations: Calculations,
    methods: Names | None,
    folder: str | os.PathLike[str],
    to: str | None = None,
    progress: Callable[[float], None] = lambda share: None,
    tell: Callable[[str], None] = lambda text: warnings.warn(text, Notice, stacklevel=4),
    *,
    annex: str | None = None,
    informative: bool = False,
    template: str | os.PathLike[str] | None = None,
    lang: str = "en",
    decimal: str | None = None,
) -> list[Path]:
    """Write a file for each method, or one site, and give the files to open.

    Without `methods`, these are those of the user's files, or else all. Without `to`, the format
    is docx if there is an `annex` or a `template`, and else html.
    """
    as_annex = annex_named(annex, informative)
    to = _format(to, has_annex=bool(as_annex), has_template=template is not None)
    path, notices = Path(folder), list[str]()
    with localized(lang, decimal):
        library = calculations.library.in_language(lang)
        names = list(dict.fromkeys(listed(methods) or library.own or library.names))
        catalogue = library.catalogue(names)
        check_folder(path)
        notices += _notices(catalogue, names, lang, as_annex)
        if to == "html":
            from heatkpi.publish.site.build import site_files

            own = calculations if library is calculations.library else Calculations(library)
            write_folder(path, site_files(own, names, progress), owner="html")
        else:
            files: dict[str, str | bytes] = {}
            written = _writer(to, template, notices.append)
            for done, name in enumerate(names, 1):
                document = _document(catalogue, name, as_annex, notices.append)
                files |= written(document, file_stem(name))
                progress(done / len(names))
            write_folder(path, files)
    for notice in dict.fromkeys(notices):
        tell(notice)
    if to == "html":
        return [path / "index.html"]
    return [path / f"{file_stem(name)}.{to}" for name in names]


def annex_named(letter: str | None, informative: bool = False) -> Annex | None:
    """Check the options --annex and --informative. Some annexes have two letters, such as ZA."""
    if letter is None and informative:
        raise InputError("only an annex can be informative", "Add its letter, as in --annex B.")
    if letter is None:
        return None
    if not (isinstance(letter, str) and re.fullmatch(r"[A-Za-z]|[A-Z]{2}", letter)):
        mend = "Write one or two capital letters, as in --annex B or --annex ZA."
        raise InputError(f"{quoted(str(letter))} is not the letter of an annex", mend)
    return Annex(letter.upper(), bool(informative))


def untranslated_notices(catalogue: Catalogue, language: str) -> list[str]:
    """One notice for all the texts that lack the language, or none."""
    places = dict.fromkeys(str(p) for each in catalogue.methods.values() for p in each.untranslated)
    text = (
        f"{counted(len(places), 'text')} without a translation into {language} "
        f"{'stays in its' if len(places) == 1 else 'stay in their'} first language: "
        f"{listing(places, most=_MOST_PLACES)}"
    )
    return [text] if places else []


def _format(to: str | None, *, has_annex: bool, has_template: bool) -> str:
    if to is None:
        return "docx" if has_annex or has_template else "html"
    if to not in FORMATS:
        raise InputError(f"unknown format {quoted(str(to))}", suggest(str(to), FORMATS))
    if has_annex and to == "html":
        raise InputError("an annex is a document, and html is a site", "Use --to docx, pdf or md.")
    if has_template and to != "docx":
        mend = "Use --to docx, or leave out --template."
        raise InputError(f"a template gives its look only to a Word file, and not to {to}", mend)
    return to


def _notices(
    catalogue: Catalogue, names: list[str], language: str, annex: Annex | None
) -> Iterator[str]:
    from heatkpi.typeset.notation import symbol_notices

    yield from (each for name in names for each in symbol_notices(catalogue.methods[name]))
    yield from untranslated_notices(catalogue, language)
    if annex and names[1:]:
        yield (
            f"each of the {len(names)} documents is Annex {annex.letter}. For the annexes of one "
            "standard, write each method with its own letter"
        )


def _document(
    catalogue: Catalogue, name: str, annex: Annex | None, tell: Callable[[str], None]
) -> Document:
    from heatkpi.publish.documents.annex import annex_document
    from heatkpi.publish.documents.method import method_document

    if annex:
        return annex_document(catalogue, name, annex, tell)
    return method_document(catalogue, name)


def _writer(
    to: str, template: str | os.PathLike[str] | None, tell: Callable[[str], None]
) -> Callable[[Document, str], Mapping[str, str | bytes]]:
    """A missing package or a bad template is reported here, before the work starts."""
    from heatkpi.publish.writers.markdown import markdown_files
    from heatkpi.publish.writers.pdf import pdf, require_typst
    from heatkpi.publish.writers.word import word
    from heatkpi.publish.writers.word_template import read_template

    if to == "md":
        return markdown_files
    if to == "pdf":
        require_typst()
        return lambda document, stem: {f"{stem}.pdf": pdf(document)}
    look = None if template is None else read_template(Path(template))
    return lambda document, stem: {f"{stem}.docx": word(document, look, tell)}
