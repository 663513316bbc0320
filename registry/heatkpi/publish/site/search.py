"""What the search can find, and the library that ranks it in the reader's browser."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from importlib.resources import files

from markupsafe import Markup

from heatkpi.errors import Error
from heatkpi.ids import local_name
from heatkpi.locales import _, current_language, ngettext
from heatkpi.model.objects import Method, Quantity
from heatkpi.publish.documents import blocks
from heatkpi.publish.documents.blocks import plain_text
from heatkpi.publish.site import addresses
from heatkpi.publish.site.indexes import spelling_of
from heatkpi.publish.site.likeness import Group, stems_of
from heatkpi.publish.site.markup import Printer, anchor_of
from heatkpi.publish.site.published import Published
from heatkpi.wording import one_line

# What a reader may type for a kind of clause. No stemmer knows that errata is a plural.
_KIND_WORDS = {"erratum": "erratum errata mistake error", "claim": "claim proof"}


@dataclass(frozen=True)
class Entry:
    """One thing to find. `mark`, `title`, `details` and `summary` are shown.

    A query that is one of the `names` or `numbers` finds it first. Else a word counts most in
    `title` or in one of `other_titles`, and least in `text`. `weight` multiplies its score.
    """

    address: str
    mark: Markup | str
    title: str
    details: str
    method: str = ""
    names: tuple[str, ...] = ()
    numbers: tuple[str, ...] = ()
    other_titles: tuple[str, ...] = ()
    kind: str = ""
    text: str = ""
    summary: Markup | str = ""
    weight: float = 1


def search_library() -> dict[str, str]:
    """lunr.js, with the stemmer of the site's language. The package mkdocs carries both."""
    try:
        folder = files("mkdocs") / "contrib" / "search"
        scripts = [folder / "templates" / "search" / "lunr.js"]
        if (language := current_language()) != "en":
            names = ("lunr.stemmer.support.js", f"lunr.{language}.js")
            scripts += [folder / "lunr-language" / name for name in names]
        return {"assets/lunr.js": ";\n".join(each.read_text("utf-8") for each in scripts)}
    except (ImportError, OSError):
        raise Error(
            "the site's search needs lunr.js from the package mkdocs, which was not found",
            'Run: pip install "mkdocs>=1.5,<2"',
        ) from None


def group_entries(published: Published, groups: Iterable[Group]) -> Iterator[Entry]:
    for group in groups:
        methods = ", ".join(dict.fromkeys(kpi.method for kpi in group.members))
        count, stem = len(group.members), stems_of(group.members)[0]
        is_main = any(kpi in published.results[kpi.method] for kpi in group.members)
        yield Entry(
            f"{addresses.COMPARISON}#{group.anchor}",
            _("Side by side"),
            group.heading,
            ngettext(
                "{count} KPI in {methods}", "{count} KPIs in {methods}", count, methods=methods
            ),
            names=(stem,) if len(stem) > 2 and is_main else (),
            kind=f"{_('Side by side')} compare comparison difference differ versus vs",
            text=" ".join(dict.fromkeys(kpi.name for kpi in group.members)),
            weight=1.3 if is_main else 0.9,
        )


def method_entries(published: Published, method: Method) -> Iterator[Entry]:
    yield from _own_entries(method)
    # Of two entries with one score, the earlier is shown first.
    main = [each for each in published.results[method.name] if each in method.own_quantities]
    for quantity in dict.fromkeys([*main, *method.own_quantities]):
        yield _quantity_entry(published, quantity, is_main=quantity in main)
    yield from _clause_entries(published, method)


def _own_entries(method: Method) -> Iterator[Entry]:
    name, title = method.name, method.title or method.name
    page = addresses.method_page(name)
    others = _translations(method, method.title)
    text = one_line(f"{method.description} {method.source}")
    yield Entry(page, _("Method"), title, name, name, (name,), (), others, text=text, weight=1.3)
    calculator = addresses.calculator_page(name)
    yield Entry(calculator, _("Calculator"), title, name, name, other_titles=(_("Calculator"),))
    for each in method.instances.values():
        id = f"{name}.{each.name}"
        address, details = f"{page}#instance:{id}", f"{id} · {each.method}"
        title, text = each.title or each.name, one_line(each.description)
        yield Entry(address, _("Instance"), title, details, name, (id, each.name), text=text)


