"""What the page of a quantity says of the boundary at which it stands."""

from heatkpi.locales import _, semicolon
from heatkpi.model.objects import Boundary, Method, Quantity
from heatkpi.publish.documents import blocks
from heatkpi.publish.documents.phrases import paragraphs, where
from heatkpi.publish.site.flows import with_flows
from heatkpi.publish.site.published import Published
from heatkpi.typeset.notation import equated


def boundary_sections(published: Published, quantity: Quantity) -> list[blocks.Section]:
    method, notation = published.methods[quantity.method], published.notations[quantity.method]
    boundary = method.boundaries.get(quantity.boundary)
    if boundary is None:
        return []
    sections = []
    if tree := with_flows(method, quantity):
        formula = equated(notation.symbol(quantity.id), notation.formula(tree, quantity.measure))
        content = (blocks.Equation(formula), where(notation, notation.symbols_in(tree)))
        sections.append(blocks.Section((_("With the flows put in"),), content, "flows"))
    extent = (
        *paragraphs(notation, boundary.description),
        blocks.Figure(published.drawing(method.name, boundary.name), ()),
        _components(method, boundary),
    )
    title = _("Its boundary: {title}", title=boundary.title or boundary.name)
    return [blocks.Section((title,), extent, "boundary"), *sections]


def _components(method: Method, boundary: Boundary) -> blocks.Facts:
    """The diagram has room for their short names only."""

    def named(name: str) -> str:
        title = method.components[name].title
        return f"{title} ({name})" if title else name

    own = {*boundary.inside, *boundary.shared}
    rows = {
        _("Inside"): boundary.inside,
        _("Shared with other boundaries"): boundary.shared,
        _("Outside"): [name for name in method.components if own and name not in own],
    }
    texts = {label: semicolon().join(map(named, names)) for label, names in rows.items()}
    return blocks.Facts(tuple((label, (text,)) for label, text in texts.items() if text))
