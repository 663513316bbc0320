"""The fractions that a plan's floats stand for, so that proofs can be exact."""

from fractions import Fraction


def exact(number: float) -> Fraction:
    """The decimal that the author wrote, or the simple fraction that a change of unit gave.

    >>> exact(0.1), exact(5 / 9), exact(1234567.1234567)
    (Fraction(1, 10), Fraction(5, 9), Fraction(12345671234567, 10000000))
    """
    written = Fraction(repr(float(number)))
    if float(f"{number:.14g}") == number:
        return written
    simple = written.limit_denominator(1_000_000)
    return simple if float(simple) == number else written