def _quantity_entry(published: Published, quantity: Quantity, *, is_main: bool) -> Entry:
    method, boundary = published.methods[quantity.method], published.boundary_title(quantity)
    symbol = spelling_of(published, quantity).replace(" ", "_")
    names = [quantity.id, local_name(quantity.id), quantity.name, symbol]
    names += [n for copy in published.copies.get(quantity.id, ()) for n in (copy.id, copy.name)]
    titles = [quantity.title or quantity.name, *quantity.also_called]
    titles += _translations(method, quantity.title)
    # Only its boundary tells it from the others of its name.
    if boundary and method.families[quantity.name][1:]:
        titles = [f"{title}: {boundary}" for title in titles]
    numbers = _numbers(published.content(quantity.id))
    return Entry(
        addresses.quantity_page(quantity.id),
        published.symbol(quantity),
        one_line(titles[0]),
        " · ".join([quantity.id, *(numbers or [published.role(quantity)])]),
        method.name,
        tuple(dict.fromkeys([*names, *quantity.also_called])),
        numbers,
        tuple(map(one_line, titles[1:])),
        text=one_line(f"{boundary} {quantity.description} {quantity.ref}"),
        summary=Printer().text(published.first_sentence(quantity)) if is_main else "",
        weight=1.25 if is_main else 1.05 if quantity.role == "formula" else 1,
    )


def _clause_entries(published: Published, method: Method) -> Iterator[Entry]:
    """The clauses of its document, but for those that are about one quantity."""
    marks = {
        "function": _("Function"),
        "variant": _("Variant"),
        "claim": _("Claim"),
        "erratum": _("Erratum"),
        "example": _("Example"),
    }
    for section, _depth in blocks.every_block(published.document(method.name).sections):
        if not isinstance(section, blocks.Section) or section.anchor in published.quantities:
            continue
        kind, _colon, id = section.anchor.partition(":")
        if kind == "instance" or not anchor_of(section):
            continue
        mark, is_named = marks.get(kind, _("Clause")), kind in marks
        if kind == "erratum" and method.errata[id].type != "erratum":
            mark = _("Finding")
        own = (_("Clause {number}", number=section.number),) if section.is_given else ()
        numbers = (*own, *_numbers(section.blocks))
        details = [
            id if is_named else method.name,
            published.verdict(id) if kind == "claim" else "",
        ]
        texts = (b.text for b in section.blocks if isinstance(b, blocks.Paragraph | blocks.Note))
        title = plain_text(section.title)
        yield Entry(
            f"{addresses.method_page(method.name)}#{anchor_of(section)}",
            mark,
            # The mark stands before it already.
            title.removeprefix(f"{mark} ") if kind == "variant" else title,
            " · ".join(filter(None, [*details, *numbers])),
            method.name,
            (id,) if is_named else (),
            numbers,
            kind=f"{mark} {_KIND_WORDS.get(kind, '')}".strip() if is_named else "",
            text=" ".join(map(plain_text, texts)) if kind != "claim" else _claim_text(method, id),
            weight=0.8,
        )


def _claim_text(method: Method, id: str) -> str:
    """Without the account of its proof, which is much the same for all claims."""
    claim = next(each for key, each in method.claims.items() if f"{key}.".startswith(f"{id}."))
    return one_line(f"{claim.description} {claim.statement.text} {claim.ref}")


def _numbers(content: Iterable[blocks.Block]) -> tuple[str, ...]:
    """The source's own numbers for these blocks, each with its noun."""

    numbered = (each for each in content if isinstance(each, blocks.Equation | blocks.Table))
    return tuple(dict.fromkeys(blocks.designation(each) for each in numbered if each.is_given))


def _translations(method: Method, text: str) -> tuple[str, ...]:
    return tuple(other for own, _language, other in method.translations if own == text)
