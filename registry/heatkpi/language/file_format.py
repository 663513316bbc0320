"""The keys of a formula file. The loader and the JSON Schema are both made from these."""

from dataclasses import dataclass

from heatkpi.language.faults import Faults
from heatkpi.language.nodes import Node, Scalar
from heatkpi.language.shapes import (
    Anything,
    Entry,
    Identifier,
    ListOf,
    ListOrKeysOf,
    MapOf,
    Record,
    Schema,
    Words,
    key,
)
from heatkpi.language.translations import Prose

# The marks of a formula that its source has, in this form or in another.
FROM_PRINT = ("printed", "equivalent", "widened")
EVIDENCE = (*FROM_PRINT, "corrected", "inferred", "fitted", "secondary")
FINDINGS = (
    "zero_divisor",
    "gap",
    "dead_branch",
    "jump",
    "class_gap",
    "class_overlap",
    "out_of_range",
    "unused",
    "conversion_factor",
)

Word = Scalar | None
WordList = tuple[Scalar, ...]

_TEXT = Words()
_TEXTS = ListOf(_TEXT)
_PROSE = Prose()
_ANY = Anything()
_TITLE = "What it is, in plain words."
_DESCRIPTION = "A longer text for readers."
_REF = "Where the source has it, such as eq. 4."
_NUMBER = "The source's own number for it, such as 4.2-2. Documents show it in place of their own."


@dataclass(frozen=True)
class RangeEntry(Entry):
    min: Word = key(_TEXT, "The lowest value allowed.")
    above: Word = key(_TEXT, "Values must be greater than this.")
    max: Word = key(_TEXT, "The highest value allowed.")
    below: Word = key(_TEXT, "Values must be less than this.")


@dataclass(frozen=True)
class WarningEntry(Entry):
    when: Word = key(_TEXT, "The condition under which to warn.", required=True)
    message: Word = key(_PROSE, "What the user is told.", required=True)
    mixes: Word = key(_PROSE, "Why the condition compares different kinds of energy.")


@dataclass(frozen=True)
class AcceptanceEntry(Entry):
    type: Word = key(Words(FINDINGS), "The type of finding.", required=True)
    quantities: WordList = key(
        _TEXTS,
        "The quantities at which it is accepted, or an unused function or instance.",
        required=True,
    )
    reason: Word = key(_PROSE, "Why the method is meant to be like that.", required=True)
    variant: Word = key(_TEXT, "The variant in which it is found, if any.")


@dataclass(frozen=True)
class DefinitionEntry(Entry):
    """The keys that say how a value comes about, in a quantity or in a variant."""

    expr: Node | None = key(_ANY, "The formula. On an axis, it may be a list of formulas.")
    value: Node | None = key(_ANY, "The value of a parameter.")
    by: WordList = key(_TEXTS, "The choice or choices that select from `values`.")
    values: Node | None = key(_ANY, "The table: a value or a formula for each choice.")
    numeric_in: tuple[tuple[Scalar, Word], ...] | None = key(
        MapOf(_TEXT, _TEXT),
        "For a formula of bare numbers, such as a fit: the unit in which it takes each operand.",
        absent=None,
    )
    ref: Word = key(_PROSE, _REF)
    number: Word = key(_TEXT, _NUMBER)
    evidence: Word = key(Words(EVIDENCE), "How well the source supports it.")
    mixes: Word = key(_PROSE, "Why the formula adds different kinds of energy.")
    crosses: Word = key(_PROSE, "Why the formula uses a quantity of an unrelated boundary.")
    warnings: tuple[WarningEntry, ...] = key(ListOf(Record(WarningEntry)), "When to warn.")
    accept: tuple[tuple[Scalar, Word], ...] = key(
        MapOf(Words(FINDINGS), _PROSE), "For a type of finding, why it is accepted here."
    )


@dataclass(frozen=True)
class SettingEntry(DefinitionEntry):
    to: Node | None = key(_ANY, "A value or a formula. Alone, it needs no key.")


