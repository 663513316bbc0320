"""Excel's rules for turning one kind of value into another, and for comparing two values."""

import itertools
import math
import re
import string
from collections.abc import Callable, Sequence

from heatkpi.importing.translating import logic, terms
from heatkpi.importing.translating.logic import bind, checked, piecewise, when
from heatkpi.importing.translating.terms import FALSE, ONE, TRUE, ZERO, Kind, Term, literal
from heatkpi.importing.workbook.book import Constant, Unsupported
from heatkpi.wording import quoted

_NUMBER = re.compile(r" *[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,2})? *")
# Excel may read these as a date, a time or an amount, by rules that depend on the country.
_MAYBE_NUMBER = re.compile(
    r"(?=.*\d)(?:[\d\s.,:/%$€£¥()+-]|[ap]m|(?:jan|feb|m[aä]r|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]*+)+",
    re.IGNORECASE,
)
_MOST_COMBINATIONS = 5000
_ALPHABET = " " + string.punctuation + string.digits + string.ascii_lowercase
_MOST_LEAVES = 6
# In a comparison, every number is less than every text, and every text less than FALSE.
_RANK = {Kind.NUMBER: 0, Kind.TEXT: 1, Kind.NUMERAL: 1, Kind.TRUTH: 2}
_FROM_A_NUMBER = "it makes a text from a number, and a method has only fixed choices"


def number_in(text: str) -> float | None:
    """The number that Excel reads in a text."""
    if _NUMBER.fullmatch(text):
        return float(text)
    if text.endswith("%") and _NUMBER.fullmatch(text[:-1]):
        return float(text[:-1]) / 100
    if len(text) < 40 and _MAYBE_NUMBER.fullmatch(text):
        raise Unsupported(f"what number the text {quoted(text)} is depends on Excel's language")
    return None


def per_option(term: Term, rule: Callable[[Constant], Term]) -> Term:
    """Apply a rule to each value that a text, or a number with known options, can have."""
    if term.is_literal or term.kind is Kind.ERROR:
        return rule(term.value) if term.is_literal else term
    if term.op == "piecewise":
        return piecewise((test, per_option(each, rule)) for test, each in logic.branches(term))
    if term.options is None:
        raise Unsupported(_FROM_A_NUMBER)
    groups: dict[Term, list[Constant]] = {}
    for option in sorted(term.options, key=repr):
        groups.setdefault(rule(option), []).append(option)
    if term.kind is Kind.NUMBER:
        tests = (
            (logic.joined("or", (logic.compared(term, "==", literal(o)) for o in options)), result)
            for result, options in groups.items()
        )
        return piecewise(tests, terms.error())
    if all(result.is_literal and [result.value] == each for result, each in groups.items()):
        return term
    *others, last = sorted(groups, key=lambda result: len(groups[result]))
    if not others:
        return checked(term, last)
    return piecewise(((logic.member(term, groups[each]), each) for each in others), last)


def combined(parts: Sequence[Term], rule: Callable[..., Constant]) -> Term:
    """A function of texts and known numbers, worked out for each combination of their options."""
    if math.prod(len(part.options or ()) for part in parts) > _MOST_COMBINATIONS:
        raise Unsupported(f"its texts have more than {_MOST_COMBINATIONS:,} combinations")

    def given(chosen: tuple[Constant, ...]) -> Term:
        if len(chosen) == len(parts):
            return literal(rule(*chosen))
        return per_option(parts[len(chosen)], lambda option: given((*chosen, option)))

    return given(())


def number(term: Term) -> Term:
    def of_text(text: Constant) -> Term:
        found = number_in(str(text))
        return terms.error() if found is None else literal(found)

    def convert(leaf: Term) -> Term:
        if leaf.kind is Kind.TEXT:
            return per_option(leaf, of_text)
        if leaf.kind is Kind.TRUTH:
            return when(leaf, ONE, ZERO)
        return leaf if leaf.kind is Kind.NUMBER else leaf.args[0]

    return bind(term, convert)


