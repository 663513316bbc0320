"""How a standard speaks of a quantity, and which of an author's remarks it can hold."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from heatkpi.ids import Id, local_name
from heatkpi.language.measures import Unit
from heatkpi.locales import _, current_language, phrase
from heatkpi.model.objects import Method, Quantity, unconfirmed
from heatkpi.publish.documents import phrases
from heatkpi.publish.documents.blocks import Reference, Text, listed, plain_text
from heatkpi.publish.documents.phrases import prose, sentence
from heatkpi.publish.originals import first_original
from heatkpi.typeset.notation import Notation
from heatkpi.typeset.symbols import GREEK
from heatkpi.wording import one_line

# A text with these words is a remark on the source or on this tool, and no part of the method.
_COMMENTARY = re.compile(
    r"\b(?:we|our|you|your|wir|unser\w*|nous|notre|heatkpi|yaml|registry|fingerprint"
    r"|variants?|claims?|errata|erratum|findings?|prints?|printed"
    r"|the (?:paper|sheet|slides?|authors?|thesis|deliverable)"
    r"|the (?:source|report) (?:has|gives|says|does|names|states|calls|writes|uses)"
    r"|the source's (?!temp|flow|heat)\w+)\b|(?<!\S)--[a-z]",
    re.IGNORECASE,
)
_SENTENCE_END = re.compile(r"(?<=[.!?])(?<![Ee]q\.)(?<!e\.g\.)(?<!i\.e\.)\s+(?=[A-ZÀ-Þ])")
_WITHOUT_ARTICLE = re.compile(
    r"(?:the|an?|all|any|each|every|no|its|their|whether|how|what|which|where|when|if)\s",
    re.IGNORECASE,
)
# The words that keep their capital inside a sentence.
_NAMES = re.compile(
    r"(?:Carnot|Celsius|Fahrenheit|Kelvin|Lorenz|Rankine|Reynolds|Nusselt|Prandtl|Stefan|Boltzmann"
    r"|European|Euro|January|February|March|April|May|June|July|August|September|October|November"
    r"|December)\b|\w+[ -][A-Z][a-z]"
)


def is_commentary(notation: Notation, text: str) -> bool:
    names_one = any(isinstance(each, Reference) for each in prose(notation, text))
    return names_one or bool(_COMMENTARY.search(text))


def remark(notation: Notation, text: str) -> Text:
    """The sentences before the first one that is commentary. Later ones may depend on that one."""
    sentences = _SENTENCE_END.split(one_line(text))
    kept = takewhile(lambda each: not is_commentary(notation, each), sentences)
    return sentence(prose(notation, " ".join(kept)))


def description(notation: Notation, quantity: Quantity) -> Text:
    """Where a formula departs from its source, the description is about that, and is left out."""
    is_own = quantity.method == notation.home and not quantity.original
    if not is_own or (quantity.definition and unconfirmed([quantity.evidence])):
        return ()
    return remark(notation, quantity.description)


def is_cut(notation: Notation, quantity: Quantity) -> bool:
    """Whether the annex leaves out some of its description."""
    return description(notation, quantity) != sentence(prose(notation, quantity.description))


def title(notation: Notation, quantity: Quantity) -> Text:
    author = first_original(notation.catalogue, quantity).method
    theirs = notation if author == notation.home else Notation(notation.catalogue, author)
    if text := prose(theirs, quantity.title):
        return text
    name = first_original(notation.catalogue, quantity).name
    is_words = re.fullmatch(r"[a-z]{3,}(?:_[a-z]{2,})*", name) and name.split("_")[0] not in GREEK
    return (phrases.spoken(name).capitalize() if is_words else _("Quantity"),)


def in_sentence(title: Text) -> Text:
    """A title as part of a sentence. Only English has an article that needs no gender.

    >>> in_sentence(("Heat delivered",)), in_sentence(("COP at full load",))
    (('the heat delivered',), ('the COP at full load',))
    """
    first, rest = title[0], title[1:]
    # German nouns keep their capitals.
    if current_language() == "de" or not isinstance(first, str):
        return title
    if re.match(r"[A-ZÀ-Þ](?:[a-zà-ÿ]+\b|['’])|A\s", first) and not _NAMES.match(first):
        first = first[0].lower() + first[1:]
    has_article = current_language() == "en" and not _WITHOUT_ARTICLE.match(first)
    return ("the " * has_article + first, *rest)


def method_title(method: Method) -> str:
    return one_line(method.title) or _("Calculation method")


def variant_title(notation: Notation, variant: str) -> Text:
    """`variant` is its id, or its name in the document's method."""
    id = variant if Id(variant).is_qualified else f"{notation.home}.{variant}"
    found = notation.catalogue.methods[Id(id).method].variants.get(id)
    if Id(id).last == "reference" or not found:
        return (_("Reference system"),)
    return prose(notation, found.title) or (phrases.spoken(local_name(id)),)


def qualifiers(notation: Notation, quantity: Quantity, overlays: Sequence[str] = ()) -> list[Text]:
    """What tells a quantity from others with its title."""

    def under(variant: str) -> Text:
        if Id(variant).last == "reference":
            return (_("for the reference system"),)
        return (_("for the case “{title}”", title=plain_text(variant_title(notation, variant))),)

    return [phrases.of_instance(notation, quantity), *map(under, overlays), phrases.along(quantity)]


def meaning(
    notation: Notation,
    quantity: Quantity,
    overlays: Sequence[str] = (),
    taken_in: Unit | None = None,
) -> Text:
    """What follows a symbol below "where": is the heat delivered, expressed in kWh."""
    named = listed(
        [in_sentence(title(notation, quantity)), *qualifiers(notation, quantity, overlays)]
    )
    shown = replace(quantity, measure=taken_in) if taken_in else quantity
    if not phrases.in_unit(shown):
        return phrase(_("is {quantity}"), quantity=named)
    unit = phrases.in_spoken_unit(shown.measure)
    return phrase(_("is {quantity}, expressed {in_unit}"), quantity=named, in_unit=unit)
