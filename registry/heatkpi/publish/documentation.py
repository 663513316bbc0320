"""Writes the documentation of methods into a folder."""

import os
import re
import warnings
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from heatkpi.engine.calculation_cache import Calculations, Names, listed
from heatkpi.errors import InputError, Notice
from heatkpi.gc_pause import gc_paused
from heatkpi.jobs import Job, outcomes
from heatkpi.locales import localized
from heatkpi.model.contents import Digests
from heatkpi.model.objects import Catalogue
from heatkpi.outputs.file_names import file_stem
from heatkpi.outputs.whole_folders import check_folder, write_folder
from heatkpi.publish.documents.blocks import Annex
from heatkpi.publish.kept import writing_job
from heatkpi.wording import counted, listing, quoted, suggest

if TYPE_CHECKING:
    from heatkpi.publish.documents.claims import Verdicts
    from heatkpi.publish.writers.word_template import Template

FORMATS = ("html", "md", "docx", "pdf")

_MOST_PLACES = 3
_SECONDS_PER_QUANTITY = 0.02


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
            files: dict[str, bytes] = {}
            jobs = _document_jobs(catalogue, names, to, as_annex, template, progress)
            written = {}
            for done, (index, outcome) in enumerate(outcomes(jobs), 1):
                written[index] = outcome
                progress((1 + done / len(jobs)) / 2)
            for _index, (encoded, said) in sorted(written.items()):
                files |= {name: b64decode(text) for name, text in encoded.items()}
                notices += said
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


def _document_jobs(
    catalogue: Catalogue,
    names: list[str],
    to: str,
    annex: Annex | None,
    template: str | os.PathLike[str] | None,
    progress: Callable[[float], None],
) -> list[Job]:
    """A missing package or a bad template is reported here, before the work starts."""
    from heatkpi.publish.writers.pdf import require_typst
    from heatkpi.publish.writers.word_template import read_template
    from heatkpi.review.kept import tried_claims

    if to == "pdf":
        require_typst()
    look = None if template is None else read_template(Path(template))
    methods, digests = [catalogue.methods[name] for name in names], Digests()
    claims = [] if annex else [claim for method in methods for claim in method.claims.values()]
    verdicts = {}
    for claim, (verdict, _finding) in tried_claims(catalogue, claims, 0, digests):
        verdicts[claim.id] = verdict
        progress(len(verdicts) / len(claims) / 2)
    return [
        writing_job(
            digests,
            _SECONDS_PER_QUANTITY * len(method.quantities),
            _document_files,
            catalogue.used_by([method.name]),
            method.name,
            {id: verdicts[id] for id in method.claims if not annex},
            to,
            annex,
            look,
        )
        for method in methods
    ]


def _document_files(
    catalogue: Catalogue,
    name: str,
    verdicts: "Verdicts",
    to: str,
    annex: Annex | None,
    look: "Template | None",
) -> tuple[dict[str, str], list[str]]:
    """One method's files in base64, and the notices about them."""
    from heatkpi.publish.documents.annex import annex_document
    from heatkpi.publish.documents.method import method_document
    from heatkpi.publish.writers.markdown import markdown_files
    from heatkpi.publish.writers.pdf import pdf
    from heatkpi.publish.writers.word import word

    notices, stem = list[str](), file_stem(name)
    if annex:
        document = annex_document(catalogue, name, annex, notices.append)
    else:
        document = method_document(catalogue, name, verdicts)
    if to == "md":
        files = {path: text.encode() for path, text in markdown_files(document, stem).items()}
    else:
        content = pdf(document) if to == "pdf" else word(document, look, notices.append)
        files = {f"{stem}.{to}": content}
    return {path: b64encode(content).decode() for path, content in files.items()}, notices
