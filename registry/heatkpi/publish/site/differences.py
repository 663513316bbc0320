"""What the pages of two KPIs say of how they differ. Their methods need not know each other."""

from markupsafe import Markup

from heatkpi.model.objects import Quantity
from heatkpi.publish.site import addresses
from heatkpi.publish.site.frame import render, root_from
from heatkpi.publish.site.markup import Printer
from heatkpi.publish.site.published import Published, owner_of


def difference(published: Published, address: str, kpi: Quantity, other: str, text: str) -> Markup:
    """A paragraph for the page at `address`. It needs no method's document."""
    root = root_from(address)

    def link(anchor: str) -> str | None:
        id = anchor.removeprefix("formula:")
        if id in published.quantities:
            return root + published.page_of(id)
        return f"{root}{addresses.method_page(owner_of(id))}#function:{id}"

    said = Printer(link, link).text(published.prose(kpi.method, text))
    paragraph = render("difference", address, published=published, kpi=kpi, other=other, said=said)
    return Markup(paragraph)


def differences_by_page(published: Published, name: str) -> dict[str, list[str]]:
    """For each quantity of a method, what it or another KPI says under `differs_from`.

    What another says holds for the name at all its boundaries.
    """
    method, pages = published.methods[name], {}
    for quantity in method.own_quantities:
        found: dict[tuple[str, str, str], tuple[Quantity, str, str]] = {}
        for each in (quantity, *method.families[quantity.name]):
            for kpi, other, text in published.differences.get(each.id, ()):
                if kpi is quantity or other == each.id:
                    found.setdefault((kpi.method, kpi.name, text), (kpi, other, text))
        if found:
            address = addresses.quantity_page(quantity.id)
            pages[quantity.id] = [str(difference(published, address, *e)) for e in found.values()]
    return pages
