"""Makes the quantities of a block, and the term with which formulas read its cells."""

from collections.abc import Mapping
from dataclasses import dataclass

from heatkpi.importing.layout.blocks import Block
from heatkpi.importing.translating import logic, terms, values
from heatkpi.importing.translating.expectations import Expectations
from heatkpi.importing.translating.terms import OTHER_ERROR, TRUE, Kind, Quantity, Term, literal
from heatkpi.importing.workbook.book import Book, Constant
from heatkpi.importing.workbook.lists import entries_for

_ROLES = {Kind.NUMBER: "", Kind.TEXT: "text", Kind.TRUTH: "truth"}
_MOST_SPELT_NUMBERS = 30
_ANSWERS = (("yes", "no"), ("y", "n"), ("ja", "nein"), ("ja", "nee"), ("oui", "non"), ("on", "off"))


@dataclass(frozen=True)
class Stored:
    """The first quantity is the main one. Others hold the cells where they are of another kind."""

    quantities: tuple[Quantity, ...]
    value: Term


def _new(block: Block, kind: Kind, role: str = "") -> Quantity:
    return Quantity(block, kind, (block.axis,) if block.axis else (), role)


def of_constants(block: Block, book: Book, expected: Expectations) -> Stored:
    held = {place: book.constant(cell) for place, cell in block.cells.items()}
    sorts = set(map(type, held.values()))
    offered = entries_for(book, block.cells.values())
    compared: list[Constant] = list(expected.texts.get(block, ()))
    tested = expected.tested_for.get(block, set())
    if sorts == {bool}:
        own = _new(block, Kind.TRUTH)
        own.defaults = held
        return Stored((own,), terms.quantity(own))
    if True in tested and sorts <= {bool, type(None)} and block not in expected.as_number:
        offered += [True, False]
    has_words = any(isinstance(entry, str | bool) for entry in offered)
    is_number = float in sorts or block in expected.in_arithmetic
    is_number |= sorts == {type(None)} and (not compared or block in expected.in_numbers)
    # One text that nothing else is compared with, such as "-" or "auto", may stand for a number.
    if len({each.lower() for each in [*held.values(), *compared] if isinstance(each, str)}) == 1:
        is_taken = block in expected.as_number or (bool(tested) and block in expected.passed_on)
        is_summed = bool(block.axis) and block in expected.in_numbers and not tested
        is_number |= str in sorts and bool not in sorts and (is_taken or is_summed)
    if has_words or not is_number:
        if not offered and sorts == {str} and all(str(v).lower() in tested for v in held.values()):
            compared += _untested(str(next(iter(held.values()))), tested)
        return _of_choices(_new(block, Kind.TEXT), held, [*offered, *held.values()], compared)
    return _of_numbers(block, held, offered, block in expected.in_texts)


def _untested(text: str, tested: set[str | bool]) -> list[str]:
    """Choices that take the last branch of the tests. Without one, that branch would be lost."""
    pairs = [pair for pair in _ANSWERS if text.lower() in pair]
    if any(tested >= set(pair) for pair in pairs):
        return ["(other)"]
    in_case = str.lower if text.islower() else str.upper if text.isupper() else str.title
    return [in_case(word) for pair in pairs for word in pair if word not in tested] or ["(other)"]


def _of_choices(
    own: Quantity, held: Mapping[int, Constant], listed: list[Constant], compared: list[Constant]
) -> Stored:
    known = {each.lower() for each in listed if isinstance(each, str)}
    further = {str(each).lower(): each for each in compared if str(each).lower() not in known}
    # Python takes True and 1.0 for one key, so a truth value is held as a special text.
    own.defaults = {place: _apart(value) for place, value in held.items()}
    own.choices = list(dict.fromkeys(map(_apart, [*listed, *further.values()])))
    raw = terms.quantity(own, options=own.choices, words=own.choices)
    texts = [each for each in own.choices if type(each) is str]
    others = (
        (logic.member(raw, [each]), literal(each == "TRUE" if isinstance(each, _Truth) else each))
        for each in own.choices
        if type(each) is not str
    )
    rest = raw if len(texts) == len(own.choices) else terms.narrowed(raw, texts)
    return Stored((own,), logic.piecewise(others, rest if texts else terms.NOWHERE))


