"""Inputs to start from, all taken from the project's own files."""

import ast
import re

from support import ROOT


def texts_in_tests(*patterns):
    """Every string and bytes literal in these test files."""
    files = [file for pattern in patterns for file in sorted((ROOT / "tests").glob(pattern))]
    nodes = [node for file in files for node in ast.walk(ast.parse(file.read_text("utf-8")))]
    values = [node.value for node in nodes if isinstance(node, ast.Constant)]
    return [value for value in values if isinstance(value, str | bytes)]


def values_in_formulas(*keys):
    """The first line of what the shipped methods have under these keys."""
    text = "".join(file.read_text("utf-8") for file in sorted(ROOT.glob("formulas/*/*.yaml")))
    return re.findall(rf"^ +(?:{'|'.join(keys)}): \"?(.*?)\"?$", text, re.MULTILINE)


def blocks_in_manual(language):
    text = "".join(page.read_text("utf-8") for page in sorted(ROOT.glob("docs/**/*.md")))
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def distinct(texts, longest):
    encoded = (t if isinstance(t, bytes) else t.encode(errors="replace") for t in texts)
    return sorted({data for data in encoded if 0 < len(data) <= longest})
