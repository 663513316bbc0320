"""Fills the page templates. They escape every text that is not marked as HTML."""

from functools import cache
from pathlib import Path
from typing import Any

import jinja2

from heatkpi.locales import current_language, gettext, ngettext, pgettext
from heatkpi.publish.citations import version
from heatkpi.publish.site import addresses
from heatkpi.publish.site.markup import filled

_FOLDER = Path(__file__).parent


def asset(*names: str) -> str:
    return "\n".join((_FOLDER / "assets" / name).read_text("utf-8") for name in names)


def document_style() -> str:
    return asset("base.css", "document.css")


def assets() -> dict[str, str]:
    return {
        "assets/site.css": document_style() + asset("frame.css", "pages.css", "graph.css"),
        "assets/site.js": asset("site.js"),
        "assets/search.js": asset("search.js"),
    }


def root_from(address: str) -> str:
    return "../" * address.count("/")


def render(template: str, address: str = "", **values: Any) -> str:
    page = _environment().get_template(f"{template}.html")
    return page.render(
        address=address, root=root_from(address), language=current_language(), **values
    )


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_FOLDER / "templates", encoding="utf-8"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals |= {"addresses": addresses, "version": version(), "filled": filled}
    environment.globals |= {"_": gettext, "ngettext": ngettext, "pgettext": pgettext}
    return environment
