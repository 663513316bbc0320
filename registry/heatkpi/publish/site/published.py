"""The data that all pages of one site share."""

import re
from collections.abc import Iterable
from functools import cache, reduce
from typing import TypeVar

from markupsafe import Markup

from heatkpi.ids import Id
from heatkpi.language.syntax import current_names_in
from heatkpi.language.units import kinds_of_energy
from heatkpi.locales import _
from heatkpi.model.graph import dependencies, graph_of
from heatkpi.model.objects import Catalogue, Claim, Method, Quantity
from heatkpi.publish.citations import cite_method, cite_quantity, quantity_fingerprints
from heatkpi.publish.diagrams.boundaries import boundary_drawing
from heatkpi.publish.documents.blocks import (
    Paragraph,
    Section,
    Text,
    all_anchors,
    every_block,
    plain_text,
)
from heatkpi.publish.documents.citing import with_links
from heatkpi.publish.documents.claims import Verdicts, verdict_label, verdict_lines
from heatkpi.publish.documents.method import method_document
from heatkpi.publish.documents.phrases import paragraphs, prose
from heatkpi.publish.documents.quantities import quantity_blocks
from heatkpi.publish.documents.standard_wording import without_remark
from heatkpi.publish.originals import first_original
from heatkpi.publish.site import addresses
from heatkpi.publish.site.frame import root_from
from heatkpi.publish.site.markup import Printer, inline_math
from heatkpi.typeset.amounts import unit_math
from heatkpi.typeset.notation import Notation

_Item = TypeVar("_Item")
# So many final results stand for a method that does not name its main ones.
_MOST_RESULTS = 6
# Not after a short form such as "e.g." or "Eq.", nor before a number.
_END_OF_SENTENCE = re.compile(r"(?<!\.\w)[.!?](?= [A-ZÀ-Þ][^\d.]| $)")


