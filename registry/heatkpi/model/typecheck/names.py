"""Resolves the names in a formula."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from decimal import Decimal

from heatkpi.errors import TextError
from heatkpi.ids import Id, local_name
from heatkpi.language import syntax
from heatkpi.language.functions import FUNCTIONS, Function, Parameter, Takes, mend_for_unknown
from heatkpi.language.measures import Unit
from heatkpi.language.syntax import Expr
from heatkpi.language.units import read_unit
from heatkpi.model.objects import BUILT_IN_GROUPS, Axis, Method, OwnFunction, Quantity
from heatkpi.model.typecheck import inlining
from heatkpi.wording import counted, listing, nearest, quoted, suggest


class UndeclaredError(TextError):
    """A name that no file declares."""


@dataclass(frozen=True)
class Scope:
    """Where a formula stands. `find` gives another method, and `known` names them all."""

    method: Method
    find: Callable[[str], Method | None]
    known: Collection[str]
    boundary: str = ""

    def quantity(self, text: str) -> Quantity:
        family = self.family(text)
        if family[0].original and not f".{text}".endswith(f".{family[0].name}"):
            options = (f"{text}.{Id(quantity.id).last}" for quantity in family)
            raise TextError(f"{text} exists per boundary", f"Write {listing(options, 'or')}.")
        if len(family) == 1 and local_name(family[0].id) == family[0].name:
            return family[0]
        if Id(text).last == family[0].boundary and Id(text).is_qualified:
            return family[0]
        is_own = family[0].method == self.method.name
        for quantity in family if is_own else ():
            if quantity.boundary == self.boundary:
                return quantity
        where = f", but not at {self.boundary}" if self.boundary and is_own else ""
        options = (f"{text}.{quantity.boundary}" for quantity in family)
        raise TextError(f"{text} exists per boundary{where}", f"Write {listing(options, 'or')}.")

    def family(self, text: str) -> tuple[Quantity, ...]:
        """The quantities that a name covers: one per boundary, unless it names a boundary."""
        method, parts = self.method, Id(text).parts
        is_own = parts[0] in method.instances or (len(parts) == 2 and parts[0] in method.families)
        if len(parts) > 1 and not is_own:
            method = self._other_method(parts.pop(0))
        if parts[0] in method.instances:
            return _in_instance(method, ".".join(parts))
        family = method.families.get(parts[0])
        if family is None or len(parts) > 2:
            prefix = "" if method is self.method else f"{method.name}."
            match = nearest(parts[0], method.families)
            mend = f"Did you mean {prefix}{match}?" if match else "Declare it under `quantities`."
            raise UndeclaredError(f"unknown name {quoted(text)}", mend)
        if len(parts) == 1:
            return family
        if at_boundary := tuple(quantity for quantity in family if quantity.boundary == parts[1]):
            return at_boundary
        boundaries = [quantity.boundary for quantity in family if quantity.boundary]
        raise TextError(
            f"{parts[0]} does not exist at the boundary {quoted(parts[1])}",
            suggest(parts[1], boundaries) if boundaries else f"Write {parts[0]} alone.",
        )

    def unit(self, text: str) -> Unit:
        return read_unit(text, self.method.units)

    def function(self, text: str) -> OwnFunction | None:
        """A method's own function goes before one of the language that has the same name."""
        owner = Id(text).parent
        method = self._other_method(owner) if owner else self.method
        return method.functions.get(f"{method.name}.{Id(text).last}")

    def axis(self, text: str) -> str:
        return self._member(text, "axis", lambda method: method.axes)

    def axis_of(self, id: str) -> Axis:
        return self._other_method(Id(id).method).axes[id]

    def variant(self, text: str) -> str:
        return self._member(text, "variant", lambda method: method.variants)

    def references(self, ids: Iterable[str]) -> tuple[str, ...]:
        """The variants that reference() applies: those of its quantities' methods, then ours.

        A method's instances come before the method itself.
        """
        names = dict.fromkeys(Id(id).method for id in ids)
        names.pop(self.method.name, None)
        methods = [*(self._other_method(name) for name in names), self.method]
        return tuple(id for each in methods for id in each.variants_named("reference"))

    def components(self, text: str) -> tuple[str, ...]:
        everything = tuple(self.method.components)
        groups = {"any": everything} | {name: (name,) for name in everything}
        if boundary := self.method.boundaries.get(self.boundary):
            within = boundary.inside + boundary.shared
            outside = tuple(name for name in everything if name not in within)
            groups |= {"inside": boundary.inside, "outside": outside, **boundary.groups}
        if text in groups:
            return groups[text]
        if text in BUILT_IN_GROUPS:
            raise TextError(f"{text} needs a boundary", "Give this quantity a `boundary`.")
        where = f" at the boundary {self.boundary}" if self.boundary else ""
        raise UndeclaredError(f"unknown component or group {text}{where}", suggest(text, groups))

    def _member(self, text: str, noun: str, members: Callable[[Method], Collection[str]]) -> str:
        method, name = self.method, text
        if Id(text).is_qualified and Id(text).method not in method.instances:
            method, name = self._other_method(Id(text).method), local_name(text)
        if (id := f"{method.name}.{name}") in members(method):
            return id
        mend = suggest(name, map(local_name, members(method)))
        raise UndeclaredError(f"unknown {noun} {quoted(text)}", mend)

    def _other_method(self, name: str) -> Method:
        if method := self.method if name == self.method.name else self.find(name):
            return method
        raise UndeclaredError(
            f"{quoted(name)} is neither a quantity nor a method",
            suggest(name, [*self.method.families, *self.known], "Declare it, or load its folder."),
        )


