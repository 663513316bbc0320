"""Short ways to write a method in a test."""

import shutil
import tempfile
import textwrap
from pathlib import Path

import pytest

import heatkpi

ROOT = Path(__file__).resolve().parent.parent


def method(quantities, rest=""):
    """The text of the method `demo`. Its first quantity stands in line 3."""
    body = textwrap.indent(textwrap.dedent(quantities).strip("\n"), "  ")
    return f"method: demo\nquantities:\n{body}\n{textwrap.dedent(rest)}"


def load_files(**texts):
    with tempfile.TemporaryDirectory() as folder:
        for name, text in texts.items():
            data = text if isinstance(text, bytes) else textwrap.dedent(text).encode()
            Path(folder, f"{name}.yaml").write_bytes(data)
        return heatkpi.load(folder)


def demo(quantities, rest=""):
    return load_files(demo=method(quantities, rest))


def faults_of(text):
    with pytest.raises(heatkpi.FileError) as caught:
        load_files(demo=text)
    return caught.value.faults


def only_fault(quantities, rest=""):
    """The one fault of a method, as the user reads it."""
    (fault,) = faults_of(method(quantities, rest))
    return fault.render()


def shared(*parts):
    """A path among the outside cases and data, which a plain clone does not have."""
    path = ROOT.parent.joinpath("shared", *parts)
    if not path.exists():
        pytest.skip(f"needs ../shared/{'/'.join(parts)}")
    return path


def program(*names):
    """The path of the first of these programs that is installed."""
    for path in filter(None, map(shutil.which, names)):
        return path
    pytest.skip(f"needs the program {names[0]}")
