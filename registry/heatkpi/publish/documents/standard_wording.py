"""How a standard speaks of a quantity, and which part of a description it holds."""

import re
from collections.abc import Sequence
from dataclasses import replace

from heatkpi.ids import Id, local_name
from heatkpi.language.measures import Unit
from heatkpi.locales import _, current_language, phrase
from heatkpi.model.objects import Method, Quantity
from heatkpi.publish.documents import phrases
from heatkpi.publish.documents.blocks import Note, Paragraph, Text, listed, plain_text
from heatkpi.publish.documents.phrases import prose, sentence
from heatkpi.publish.originals import first_original
from heatkpi.typeset.notation import Notation
from heatkpi.typeset.symbols import GREEK
from heatkpi.typeset.tree import Math
from heatkpi.wording import one_line

# With this word at the start of a sentence, an author keeps the rest of a text out of an annex.
_REMARK = re.compile(r"(?:^|(?<=[.!?:)”\"]) |\n)\s*(?:Remarks?|Bemerkung(?:en)?|Remarques?)\s?[.:]")
# The Directives allow no requirement, recommendation or permission in a note.
_PROVISION = re.compile(
    r"\b(?:shall|should|may|must|muss|müssen|sollten?|darf|dürfen|doit|doivent|convient)\b",
    re.IGNORECASE,
)
# A title whose first words end in such a word may be a plural, as "Days per year" is.
_PLURAL = re.compile(
    r"(?:(?!(?:of|per|in|at|for|from|by|with|to|on|that|between|through)\b)[^\s,]+ )*?"
    r"(?:\w+[^\Wsiu]s(?<!\bgas)|data)"
    r"(?:$|,| \(| (?:of|per|in|at|for|from|by|with|without|to|on|that|which|\w+ed)\b)"
)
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


def has_remark(description: str) -> bool:
    return bool(_REMARK.search(description))


def without_remark(description: str) -> str:
    """
    >>> without_remark("It counts both pumps. Remark. The draft has a misprint here.")
    'It counts both pumps.'
    """
    return _REMARK.split(description, maxsplit=1)[0].strip()


def explanation(notation: Notation, description: str) -> Text:
    return sentence(prose(notation, without_remark(description)))


def description(notation: Notation, quantity: Quantity) -> Text:
    return explanation(_of_author(notation, quantity), quantity.description)


def note(text: Text) -> Note | Paragraph:
    """A description below a formula. One that sets a rule cannot be a note."""
    return Paragraph(text) if _PROVISION.search(plain_text(text)) else Note(_("NOTE"), text)


def _of_author(notation: Notation, quantity: Quantity) -> Notation:
    """The names in a quantity's texts are those of the method that declares it."""
    author = first_original(notation.catalogue, quantity).method
    return notation if author == notation.home else Notation(notation.catalogue, author)


def title(notation: Notation, quantity: Quantity) -> Text:
    if text := prose(_of_author(notation, quantity), quantity.title):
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
        return explaining(_("is {quantity}"), named)
    unit = phrases.in_spoken_unit(shown.measure)
    return explaining(_("is {quantity}, expressed {in_unit}"), named, in_unit=unit)


def explaining(message: str, named: Text, **parts: Text | Math) -> Text:
    """Fill a message that starts with "is". "Denotes" is right before a plural and a singular."""
    words = plain_text(named)
    verb = (
        "states"
        if words.startswith(("whether ", "how "))
        else "denotes"
        if _PLURAL.match(words)
        else "is"
    )
    if current_language() == "en":
        message = message.replace("is", verb, 1)
    return phrase(message, quantity=named, **parts)