class Published:
    """Published methods. A document takes seconds, so it is made only when a page needs it."""

    def __init__(self, catalogue: Catalogue, verdicts: Verdicts) -> None:
        self.catalogue = catalogue
        self.methods = catalogue.methods
        self.graph = dependencies(catalogue)
        self.quantities = {
            id: quantity
            for each in self.methods.values()
            for id, quantity in each.quantities.items()
        }
        # A quantity of an instance has no page. It is found on the page of its original.
        self.declared = {id: q for id, q in self.quantities.items() if not q.original}
        self.copies = _index(
            (q, [first_original(catalogue, q).id]) for q in self.quantities.values() if q.original
        )
        # Without what a formula needs only by way of a variant, as in reference(x).
        self.written_graph = graph_of(
            {id: q.definition.needs if q.definition else () for id, q in self.quantities.items()}
        )
        self.verdicts = verdicts
        self.notations = {name: Notation(catalogue, name) for name in self.methods}
        self.document = cache(
            lambda name: method_document(catalogue, name, verdicts, marks_own=True)
        )
        methods = self.methods.values()
        self.results = {method.name: self._main_results(method) for method in methods}
        self.content = cache(lambda id: quantity_blocks(self.notations[Id(id).method], id))
        self.errata_about = _index((e, e.quantities) for m in methods for e in m.errata.values())
        self.differences = _index(
            ((q, other, text), [q.id, other])
            for q in self.declared.values()
            for other, text in q.differs_from
        )
        self.claims_about = _index(
            (claim, claim.statement.needs) for m in methods for claim in m.claims.values()
        )
        self._claims = _index((c, [written_id(c)]) for m in methods for c in m.claims.values())
        self.examples_about = _index(
            (example, [each.quantity for each in example.expectations])
            for method in methods
            for example in method.examples.values()
        )
        self._fingerprints = cache(
            lambda name: quantity_fingerprints(
                catalogue, [quantity.id for quantity in self.methods[name].own_quantities]
            )
        )
        self._method_citation = cache(lambda name: cite_method(catalogue, self.methods[name]))
        self.drawing = cache(lambda name, at: boundary_drawing(self.methods[name], at))
        self._symbols: dict[tuple[str, str], Markup] = {}
        self.sections = cache(self._sections)
        # Whoever has the anchors of a method's document puts them here, and saves making it.
        self.known_anchors: dict[str, frozenset[str]] = {}

    def _main_results(self, method: Method) -> list[Quantity]:
        """Those that the method names, or else single numbers that no formula needs."""
        if method.results:
            return [self.quantities[id] for id in method.results]
        finals = [
            quantity
            for quantity in method.own_quantities
            if quantity.role == "formula" and not quantity.axes
            if not any(Id(user).method == method.name for user in self.graph.succ[quantity.id])
        ]
        names = [*dict.fromkeys(quantity.name for quantity in finals)][:_MOST_RESULTS]
        return [quantity for quantity in finals if quantity.name in names]

    def _sections(self, name: str) -> dict[str, Section]:
        return {
            anchor: block
            for block, _depth in every_block(self.document(name).sections)
            if isinstance(block, Section)
            for anchor in (block.anchor, *block.aliases)
        }

    def anchors(self, name: str) -> frozenset[str]:
        """Those in a method's document. A method that is not published has none."""
        if name in self.methods and name not in self.known_anchors:
            self.known_anchors[name] = frozenset(all_anchors(self.document(name)))
        return self.known_anchors.get(name, frozenset())

    def printer(self, method: str, address: str) -> Printer:
        """For the page at `address`. `method` is empty if the page belongs to none."""
        root = root_from(address)

        def page(anchor: str) -> str | None:
            target = self.page_of(anchor) if anchor in self.quantities else address
            return None if target == address else root + target

        def link(anchor: str) -> str | None:
            if anchor.startswith("method:"):
                return root + addresses.method_page(owner_of(anchor))
            owner = method if anchor in self.anchors(method) else owner_of(anchor)
            return self.place(owner, anchor, address) or page(anchor)

        return Printer(link, page)

    def page_of(self, id: str) -> str:
        """From the site's root. What `set` binds is shown with the table of instances."""
        quantity = self.quantities[id]
        while quantity.original:
            if quantity.id in self.methods[quantity.method].instances[quantity.instance].bound:
                return f"{addresses.method_page(quantity.method)}#instances"
            quantity = self.quantities[quantity.original]
        return addresses.quantity_page(quantity.id)

    def is_read_earlier(self, need: str, user: str) -> bool:
        """Whether the formula of `user` reads `need` only through previous()."""
        definition = self.quantities[user].definition
        return bool(definition and need not in current_names_in(definition.whole_tree))

    def place(self, method: str, anchor: str, address: str) -> str | None:
        """The way from the page at `address` to an anchor in a method's document, if it has it."""
        if anchor not in self.anchors(method):
            return None
        target = addresses.method_page(method)
        return f"#{anchor}" if target == address else f"{root_from(address)}{target}#{anchor}"

    def symbol(self, quantity: Quantity, seen_from: str = "") -> Markup:
        key = home, id = seen_from or quantity.method, quantity.id
        if key not in self._symbols:
            self._symbols[key] = inline_math(self.notations[home].symbol(id))
        return self._symbols[key]

    def title(self, quantity: Quantity) -> Markup:
        author = first_original(self.catalogue, quantity).method
        text = prose(self.notations[author], quantity.title)
        return Printer().text(text or (quantity.name,))

    def prose(self, method: str, text: str) -> Text:
        """An author's text, with symbols, and with links to the formulas that it cites."""
        return with_links(prose(self.notations[method], text), self.methods[method])

    def summary(self, quantity: Quantity) -> Text:
        """The first paragraph of its description, without the remarks on its source."""
        original = first_original(self.catalogue, quantity)
        first = paragraphs(self.notations[original.method], without_remark(original.description))[
            :1
        ]
        text = next((block.text for block in first if isinstance(block, Paragraph)), ())
        return with_links(text, self.methods[original.method])

    def first_sentence(self, quantity: Quantity) -> Text:
        text = self.summary(quantity)
        for place, inline in enumerate(text):
            if isinstance(inline, str) and (end := _END_OF_SENTENCE.search(inline)):
                return (*text[:place], inline[: end.end()])
        return text

    def verdict(self, id: str) -> str:
        """Every verdict on a claim as written, with its conditions and variants, as plain text."""
        lines = verdict_lines(self.notations[owner_of(id)], self._claims[id], self.verdicts)
        return "; ".join(
            f"{verdict_label(verdict).lower()} {plain_text(text)}".strip()
            for verdict, text in lines
        )

    def citation(self, quantity: Quantity) -> str:
        """A formula beyond the planner's limits has no fingerprint, and cites its method."""
        if fingerprint := self._fingerprints(quantity.method).get(quantity.id):
            return cite_quantity(self.catalogue, quantity, fingerprint)["citation"]
        return self._method_citation(quantity.method)["citation"]

    def boundary_title(self, quantity: Quantity) -> str:
        boundary = self.methods[quantity.method].boundaries.get(quantity.boundary)
        return (boundary.title or boundary.name) if boundary else ""

    def role(self, quantity: Quantity) -> str:
        return {
            "input": _("input"),
            "parameter": _("parameter"),
            "table": _("table"),
            "formula": _("formula"),
        }[quantity.role]

    def unit(self, quantity: Quantity) -> Markup:
        return Markup() if quantity.choices else inline_math(unit_math(quantity.measure))

    def kind_text(self, quantity: Quantity) -> str:
        """The kinds of energy of a ratio in words, such as "heat or cold per electricity"."""
        kinds = (_(kinds_of_energy().get(each, each)) for each in quantity.kind.split("/"))
        return reduce(lambda one, other: _("{one} per {other}", one=one, other=other), kinds)


def _index(items: Iterable[tuple[_Item, Iterable[str]]]) -> dict[str, list[_Item]]:
    """For each id, the items that name it."""
    found: dict[str, list[_Item]] = {}
    for item, ids in items:
        for id in set(ids):
            found.setdefault(id, []).append(item)
    return found


def written_id(claim: Claim) -> str:
    """The id that its author wrote, which its copies for boundaries and variants share."""
    return ".".join(Id(claim.id).parts[:2])


def owner_of(anchor: str) -> str:
    """
    >>> owner_of("variant:plant.reference")
    'plant'
    """
    return Id(anchor.rpartition(":")[2]).method
