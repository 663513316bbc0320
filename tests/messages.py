"""Finds the wording of documents in the source. Run it to bring the catalogues up to date.

It adds an empty entry for each new message, and removes the entries that are no longer used.
"""

import ast
from functools import cache

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po
from jinja2 import Environment
from jinja2.ext import extract_from_ast
from support import ROOT

from heatkpi.language.units import kinds_of_energy
from heatkpi.locales import LANGUAGES
from heatkpi.model.objects import UNCONFIRMED

PACKAGE = ROOT / "registry" / "heatkpi"
TRANSLATED = LANGUAGES[1:]
# For each function, how many of its first arguments are part of the message.
_FUNCTIONS = {"_": 1, "gettext": 1, "N_": 1, "ngettext": 2, "pgettext": 2}


def _python_calls(text):
    for node in ast.walk(ast.parse(text)) if "locales" in text or "def gettext" in text else ():
        if isinstance(node, ast.Call):
            name = getattr(node.func, "id", None) or getattr(node.func, "attr", None)
            if name in _FUNCTIONS:
                arguments = node.args[: _FUNCTIONS[name]]
                assert not any(isinstance(each, ast.JoinedStr) for each in arguments), node.lineno
                yield name, [a.value if isinstance(a, ast.Constant) else None for a in arguments]


def _template_calls(text):
    for _line, name, texts in extract_from_ast(Environment().parse(text), _FUNCTIONS):
        yield name, [texts] if isinstance(texts, str) else list(texts or [None])[: _FUNCTIONS[name]]


@cache
def messages():
    """For each pair of a context and a message, its files. A plural is a pair of messages."""
    found = {}
    for pattern, calls in (("*.py", _python_calls), ("site/templates/*", _template_calls)):
        for path in sorted(PACKAGE.rglob(pattern)):
            for name, texts in calls(path.read_text("utf-8")):
                if None not in texts:
                    context = texts[0] if name == "pgettext" else None
                    message = tuple(texts) if name == "ngettext" else texts[-1]
                    found.setdefault((context, message), []).append(path)
    # Documents show these texts of the lower layers.
    for message in (UNCONFIRMED, *kinds_of_energy().values()):
        found.setdefault((None, message), [])
    return found


def path_of(language):
    return PACKAGE / "locales" / f"{language}.po"


def catalogue(language):
    with path_of(language).open("rb") as file:
        return read_po(file, abort_invalid=True)


def update(language):
    old, new = catalogue(language), Catalog()
    for context, message in messages():
        known = old.get(message, context)
        new.add(message, known.string if known else None, context=context).flags.clear()
    header = path_of(language).read_bytes().partition(b"\n\n")[0]
    with path_of(language).open("wb") as file:
        file.write(header + b"\n\n")
        write_po(file, new, width=100, omit_header=True)


if __name__ == "__main__":
    for each in TRANSLATED:
        update(each)
