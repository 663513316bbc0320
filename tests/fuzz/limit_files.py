"""For each limit of a formula file, a method of a given size. Each computes `y` from `x`."""

from heatkpi.language import limits


def method(quantities, rest=""):
    return f"method: demo\n{rest}\nquantities:\n  x: {{default: 1}}\n{quantities}\n"


def formula(text, more=""):
    return method(f"{more}  y:\n    expr: {text}")


def lines(pattern, count):
    return "".join(pattern.format(n=n, before=n - 1) + "\n" for n in range(1, count + 1))


def file_bytes(size):
    text = formula("x") + "    description: "
    return text + ("word " * size)[: size - len(text)]


def nodes(count):
    return formula("x") + "    headers:\n" + lines("      - h{n}", count - 15)


def aliases(size):
    return method(f"  z: {{title: &a {'t' * (size - 1)}}}\n  y: {{expr: x, title: *a}}")


def padded(term):
    return lambda size: formula(
        term * (size // len(term) - 1) + "1" * (len(term) + size % len(term))
    )


def nested(opening, closing, levels=1):
    def make(depth):
        count, rest = divmod(depth - 1, levels)
        return formula(opening * count + "-" * rest + "x" + closing * count)

    return make


def per_boundary(count, text):
    """`count` quantities beside x and y, most of them written once for 100 boundaries."""
    names = ", ".join(f"b{n}" for n in range(1, 101))
    shared = lines(f"  q{{n}}: {{{{boundaries: [{names}], {text}}}}}", count // 100)
    single = lines(f"  r{{n}}: {{{{{text}}}}}", count % 100)
    return method(shared + single + "  y: {expr: x}", "boundaries:\n" + lines("  b{n}: {{}}", 100))


def characters(size):
    count, rest = divmod(size - 2 * limits.LEAST_CHARACTERS - 1000, 1000)
    text = per_boundary(count, f"expr: {'x + ' * 249}1000")
    return text + f"  last: {{expr: x +{' ' * (996 + rest)}1}}\n"


def chain(count, text="q{before} + 1", rest=""):
    links = lines(f"  q{{n}}: {{{{expr: '{text}'}}}}", count)
    return method(f"  q0: {{expr: x}}\n{links}  y: {{expr: q{count}}}", rest)


def on_axes(*lengths):
    axes = "".join(f"  a{n}: {{length: {length}}}\n" for n, length in enumerate(lengths))
    product = "*".join(f"position(a{n})" for n in range(len(lengths)))
    names = ", ".join(f"a{n}" for n in range(len(lengths)))
    return method(f"  y: {{expr: 'sum(x*{product}, {names})'}}", f"axes:\n{axes}")


def variants(count):
    return "variants:\n" + lines("  v{n}: {{set: {{x: {n}}}}}", count)


def nested_variants(count):
    links = lines("  q{n}: {{expr: 'under(v{n}, q{before}) + q{before}'}}", count)
    return method(f"  q0: {{expr: x}}\n{links}  y: {{expr: q{count}}}", variants(count))


def steps(count):
    """One chain, computed under 198 variants."""
    text = chain(count // 199 - 2, rest=variants(198)).rpartition("  y:")[0]
    terms = lines(f"      + under(v{{n}}, q{count // 199 - 2})", 198)
    return f"{text}  y:\n    expr: q{count // 199 - 2}\n{terms}"


def yaml_depth(depth):
    """Each level of a table's entries is a level of YAML."""
    levels = depth - 3
    table = "{a: " * levels + "x" + "}" * levels
    choices = lines("  c{n}: {{choices: [a], default: a}}", levels)
    names = ", ".join(f"c{n}" for n in range(1, levels + 1))
    return method(f"{choices}  y: {{by: [{names}], values: {table}}}")


# Each has the way to make a file, the largest size that is allowed, and the next that is not.
LIMITS = {
    "bytes in a file": (file_bytes, limits.FILE_BYTES, 1),
    "keys and values": (nodes, limits.YAML_NODES, 1),
    "nesting of YAML": (yaml_depth, limits.YAML_DEPTH, 1),
    "aliases": (aliases, limits.ALIAS_CHARACTERS, 1),
    "name": (lambda n: formula("n" * n, f"  {'n' * n}: {{expr: x}}\n"), limits.NAME_CHARACTERS, 1),
    "unit": (
        lambda n: formula("x", f"  z: {{unit: m{' ' * (n - 2)}s}}\n"),
        limits.UNIT_CHARACTERS,
        1,
    ),
    "number": (lambda n: formula("x*" + "1" * n), limits.NUMBER_CHARACTERS, 1),
    "long sum": (padded("x+"), limits.EXPRESSION_CHARACTERS, 1),
    "long product": (padded("x*x/"), limits.EXPRESSION_CHARACTERS, 1),
    "nested brackets": (nested("(", ")"), limits.EXPRESSION_DEPTH, 1),
    "nested calls": (nested("Min(2, ", ")"), limits.EXPRESSION_DEPTH, 1),
    "nested powers": (nested("x^", ""), limits.EXPRESSION_DEPTH, 1),
    "nested branches": (nested("Piecewise((", ", x > 0))", 2), limits.EXPRESSION_DEPTH - 1, 2),
    "exponent": (lambda n: formula(f"x^{n}"), limits.EXPONENT, 1),
    "power of a unit": (
        lambda n: formula(f"x*z^{n}/z^{n}", "  z: {unit: km, value: 1}\n"),
        limits.UNIT_EXPONENT,
        1,
    ),
    "quantities": (lambda n: per_boundary(n - 2, "expr: x"), limits.METHOD_QUANTITIES, 1),
    "characters of a method": (characters, limits.METHOD_CHARACTERS, 1),
    "longest chain": (chain, (limits.YAML_NODES - 17) // 4, 1),
    "axes": (lambda n: on_axes(*[2] * 12, *[1] * (n - 12)), limits.AXES, 1),
    "boundaries": (
        lambda n: (
            formula("x")
            + "boundaries:\n  b0: {}\n"
            + lines("  b{n}: {{contains: b{before}}}", n - 1)
        ),
        limits.BOUNDARIES,
        1,
    ),
    "variants": (lambda n: formula("x") + variants(n), limits.VARIANTS, 1),
    "length of an axis": (on_axes, limits.AXIS_LENGTH, 1),
    "places of a formula": (lambda n: on_axes(n // 1000, 1000), limits.AXIS_PLACES, 1000),
    "nested variants": (nested_variants, limits.NESTED_VARIANTS, 1),
    "steps": (steps, limits.STEPS - 1000, 2000),
}