def truth(term: Term) -> Term:
    def of_text(text: Constant) -> Term:
        return {"TRUE": TRUE, "FALSE": FALSE}.get(str(text).upper(), terms.error())

    def convert(leaf: Term) -> Term:
        if leaf.kind is Kind.TEXT:
            return per_option(leaf, of_text)
        if leaf.kind in (Kind.TRUTH, Kind.NUMERAL):
            return leaf if leaf.kind is Kind.TRUTH else terms.error()
        return logic.compared(number(leaf), "!=", ZERO)

    return bind(term, convert)


def shown(value: Constant) -> str:
    if isinstance(value, float):
        if value and not 1e-4 <= abs(value) < 1e15:
            raise Unsupported(_FROM_A_NUMBER)
        return f"{value:.15g}"
    return str(value)


def text(term: Term, *, spells_out: bool = True) -> Term:
    """Without `spells_out`, the text of a number stays a numeral."""

    def convert(leaf: Term) -> Term:
        if leaf.kind is Kind.TRUTH:
            return when(leaf, literal("TRUE"), literal("FALSE"))
        if leaf.kind in (Kind.TEXT, Kind.BLANK):
            return leaf if leaf.kind is Kind.TEXT else literal("")
        value = number(leaf)
        if spells_out or value.is_literal:
            return per_option(value, lambda option: literal(shown(option)))
        return terms.make("numeral", [value], kind=Kind.NUMERAL)

    return bind(term, convert)


def without_blank(term: Term) -> Term:
    """A formula that gives an empty cell shows 0."""
    return bind(term, lambda leaf: leaf.args[0] if leaf.kind is Kind.BLANK else leaf)


def is_kind(term: Term, *kinds: Kind) -> Term:
    """Whether the value is of one of these kinds. It is undefined for an error."""
    return bind(term, lambda leaf: checked(_content(leaf), literal(leaf.kind in kinds)))


def _content(leaf: Term) -> Term:
    return leaf.args[0] if leaf.kind in (Kind.BLANK, Kind.NUMERAL) else leaf


def only(term: Term, kind: Kind) -> Term:
    """The value where it is of this kind. It is undefined elsewhere."""
    return bind(term, lambda leaf: leaf if leaf.kind is kind else terms.error())


def numbers_or(term: Term, otherwise: Term) -> Term:
    """As a function such as SUM takes a cell: anything but a number or an error is left out."""

    def convert(leaf: Term) -> Term:
        if leaf.kind is Kind.BLANK and otherwise is ZERO:
            return leaf.args[0]
        return leaf if leaf.kind is Kind.NUMBER else checked(_content(leaf), otherwise)

    return bind(term, convert)


def paired(left: Term, right: Term, rule: Callable[[Term, Term], Term]) -> Term:
    """Apply a rule to each pair of parts of one kind."""
    right = _compact(right)
    return bind(_compact(left), lambda one: bind(right, lambda other: rule(one, other)))


def _compact(term: Term) -> Term:
    """With one branch for each kind, so that pairs stay few."""
    found = list(itertools.islice(logic.leaves(term), 10_000))
    if len(found) <= _MOST_LEAVES or any(leaf.kind is Kind.NUMERAL for leaf in found):
        return term
    kinds = dict.fromkeys(leaf.kind for leaf in found)
    return piecewise(
        (is_kind(term, kind), literal(None) if kind is Kind.BLANK else only(term, kind))
        for kind in kinds
    )


def compare(left: Term, sign: str, right: Term) -> Term:
    """Excel's comparison. An empty cell is 0, "" or FALSE, as the other side needs."""

    def rule(one: Term, other: Term) -> Term:
        one, other = _filled_like(one, other), _filled_like(other, one)
        if _RANK[one.kind] != _RANK[other.kind]:
            result = literal(logic.RELATIONS[sign](_RANK[one.kind], _RANK[other.kind]))
            return checked(_content(one), checked(_content(other), result))
        if _RANK[one.kind] == _RANK[Kind.TEXT]:
            return _compare_texts(one, sign, other)
        if one.kind is Kind.TRUTH and sign not in ("==", "!="):
            one, other = number(one), number(other)
        return logic.compared(one, sign, other)

    return paired(left, right, rule)