@dataclass(frozen=True)
class AtBoundaryEntry(DefinitionEntry):
    title: Word = key(_PROSE, _TITLE)
    symbol: Word = key(_TEXT, "The symbol in documents, in LaTeX notation.")
    description: Word = key(_PROSE, _DESCRIPTION)
    default: Node | None = key(_ANY, "A value or a formula that makes an input optional.")
    range: RangeEntry | None = key(Record(RangeEntry), "What a supplied value must keep to.")
    typical: Node | None = key(_ANY, "A usual value, or [low, high]. It guides sampling.")
    applies_when: Word = key(_TEXT, "The cases that the result is meant for, as a condition.")


@dataclass(frozen=True)
class QuantityEntry(AtBoundaryEntry):
    unit: Word = key(_TEXT, 'Such as kWh_th/a, W/m2K, degC, "%" or "-".')
    kind: Word = key(_TEXT, "The kind of energy: th, el, fuel, prim, or a ratio such as th/el.")
    choices: WordList = key(
        ListOrKeysOf(_TEXT, _PROSE),
        "The words that it can be, or a title for each word. [true, false] makes a condition.",
    )
    axes: WordList = key(_TEXTS, "The axes that it runs along, the outer one first.")
    order: Word = key(Words(("ascending", "descending")), "How a supplied series must run.")
    headers: WordList = key(_TEXTS, "Further headers of a file's column that supply it.")
    differs_from: tuple[tuple[Scalar, Word], ...] = key(
        MapOf(_TEXT, _PROSE),
        "For the id of a KPI that readers may take it for, how they differ.",
    )
    round_to: Word = key(_TEXT, "Round the formula's result to a multiple of this, such as 1 %.")
    shown_to: Word = key(_TEXT, "The step to which the source prints it. It changes no result.")
    also_called: WordList = key(ListOf(_PROSE), "Everyday names under which readers search for it.")
    boundary: Word = key(_TEXT, "The system boundary that it belongs to.")
    boundaries: WordList = key(_TEXTS, "It exists once for each of these boundaries.")
    at: tuple[tuple[Scalar, AtBoundaryEntry | None], ...] = key(
        MapOf(_TEXT, Record(AtBoundaryEntry, short="expr")),
        "What differs at a boundary, or at several with commas between them.",
    )


@dataclass(frozen=True)
class AxisEntry(Entry):
    title: Word = key(_PROSE, _TITLE)
    description: Word = key(_PROSE, _DESCRIPTION)
    labels: WordList = key(_TEXTS, "A name for each place. This fixes the length.")
    length: Word = key(_TEXT, "The number of places, if it is fixed.")
    max_length: Word = key(_TEXT, "The most places allowed.")
    period: Word = key(_TEXT, "The quantity that says how many years the rows of a log stand for.")
    named_by: Word = key(_TEXT, "The quantity whose values name the places in tables.")
    typical_length: Word = key(_TEXT, "A usual number of places, for sampling and for exports.")


@dataclass(frozen=True)
class FunctionEntry(Entry):
    title: Word = key(_PROSE, _TITLE)
    description: Word = key(_PROSE, _DESCRIPTION)
    ref: Word = key(_PROSE, _REF)
    number: Word = key(_TEXT, _NUMBER)
    of: WordList = key(ListOf(Identifier()), "The names of its parameters.", required=True)
    expr: Word = key(_TEXT, "Its formula.", required=True)


@dataclass(frozen=True)
class InstanceEntry(Entry):
    method: Word = key(Identifier(), "The method of which it is an instance.", required=True)
    title: Word = key(_PROSE, _TITLE)
    description: Word = key(_PROSE, _DESCRIPTION)
    axes: tuple[tuple[Scalar, Word], ...] = key(
        MapOf(_TEXT, _TEXT), "For an axis of that method, the axis here that takes its place."
    )
    set: tuple[tuple[Scalar, SettingEntry | None], ...] = key(
        MapOf(_TEXT, Record(SettingEntry, short="to")),
        "For a quantity of that method, the value or formula here that it is bound to.",
    )


@dataclass(frozen=True)
class ComponentEntry(Entry):
    title: Word = key(_PROSE, _TITLE)
    description: Word = key(_PROSE, _DESCRIPTION)