class _Truth(str):
    """TRUE or FALSE as one of several choices."""


def _apart(value: Constant) -> Constant:
    return _Truth(str(value).upper()) if isinstance(value, bool) else value


def _of_numbers(
    block: Block, held: dict[int, Constant], offered: list[Constant], is_in_texts: bool
) -> Stored:
    own = _new(block, Kind.NUMBER)
    others = {place: value for place, value in held.items() if not isinstance(value, float)}
    is_plain = set(others.values()) <= {None}
    own.defaults = {p: value for p, value in held.items() if is_plain or p not in others}
    if not is_plain:
        number = terms.quantity(own, [OTHER_ERROR])
        rest = Stored((), literal(next(iter(others.values()))))
        if len(set(others.values())) > 1:
            rest = _of_choices(_new(block, Kind.TEXT, "text"), others, list(others.values()), [])
        return Stored(
            (own, *rest.quantities), logic.when(logic.defined(number), number, rest.value)
        )
    known = {value for value in [*offered, *held.values()] if isinstance(value, float)}
    is_listed = is_in_texts and (offered or block.axis) and 0 < len(known) <= _MOST_SPELT_NUMBERS
    number = terms.quantity(own, options=known if is_listed and not others else None)
    if number.options:
        tests = (logic.compared(number, "!=", literal(each)) for each in sorted(known))
        inside = logic.at_places(block.axis, block.cells) if block.axis else TRUE
        own.warnings[logic.when(inside, logic.joined("and", tests), terms.FALSE)] = (
            "The workbook makes a text from this number. The method does so only for the "
            "numbers that the workbook held, and the text is undefined for any other."
        )
    is_empty = terms.make("empty", [number], kind=Kind.TRUTH) if others else terms.FALSE
    return Stored(
        (own,), logic.when(is_empty, terms.make("blank", [number], kind=Kind.BLANK), number)
    )


class Results:
    """The quantities of a block of formulas. In a recurrence they are stored again and again."""

    def __init__(self, block: Block) -> None:
        self._block = block
        self._quantities = {kind: _new(block, kind) for kind in _ROLES}

    def assumed(self) -> Stored:
        own = self._quantities[Kind.NUMBER]
        return Stored((own,), terms.quantity(own))

    def stored(self, value: Term, *, keeps_options: bool) -> Stored:
        """The value must hold no numeral."""
        found = {leaf.kind for leaf in logic.leaves(value)}
        kinds = [kind for kind in _ROLES if kind in found] or [Kind.NUMBER]
        # If it cannot be an error, a fixed text is simply where the number is undefined.
        last = {leaf for leaf in logic.leaves(value) if leaf.kind is kinds[-1]}
        fixed = last.pop() if len(kinds) > 1 and len(last) == 1 and not value.risks else None
        if fixed and fixed.is_literal:
            kinds.pop()
        else:
            fixed = None
        reads: list[Term] = []
        for kind in kinds:
            own = self._quantities[kind]
            own.role = _ROLES[kind] if reads else ""
            own.term = values.only(value, kind)
            own.choices = sorted(own.term.words, key=repr)
            is_last = kind is kinds[-1] and not fixed
            errors = value.errors if is_last else value.errors | {OTHER_ERROR}
            options = own.term.options if keeps_options or kind is Kind.TEXT else None
            reads.append(terms.quantity(own, errors, options, own.term.words))
        rest = fixed or reads.pop()
        result = logic.piecewise(((logic.defined(read), read) for read in reads), rest)
        return Stored(tuple(self._quantities[kind] for kind in kinds), result)
