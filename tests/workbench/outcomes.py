"""Evaluates cases. The same file runs natively and under Pyodide."""

import json
import tempfile
from pathlib import Path

import heatkpi


def told(registry, *call):
    try:
        return registry.evaluate(*call).to_dict()
    except heatkpi.Error as error:
        return str(error)


def outcomes(drawn):
    """`drawn` is JSON: for each random method, its files and its inputs as columns."""
    shipped, found = heatkpi.load(), {}
    for name in shipped.methods:
        for id, example in shipped.method(name).examples.items():
            targets = [each.quantity for each in example.expectations]
            found[id] = told(shipped, targets, example.inputs, example.variants)
    for name, (files, columns) in json.loads(drawn).items():
        with tempfile.TemporaryDirectory() as folder:
            for file, text in files.items():
                Path(folder, file).write_text(text, "utf-8")
            found[name] = told(heatkpi.load(folder), "demo", columns)
    return json.dumps(found)