@dataclass(frozen=True)
class FlowEntry(Entry):
    from_: Word = key(_TEXT, "The component that it leaves.", required=True)
    to: Word = key(_TEXT, "The component that it enters.", required=True)
    quantity: Word = key(_TEXT, "The quantity that measures it. Without one it is only drawn.")
    title: Word = key(_PROSE, _TITLE)


@dataclass(frozen=True)
class BoundaryEntry(Entry):
    title: Word = key(_PROSE, _TITLE)
    description: Word = key(_PROSE, _DESCRIPTION)
    ref: Word = key(_PROSE, _REF)
    contains: WordList = key(_TEXTS, "The boundaries that lie within it.")
    inside: WordList = key(_TEXTS, "The components wholly inside it.")
    shared: WordList = key(_TEXTS, "The components that are inside it by a share.")
    groups: tuple[tuple[Scalar, WordList], ...] = key(
        MapOf(Identifier(), _TEXTS), "Named sets of components, for flow()."
    )


@dataclass(frozen=True)
class VariantEntry(Entry):
    title: Word = key(_PROSE, _TITLE)
    description: Word = key(_PROSE, _DESCRIPTION)
    ref: Word = key(_PROSE, _REF)
    evidence: Word = key(Words(EVIDENCE), "How well the source supports it.")
    set: tuple[tuple[Scalar, SettingEntry | None], ...] = key(
        MapOf(_TEXT, Record(SettingEntry, short="to")),
        "The values and formulas that it changes.",
        required=True,
    )


@dataclass(frozen=True)
class ClaimEntry(Entry):
    title: Word = key(_PROSE, _TITLE)
    description: Word = key(_PROSE, _DESCRIPTION)
    ref: Word = key(_PROSE, _REF)
    statement: Word = key(_TEXT, "A condition that always holds, or a trend.", required=True)
    when: WordList = key(_TEXTS, "The condition or conditions under which it is claimed.")
    vary: WordList = key(_TEXTS, "Parameters or formulas to sample as if they were inputs.")
    variant: WordList = key(_TEXTS, "The variant or variants under which it is claimed.")
    boundaries: WordList = key(_TEXTS, "It is claimed once for each of these boundaries.")
    expect: Word = key(Words(("holds", "refuted")), "`refuted` records a known finding.")
    refuted_in: WordList = key(_TEXTS, "Variants in which it is known to fail.")
    mixes: Word = key(_PROSE, "Why it compares different kinds of energy.")


@dataclass(frozen=True)
class ExpectationEntry(Entry):
    value: Node | None = key(_ANY, "The result, or a list of them.", required=True)
    unit: Word = key(_TEXT, "The unit of the bare numbers in `value` and `tol`.")
    tol: Word = key(_TEXT, "How far off the result may be.")


@dataclass(frozen=True)
class ExampleEntry(Entry):
    title: Word = key(_PROSE, _TITLE)
    description: Word = key(_PROSE, _DESCRIPTION)
    ref: Word = key(_PROSE, _REF)
    origin: Word = key(
        Words(("printed", "published", "computed")),
        "Where the results come from. Printed and published ones must agree to their last digit.",
    )
    variant: WordList = key(_TEXTS, "The variant or variants that apply.")
    inputs: tuple[tuple[Scalar, Node | None], ...] = key(
        MapOf(_TEXT, _ANY), "The supplied values. Lists give several cases."
    )
    expect: tuple[tuple[Scalar, ExpectationEntry | None], ...] = key(
        MapOf(_TEXT, Record(ExpectationEntry, short="value")), "The results.", required=True
    )
    warns: WordList = key(ListOf(_PROSE), "Words that a warning must hold.")


@dataclass(frozen=True)
class ErratumEntry(Entry):
    title: Word = key(_PROSE, _TITLE, required=True)
    description: Word = key(_PROSE, "What the source has, and what the evidence shows.")
    ref: Word = key(_PROSE, _REF)
    type: Word = key(
        Words(("erratum", "finding")), "A mistake in the source, or a weakness of the method."
    )
    quantities: WordList = key(_TEXTS, "The quantities that it bears on.")
    variant: Word = key(_TEXT, "The variant that shows the other reading.")
    claim: Word = key(_TEXT, "The claim that shows it.")


