"""The whole site, as files."""

from collections.abc import Iterable

from markupsafe import Markup

from heatkpi.engine.calculations import Calculations
from heatkpi.model.objects import Method
from heatkpi.publish.calculator import calculator_of, shared_files
from heatkpi.publish.site import addresses
from heatkpi.publish.site.frame import assets, render, root_from


def site_files(calculations: Calculations, names: Iterable[str]) -> dict[str, bytes]:
    """From relative path to content, for these methods and those that they use."""
    names = list(names)
    catalogue = calculations.library.catalogue(names).used_by(names)
    files = assets() | shared_files()
    for method in catalogue.methods.values():
        files |= _calculator(calculations, method)
    return {path: text.encode() for path, text in files.items()}


def _calculator(calculations: Calculations, method: Method) -> dict[str, str]:
    address = addresses.calculator_page(method.name)
    root = root_from(address)
    page = calculator_of(
        calculations, method.name, root=root, address=lambda id: root + addresses.quantity_page(id)
    )
    html = render("calculator", address, method=method, body=Markup(page.body))
    return {**page.files, address: html}
