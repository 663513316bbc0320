"""A formula file gives faults that have a place and a mend, or a method that can be used."""

import json
import re
import warnings
from contextlib import suppress

from fuzz.seeds import blocks_in_manual, distinct, texts_in_tests
from support import ROOT, load_files, method

import heatkpi
from heatkpi.language import file_format
from heatkpi.language.shapes import Entry, keys_of

LONGEST = 2500
_ENTRIES = [e for e in vars(file_format).values() if isinstance(e, type) and issubclass(e, Entry)]
EDGES = [
    *(f"{key}: " for entry in _ENTRIES for key in keys_of(entry)),
    *["[]", "{}", '""', "~", "undefined", "True", "0", "-1", "1e308", "1e-308", "&a ", "*a", "? "],
    *["\n  ", "\n    ", ", ", "%", "degC", "|\n", ">\n", "<<: ", "---\n", "\r\n", "\ufeff", "²"],
]

_SHIPPED = set(heatkpi.load().methods)


def seeds():
    files = [text for text in blocks_in_manual("yaml") if text.startswith("method:")]
    files.append((ROOT / "registry/heatkpi/publish/starter.yaml").read_text("utf-8"))
    texts = texts_in_tests("language/*.py", "model/*.py", "engine/*.py", "review/test_claims.py")
    texts = [text for text in texts if isinstance(text, str) and re.search(r"\w: +[{\n]", text)]
    files += [text if "method:" in text else method(text) for text in texts]
    return distinct(files, LONGEST)


def check(data):
    use(data)


def use(data, targets=None):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", heatkpi.Notice)
        warnings.simplefilter("error", RuntimeWarning)
        try:
            registry = load_files(fuzzed=data)
        except heatkpi.FileError as error:
            faults = error.faults
        else:
            faults = ()
            for name in set(registry.methods) - _SHIPPED:
                evaluate(registry, name, targets or name)
    assert all(fault.place.file and fault.message and fault.mend for fault in faults)


def evaluate(registry, name, targets):
    registry.fingerprint(name)
    quantities = registry.method(name).quantities.values()
    for quantity in quantities:
        assert (quantity.expr is None) == (quantity.role == "input")
    inputs = {q.id: (*q.choices, 1)[0] for q in quantities if not q.definition}
    for variant in [None, *registry.method(name).variants][:2]:
        with suppress(heatkpi.InputError):
            result = registry.evaluate(targets, inputs, variant)
            result.explain()
            json.dumps(result.to_dict(), allow_nan=False)