class _Clause:
    """The shape of a clause, which may hold clauses in turn."""

    @property
    def record(self) -> Record:
        return Record(ClauseEntry)

    def read(self, node: Node, subject: str, faults: Faults) -> Entry | None:
        return self.record.read(node, "a clause", faults)

    def schema(self) -> Schema:
        return {"allOf": [{"$ref": "#/definitions/clause"}]}


@dataclass(frozen=True)
class ClauseEntry(Entry):
    title: Word = key(_PROSE, "Its heading.", required=True)
    number: Word = key(_TEXT, _NUMBER)
    text: Word = key(_PROSE, "Its text in Markdown. {name} refers to a quantity or its formula.")
    quantities: WordList = key(
        _TEXTS, "The formulas and tables that it holds. `A to B` stands for all from A to B."
    )
    clauses: tuple["ClauseEntry", ...] = key(ListOf(_Clause()), "Its subclauses.")


def _section(entry: type[Entry], short: str = "") -> MapOf:
    return MapOf(Identifier(), Record(entry, short))


@dataclass(frozen=True)
class FileEntry(Entry):
    method: Word = key(Identifier(), "The method's name. Several files may share it.")
    extends: Word = key(Identifier(), "In place of `method`: the method that this file adds to.")
    format: Word = key(Words(("1",)), "The version of this file format. Absent means 1.")
    title: Word = key(_PROSE, _TITLE)
    description: Word = key(_PROSE, "The method's scope.")
    source: Word = key(_PROSE, "The publication that the method comes from.")
    edition: Word = key(_PROSE, "The edition of the source.")
    status: Word = key(_PROSE, "Such as draft, proposal or in force.")
    results: WordList = key(_TEXTS, "The few main results, with which site and calculator lead.")
    clauses: tuple[ClauseEntry, ...] = key(ListOf(_Clause()), "The outline of its documents.")
    axes: tuple[tuple[Scalar, AxisEntry | None], ...] = key(
        _section(AxisEntry), "What series run along."
    )
    units: tuple[tuple[Scalar, Word], ...] = key(
        MapOf(_TEXT, _TEXT), "Units of this method: an amount such as 1500 kWh, or `currency`."
    )
    functions: tuple[tuple[Scalar, FunctionEntry | None], ...] = key(
        _section(FunctionEntry), "Formulas with parameters, which other formulas call."
    )
    uses: tuple[tuple[Scalar, InstanceEntry | None], ...] = key(
        _section(InstanceEntry, "method"), "Instances of other methods, each with its own inputs."
    )
    components: tuple[tuple[Scalar, ComponentEntry | None], ...] = key(
        _section(ComponentEntry, "title"), "The parts of the plant and its surroundings."
    )
    flows: tuple[FlowEntry, ...] = key(ListOf(Record(FlowEntry)), "Energy between components.")
    boundaries: tuple[tuple[Scalar, BoundaryEntry | None], ...] = key(
        _section(BoundaryEntry), "The system boundaries."
    )
    quantities: tuple[tuple[Scalar, QuantityEntry | None], ...] = key(
        _section(QuantityEntry), "Inputs, parameters, tables and formulas."
    )
    variants: tuple[tuple[Scalar, VariantEntry | None], ...] = key(
        _section(VariantEntry), "Overlays: the reference system, a misprint, an amendment."
    )
    claims: tuple[tuple[Scalar, ClaimEntry | None], ...] = key(
        _section(ClaimEntry, "statement"), "Identities and trends that `check` tests."
    )
    examples: tuple[tuple[Scalar, ExampleEntry | None], ...] = key(
        _section(ExampleEntry), "Inputs with known results."
    )
    errata: tuple[tuple[Scalar, ErratumEntry | None], ...] = key(
        _section(ErratumEntry), "Mistakes and weaknesses found in the source."
    )
    accept: tuple[AcceptanceEntry, ...] = key(
        ListOf(Record(AcceptanceEntry)), "Findings of `check` that are accepted, with the reasons."
    )


FORMULA_FILE = Record(FileEntry)


def json_schema() -> Schema:
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "heatkpi formula file",
        **FORMULA_FILE.schema(),
        "definitions": {"clause": Record(ClauseEntry).schema()},
        "oneOf": [{"required": ["method"]}, {"required": ["extends"]}],
    }