def _filled_like(leaf: Term, other: Term) -> Term:
    if leaf.kind is not Kind.BLANK:
        return leaf
    if other.kind in (Kind.NUMBER, Kind.BLANK):
        return leaf.args[0]
    return FALSE if other.kind is Kind.TRUTH else literal("")


def _compare_texts(one: Term, sign: str, other: Term) -> Term:
    if sign not in ("==", "!="):
        relation = logic.RELATIONS[sign]
        return combined([text(one), text(other)], lambda a, b: relation(order_of(a, b), 0))
    equal = texts_match(one, other, lambda a, b: a.lower() == b.lower())
    return equal if sign == "==" else logic.negation(equal)


def order_of(one: str, other: str) -> int:
    """-1, 0 or 1, if Excel sorts two texts in the same way in every language."""
    one, other = one.lower(), other.lower()
    if one == other or not (one and other):
        return (one > other) - (one < other)
    # Some versions pass over hyphens and apostrophes.
    found = {_order(one, other), _order(*(re.sub("[-']", "", each) for each in (one, other)))}
    if found not in ({-1}, {1}):
        pair = f"{quoted(one)} and {quoted(other)}"
        raise Unsupported(f"the order of the texts {pair} depends on Excel's language")
    return found.pop()


def _order(one: str, other: str) -> int:
    """0 where it is not certain."""
    for mine, theirs in zip(one, other, strict=False):
        if mine != theirs:
            ranks = [_ALPHABET.find(each) for each in (mine, theirs)]
            is_certain = min(ranks) >= 0 and any(c.isalnum() or c == " " for c in (mine, theirs))
            return (1 if ranks[0] > ranks[1] else -1) * is_certain
    return (len(one) > len(other)) - (len(one) < len(other))


def texts_match(one: Term, other: Term, matches: Callable[[str, str], bool]) -> Term:
    if one.kind is Kind.NUMERAL or other.kind is Kind.NUMERAL:
        return _numeral_matches(one, other, matches)
    mine, theirs = (sorted(map(str, each.options or ())) for each in (one, other))
    if len(mine) * len(theirs) > _MOST_COMBINATIONS**2:
        raise Unsupported("it compares too many different texts")
    if other.is_literal or one.is_literal:
        if other.is_literal:
            return per_option(one, lambda a: literal(matches(str(a), other.value)))
        return per_option(other, lambda b: literal(matches(one.value, str(b))))
    partners = {a: [b for b in theirs if matches(a, b)] for a in mine}
    if not all(a in partners[a] for a in set(mine) & set(theirs)):
        return per_option(one, lambda a: logic.member(other, partners[str(a)]))
    further = (
        logic.joined("and", [logic.member(one, [a]), logic.member(other, found)])
        for a, found in partners.items()
        if set(found) - {a}
    )
    return logic.joined("or", [logic.compared(one, "==", other), *further])


def _numeral_matches(one: Term, other: Term, matches: Callable[[str, str], bool]) -> Term:
    if one.kind is other.kind:
        return logic.compared(one.args[0], "==", other.args[0])
    numeral, word = (one, other) if one.kind is Kind.NUMERAL else (other, one)

    def rule(option: Constant) -> Term:
        if set(str(option)) & set("*?"):
            raise Unsupported(_FROM_A_NUMBER)
        value = float(str(option)) if _NUMBER.fullmatch(str(option)) else None
        if value is None or not matches(shown(value), str(option)):
            return checked(numeral.args[0], FALSE)
        return logic.compared(numeral.args[0], "==", literal(value))

    return per_option(word, rule)


def fits(pattern: str, text: str) -> bool:
    """Whether a text fits a pattern with Excel's wildcards * and ?."""
    if not set(pattern) & set("*?~"):
        return pattern.lower() == text.lower()
    text, ends = text.lower(), {0}
    for part in re.findall(r"~[*?~]|.", pattern.lower(), re.DOTALL):
        if part == "*":
            ends = set(range(min(ends), len(text) + 1)) if ends else ends
        else:
            ends = {e + 1 for e in ends if e < len(text) and part in ("?", text[e], f"~{text[e]}")}
    return len(text) in ends