def _in_instance(method: Method, name: str) -> tuple[Quantity, ...]:
    if name in method.instances:
        message = f"{name} is an instance of {method.instances[name].method}, and has no value"
        raise TextError(message, f"Name one of its quantities, as in {name}.x.")
    if family := method.families.get(name):
        return family
    if per_boundary := tuple(q for q in method.quantities.values() if Id(q.name).parent == name):
        return per_boundary
    instance = method.instances[Id(name).parts[0]]
    own = (each.name for each in method.quantities.values() if each.instance == instance.name)
    mend = suggest(name, own, f"`heatkpi list {instance.method}` shows what the instance has.")
    raise UndeclaredError(f"unknown name {quoted(name)}", mend)


def resolve(
    tree: Expr, scope: Scope, parameters: Collection[str] = ()
) -> tuple[Expr, list[TextError]]:
    """The tree with full ids for names, and every fault in its names and calls.

    `parameters` are those of the function whose formula it is.
    """
    resolver = _Resolver(scope, parameters)
    resolved = resolver.value(tree)
    if resolver.expanded_parts and not resolver.errors:
        resolver.errors += inlining.depth_faults(resolved)
    return resolved, resolver.errors


class _Resolver:
    def __init__(self, scope: Scope, parameters: Collection[str]) -> None:
        self._scope = scope
        self._parameters = parameters
        self.errors: list[TextError] = []
        self.expanded_parts = 0

    def value(self, tree: Expr) -> Expr:
        return self._argument(tree, Takes.VALUE)

    def _argument(self, tree: Expr, parameter: Parameter) -> Expr:
        try:
            return self._value(tree) if parameter is Takes.VALUE else self._special(tree, parameter)
        except TextError as error:
            error.span = error.span or tree.span
            self.errors.append(error)
            return tree

    def _value(self, tree: Expr) -> Expr:
        match tree:
            case syntax.Name() if tree.text in self._parameters:
                return syntax.Parameter(tree.text, span=tree.span)
            case syntax.Amount():
                return replace(tree, unit=self._scope.unit(tree.text))
            case syntax.Name(text="pi") if "pi" not in self._scope.method.families:
                return syntax.Constant("pi", span=tree.span)
            case syntax.Name():
                return replace(tree, text=self._scope.quantity(tree.text).id)
            case syntax.Unary() | syntax.Chain() | syntax.Power():
                return syntax.mapped(tree, self.value)
            case syntax.Call():
                own = self._scope.function(tree.function)
                return self._apply(tree, own) if own else self._call(tree)
            case syntax.Pair():
                raise TextError(
                    "a pair in brackets can stand only in Piecewise",
                    "For a decimal comma, write a point.",
                )
        return tree

    def _special(self, tree: Expr, parameter: Parameter) -> Expr:
        if parameter is Takes.BRANCH:
            if not isinstance(tree, syntax.Pair):
                raise TextError(
                    "a branch of Piecewise needs a value and a condition",
                    "Write (value, condition), and (value, True) for all other cases.",
                )
            return replace(tree, value=self.value(tree.value), condition=self.value(tree.condition))
        if parameter is Takes.QUANTITY and isinstance(tree, syntax.Name):
            if tree.text in self._parameters:
                return self._value(tree)
            return replace(tree, text=self._scope.quantity(tree.text).id)
        word = tree.text if isinstance(tree, syntax.Name | syntax.Text) else None
        word = tree.name if isinstance(tree, syntax.Constant) else word
        if word is None or parameter is Takes.QUANTITY:
            raise TextError("a name must stand here", "Write one name, and no formula.")
        if parameter is Takes.AXIS:
            word = self._scope.axis(word)
        elif parameter is Takes.VARIANT:
            word = self._scope.variant(word)
        elif parameter is Takes.COMPONENTS:
            self._scope.components(word)
        elif isinstance(parameter, tuple) and word not in parameter:
            raise TextError(f"unknown option {quoted(word)}", suggest(word, parameter))
        return syntax.Text(word, span=tree.span)

    def _apply(self, call: syntax.Call, function: OwnFunction) -> Expr:
        if call.keywords or len(call.arguments) != len(function.parameters):
            given = "name=value" if call.keywords else counted(len(call.arguments), "argument")
            raise TextError(f"{call.function} cannot take {given}", f"Write {function.usage}.")
        parts_before = self.expanded_parts
        arguments = tuple(map(self.value, call.arguments))
        if self.errors:
            return call
        applied = inlining.applied(function, arguments, call.span)
        self.expanded_parts = inlining.counted_parts(applied, parts_before)
        return applied

    def _call(self, call: syntax.Call) -> Expr:
        function = _function(call, self._scope)
        parameters = [*function.required, *function.optional]
        if function.rest:
            parameters += [function.rest] * len(call.arguments)
        if not len(function.required) <= len(call.arguments) <= len(parameters):
            given = counted(len(call.arguments), "argument")
            by_name = ", without name=" if call.keywords and not function.keywords else ""
            raise TextError(
                f"{function.name} cannot take {given}", f"Write {function.usage}{by_name}."
            )
        for key, _ in call.keywords:
            if key not in function.keywords:
                mend = suggest(key, function.keywords) if function.keywords else "Remove it."
                raise TextError(f"{function.name} has no option {key}", mend)
        errors_before = len(self.errors)
        arguments = tuple(map(self._argument, call.arguments, parameters))
        keywords = tuple((k, self._argument(v, function.keywords[k])) for k, v in call.keywords)
        if function.name == "flow" and len(self.errors) == errors_before:
            arguments = self._flows(call, arguments)
        return replace(call, arguments=arguments, keywords=keywords)

    def _flows(self, call: syntax.Call, ends: tuple[Expr, ...]) -> tuple[Expr, ...]:
        """A resolved flow() holds the quantities that it adds up."""
        sources, sinks = (
            set(self._scope.components(end.text)) for end in ends if isinstance(end, syntax.Text)
        )
        return tuple(
            syntax.Name(flow.quantity, span=call.span)
            for flow in self._scope.method.flows
            if flow.quantity and flow.source in sources and flow.sink in sinks
        ) or (syntax.Number(Decimal(0), span=call.span),)


def _function(call: syntax.Call, scope: Scope) -> Function:
    name = call.function
    if name in FUNCTIONS:
        return FUNCTIONS[name]
    own = {local_name(id): function.usage for id, function in scope.method.functions.items()}
    mend = mend_for_unknown(name, own, is_quantity=name in scope.method.families)
    span = (call.span[0], call.span[0] + len(name))
    raise TextError(f"unknown function {quoted(name)}", mend, span)
