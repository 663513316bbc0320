"""Where each page lies, from the site's root. An address depends on its own id alone."""

import re

from heatkpi.ids import Id
from heatkpi.outputs.file_names import is_reserved

HOME = "index.html"
SEARCH = "search.html"
SYMBOLS = "symbols.html"
COMPARISON = "compare.html"

# Names that the site itself or its server needs.
_TAKEN = re.compile(r"index|calculator|assets|api|v\d+")


def method_page(name: str) -> str:
    return f"{_file_name(name)}/index.html"


def calculator_page(name: str) -> str:
    return f"{_file_name(name)}/calculator.html"


def calculator_folder(name: str) -> str:
    return f"assets/calculator/{_file_name(name)}/"


def quantity_page(id: str) -> str:
    """
    >>> quantity_page("plant.eta_s"), quantity_page("plant.SPF_el.sys"), quantity_page("con.aux")
    ('plant/eta_s.html', 'plant/SPF_el-7.sys.html', 'con-0/aux-0.html')
    """
    name = ".".join(map(_file_name, Id(id).parts[1:]))
    return f"{_file_name(Id(id).method)}/{name}.html"


def _file_name(name: str) -> str:
    """Many file systems ignore letter case, so a suffix has one bit for each capital."""
    capitals = sum(1 << place for place, letter in enumerate(name) if letter.isupper())
    is_taken = is_reserved(name) or _TAKEN.fullmatch(name)
    return f"{name}-{capitals:x}" if capitals or is_taken else name
